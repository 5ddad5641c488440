"""What the symbols of other notations stand for."""

_SPELLINGS = {
    "=": "== === := ≟",
    "!=": "<> !== /= ≠",
    "<=": "=< ≤ ⩽ ≦",
    ">=": "≥ ⩾ ≧",
    "/\\": "&& ∧ ⋀",
    "\\/": "∨ ⋁",
    "xor": "⊕ ⊻",
    "->": "--> ==> → ⇒ ⟶ ⟹",
    "<->": "<--> <==> ↔ ⇔ ⟷ ⟺",
    "-": "− – ‐ ‑ ‒",
    "*": "× ∗",
    "/": "÷ ∕ ⁄",
    "..": "... … ‥",
    "|": "∣ │",
    ":": "∶",
    "**2": "²",
    "**3": "³",
    "forAll": "∀",
    "exists": "∃",
    "!exists": "∄",
    "sum": "∑ Σ",
    "in": "∈ ∊",
    "union": "∪",
    "intersect": "∩",
    "true": "⊤",
    "false": "⊥",
}
CERTAIN = {symbol: plain for plain, symbols in _SPELLINGS.items() for symbol in symbols.split()}
LIKELY = {"&": "/\\", "—": "-", "≡": "<->", "∖": "-"}


def with_foreign(*plain: str) -> frozenset[str]:
    """These spellings, and every symbol that stands for one of them."""
    symbols = [symbol for symbol, meaning in (CERTAIN | LIKELY).items() if meaning in plain]
    return frozenset((*plain, *symbols))
