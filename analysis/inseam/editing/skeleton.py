"""The lettings that a parameter file lacks. The file is only scanned, since it may be huge."""

import re

from inseam.editing.cursor import comment_before
from inseam.editing.declarations import declaration_of
from inseam.evaluation.parameters import explicit_givens
from inseam.semantics.typed import Model, Op, Symbol
from inseam.source.lines import newline_of
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.words import GAP, HEADER, WORD

_KEYWORD = "letting"
_LETTING = re.compile(rf"(?<!\w){_KEYWORD}\b{GAP}(?!{_KEYWORD}\b)({WORD})")


def letting_names(text: str) -> dict[Span, str]:
    names = {}
    start = -1
    # `find` passes over data many times faster than a pattern does.
    while (start := text.find(_KEYWORD, start + 1)) >= 0:
        if (match := _LETTING.match(text, start)) and not _in_comment(text, start):
            names[Span(*match.span(1))] = match[1]
    return names


def _in_comment(text: str, offset: int) -> bool:
    return text[offset - 1 : offset] not in "\r\n" and comment_before(text, offset) is not None


def missing_givens(model: Model, parameter_text: str, typing_at: int = -1) -> list[Symbol]:
    """The name that is being typed does not count as present."""
    names = letting_names(parameter_text)
    present = {name for span, name in names.items() if not span.start <= typing_at <= span.end}
    return [given for name, given in explicit_givens(model).items() if name not in present]


def placeholder(given: Symbol) -> str:
    """A value of the right type: for an integer, the first bound of its domain if that is plain."""
    if given.type.dimensions:
        return "[" * given.type.dimensions + "]" * given.type.dimensions
    if given.type.base == "bool":
        return "false"
    expr = given.domain
    while expr is not None:
        if expr.op is Op.LITERAL:
            return f"{expr.value:d}"
        if expr.op is Op.NAME:
            expr = expr.value.value
        elif expr.op in (Op.INT_DOMAIN, Op.RANGE):
            expr = next((part for part in expr.args if part.op is not Op.OPEN), None)
        elif expr.op is Op.NEGATE and expr.args[0].op is Op.LITERAL:
            return str(-expr.args[0].value)
        else:
            break
    return "0"


def missing_lettings(model: Model, parameter_text: str) -> Edit | None:
    """An insertion at the end. For an empty text it is a whole parameter file."""
    givens = missing_givens(model, parameter_text)
    if not givens:
        return None
    lines = [] if parameter_text.endswith(("\n", "\r")) else ["" if parameter_text else HEADER]
    for given in givens:
        comment = f"$ {declaration_of(given, model)}"
        lines += ["", comment, f"letting {given.name} = {placeholder(given)}"]
    newline = newline_of(parameter_text or model.text)
    return insertion(len(parameter_text), newline.join([*lines, ""]))
