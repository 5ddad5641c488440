"""A name's declaration as it is shown to the user."""

from inseam.evaluation.blame import excerpt
from inseam.semantics.typed import Expr, Model, Role, Symbol
from inseam.semantics.wording import describe
from inseam.source.lines import line_end, line_start
from inseam.source.spans import Span
from inseam.syntax.lexer import comments

_LONGEST_SOURCE = 2_000
_LONGEST_COMMENT = 200
_MOST_COMMENT_LINES = 8
_KEYWORDS = {Role.GIVEN: "given ", Role.LETTING: "letting ", Role.FIND: "find ", Role.BOUND: ""}
_KINDS = {
    Role.GIVEN: "Parameter",
    Role.LETTING: "Constant",
    Role.FIND: "Decision variable",
    Role.BOUND: "Bound variable",
}


def kind_of_name(symbol: Symbol) -> str:
    """Holds none of the user's text."""
    if symbol.type.is_domain:
        return "Domain"
    if symbol.implicit:
        return "Parameter, taken from the size of a matrix"
    kind = _KINDS[symbol.role]
    return kind if symbol.type.base == "unknown" else f"{kind}: {describe(symbol.type)}"


def source_of(expr: Expr, text: str) -> str:
    """On one line, without comments, and shortened if it is long."""
    source = text[expr.outer.start : min(expr.outer.end, expr.outer.start + _LONGEST_SOURCE)]
    return excerpt(Span(0, len(source)), source, comments(source))[1:-1]


def declaration_of(symbol: Symbol, model: Model) -> str:
    line = _KEYWORDS[symbol.role] + symbol.name
    if symbol.domain and (domain := source_of(symbol.domain, model.text)):
        line += f" : {domain}"
    if symbol.value and (value := source_of(symbol.value, model.text)):
        link = "be domain" if symbol.type.is_domain else "be" if symbol.domain else "="
        line += f" {link} {value}"
    return line


def commented_declaration(symbol: Symbol, model: Model) -> str:
    return "\n".join([*_comments_on(symbol, model), declaration_of(symbol, model)])


def _comments_on(symbol: Symbol, model: Model) -> list[str]:
    """The comment lines straight above the statement, and the comments beside it."""
    text = model.text
    statement = next((each for each in model.statements if symbol in each.symbols), None)
    if statement is None or symbol.implicit:
        return []
    lines: list[str] = []
    start = line_start(text, statement.span.start)
    while start and len(lines) < _MOST_COMMENT_LINES:
        end = start - (2 if text.endswith("\r\n", 0, start) else 1)
        start = line_start(text, end)
        line = text[start:end].strip()
        if not line.startswith("$"):
            break
        lines.insert(0, line)
    # Where each name has a line of its own, the last line's comment is about the last name.
    beside = _comment_after(text, symbol.span.end)
    if not beside and symbol is statement.symbols[-1]:
        beside = _comment_after(text, statement.span.end)
    return [
        line if len(line) <= _LONGEST_COMMENT else line[:_LONGEST_COMMENT] + " ..."
        for line in [*lines, beside]
        if line.strip("$ ") and not line.lstrip("$ ").startswith("inseam:")
    ]


def _comment_after(text: str, offset: int) -> str:
    end = line_end(text, offset).start
    start = text.find("$", offset, end)
    return text[start:end].rstrip() if start >= 0 else ""
