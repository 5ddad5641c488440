"""What the operators, the quantifiers and the built-in functions mean."""

from typing import NamedTuple

from inseam.semantics.builtins import BUILTINS, SYNONYMS, Builtin


class Entry(NamedTuple):
    usage: str
    meaning: str


def _undefined(where: str) -> str:
    return f" Undefined where {where}; the nearest Boolean expression around it is then false."


_ORDER = {"<": "less than", "<=": "at most", ">": "greater than", ">=": "at least"}
_BODY = " The body extends as far to the right as it can."
_SPELLINGS = {"forall": "forAll", "=>": "->", "<=>": "<->"}
_OPERATORS = {
    "+": Entry("a + b", "The sum. A Boolean counts as 0 or 1."),
    "-": Entry("a - b\n-a", "The difference of two integers or two domains, or the negative."),
    "*": Entry("a * b", "The product."),
    "/": Entry("a / b", "The quotient, rounded down: `-7 / 2` is -4." + _undefined("`b` is 0")),
    "%": Entry(
        "a % b", "The remainder, with the sign of `b`: `-7 % 2` is 1." + _undefined("`b` is 0")
    ),
    "**": Entry("a ** b", "`a` to the power `b`." + _undefined("`b` is negative, or both are 0")),
    "=": Entry("a = b", "The scalars `a` and `b` are equal. False if either is undefined."),
    "!=": Entry("a != b", "The scalars `a` and `b` differ. False if either is undefined."),
    **{
        sign: Entry(f"a {sign} b", f"`a` is {words} `b`. False if either is undefined.")
        for sign, words in _ORDER.items()
    },
    **{
        f"{sign}lex": Entry(
            f"X {sign}lex Y",
            f"`X` is {words} `Y` in dictionary order. A proper prefix is the smaller.",
        )
        for sign, words in _ORDER.items()
    },
    "!": Entry("!a", "`a` is false. It binds tightly: `!a = b` is `(!a) = b`."),
    "/\\": Entry("a /\\ b", "Both `a` and `b` are true."),
    "\\/": Entry("a \\/ b", "At least one of `a` and `b` is true."),
    "xor": Entry("a xor b", "Exactly one of `a` and `b` is true."),
    "->": Entry("a -> b", "If `a` is true, so is `b`."),
    "<->": Entry("a <-> b", "`a` and `b` are both true or both false."),
    "in": Entry("a in D", "`a` is a value of the constant domain `D`."),
    "union": Entry("D union E", "The values that are in either domain."),
    "intersect": Entry("D intersect E", "The values that are in both domains."),
    "forAll": Entry("forAll i : D . b", "`b` holds for every `i`; true if `D` is empty." + _BODY),
    "exists": Entry("exists i : D . b", "`b` holds for some `i`; false if `D` is empty." + _BODY),
    "sum": Entry(
        "sum i : D . e",
        "The total of `e` over `D`; 0 if that is empty." + _BODY + _undefined("any term is"),
    ),
}


def operator_entry(spelling: str) -> Entry | None:
    return _OPERATORS.get(_SPELLINGS.get(spelling, spelling))


def forms_of(name: str) -> tuple[Builtin, ...]:
    return BUILTINS.get(SYNONYMS.get(name, name), ())


def builtin_entry(form: Builtin) -> Entry:
    meaning = form.meaning
    if fixed := [f"`{each.name}`" for each in form.parameters if each.constant]:
        meaning += f" Must be constant: {', '.join(fixed)}."
    return Entry(form.usage, meaning + (form.undefined and _undefined(form.undefined)))
