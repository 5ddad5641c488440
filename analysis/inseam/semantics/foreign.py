"""Calls of functions that Essence Prime lacks, or knows by another name."""

from inseam.diagnostics import Fix, error, replacement
from inseam.semantics.builtins import BUILTINS, SYNONYMS
from inseam.semantics.context import Context
from inseam.semantics.suggestions import closest, unknown_name
from inseam.semantics.typed import Expr
from inseam.source.lines import line_end
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.tree import Node

_SPELLINGS = (*BUILTINS, *SYNONYMS)
# By their lower case. These can mean nothing else.
_SAME_FUNCTION = {name.lower(): name for name in BUILTINS} | {
    "alldifferent": "allDiff",
    "all_different": "allDiff",
    "all_diff": "allDiff",
    "alldiff_except": "alldifferent_except",
    "all_different_except": "alldifferent_except",
    "bool2int": "toInt",
    "all": "and",
    "any": "or",
    "len": "length",
}
_SIMILAR_FUNCTION = {"global_cardinality": "gcc", "index_set": "indexOf", "prod": "product"}
_INSTEAD = {
    "abs": "the absolute value is written `|x|`",
    "alldifferent_except_0": "write `alldifferent_except(X, 0)`",
    "element": "write `X[i] = value`",
    "mod": "the remainder is written `a % b`",
    "negativetable": "write `!table(X, rows)`",
    "not": "negation is written `!b`",
    "pow": "a power is written `a ** b`",
    "range": "a domain includes both its ends, as in `int(0..n-1)`",
}
# By name and number of arguments: what goes before, between and after them.
_REWRITES = {
    ("abs", 1): ("|", "|"),
    ("alldifferent_except_0", 1): ("alldifferent_except(", ", 0)"),
    ("not", 1): ("!(", ")"),
    ("range", 1): ("int(0..", " - 1)"),
    ("range", 2): ("int(", "..", " - 1)"),
}
_SAFE_REWRITES = ("abs", "alldifferent_except_0")


def report_unknown_function(context: Context, node: Node, args: list[Expr]) -> None:
    name = node.children[0]
    folded = name.text.lower()
    message = f"there is no function `{name.text}`"
    symbol = context.bound.get(name.text) or context.symbols.get(name.text)
    if symbol is not None and symbol.type.dimensions and not symbol.type.is_domain:
        message = f"`{name.text}` is a matrix, so its indices go in square brackets"
        fixes = _rewrite(context, node, (f"{name.text}[", "]"), safe=False)
        context.type_error(message, node.span, *fixes)
    elif symbol is not None and _breaks_line(context.text, name):
        fix = Fix("Add `,`", False, (insertion(name.end, ","),))
        context.type_error("a comma is missing after this constraint", name.span, fix)
    elif folded in _INSTEAD:
        parts = _REWRITES.get((folded, len(args)))
        fixes = _rewrite(context, node, parts, safe=folded in _SAFE_REWRITES) if parts else []
        context.report(error("unknown-name", f"{message}; {_INSTEAD[folded]}", name.span, *fixes))
    elif same := _SAME_FUNCTION.get(folded):
        fix = replacement(f"Change to `{same}`", name.span, same, safe=True)
        context.report(error("unknown-name", f"{message}; write `{same}`", name.span, fix))
    else:
        meant = _SIMILAR_FUNCTION.get(folded) or closest(name.text, _SPELLINGS)
        context.report(unknown_name(message, name.span, meant))


def _breaks_line(text: str, name: Node) -> bool:
    return line_end(text, name.end).start < text.find("(", name.end)


def _rewrite(context: Context, node: Node, parts: tuple[str, ...], *, safe: bool) -> list[Fix]:
    """Put other delimiters around the arguments, unless a comment would be lost."""
    args = node.children[1:]
    if not args:
        return []
    gaps = [Span(node.start, args[0].start), Span(args[-1].end, node.end)]
    if len(parts) == 3:
        gaps.insert(1, Span(args[0].end, args[1].start))
    # Anything else is a comment, or a mistake that the parser has stepped over.
    dropped = "".join(gap.of(context.text) for gap in gaps).removeprefix(node.children[0].text)
    if dropped.strip(" \t\r\n(),"):
        return []
    last = args[-1]
    if (
        parts[-1] == " - 1)"
        and last.text == "+"
        and (last.payload[-1], last.children[-1].text) == (1, "1")
    ):
        gaps[-1], parts = Span(last.children[-2].end, node.end), (*parts[:-1], ")")
    edits = tuple(map(Edit, gaps, parts))
    return [Fix(f"Change to `{'...'.join(parts)}`", safe, edits)]
