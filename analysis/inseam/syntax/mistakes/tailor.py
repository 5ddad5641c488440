"""`param n be 6`, with which the Tailor dialect gives a parameter its value."""

from collections.abc import Iterator, Sequence

from inseam.diagnostics import Diagnostic, Fix
from inseam.source.kinds import FileKind
from inseam.source.lines import newline_of
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.errors import syntax_error
from inseam.syntax.lexer import NAME, Token, tokenize
from inseam.syntax.mistakes.site import Site
from inseam.syntax.order import Statement, with_own_lines
from inseam.syntax.tree import Kind

_KEYWORDS = ("param", "parameter")


def tailor_parameter(site: Site) -> Iterator[Diagnostic]:
    token = site.token
    if token.text in _KEYWORDS:
        edits = [Edit(token.span, "letting")]
        if site.at(2).text == "is":
            edits.append(Edit(site.at(2).span, "be"))
        message = f"{token.quoted} is from the older Tailor dialect; write `letting n be 6`"
        yield syntax_error(message, token.span, Fix("Use `letting`", False, tuple(edits)))


def settle_parameters(
    text: str, code: str, statements: Sequence[Statement], errors: list[Diagnostic], kind: FileKind
) -> list[Diagnostic]:
    """Give these errors the fix that suits the whole file. `code` is the masked text.

    After a `given`, Savile Row ignores a `letting` of the same name, so the `given` has to go.
    """
    starts = {error.span.start for error in errors if error.span.of(code) in _KEYWORDS}
    lettings = {s.start: s for s in statements if s.start in starts and s.kind is Kind.LETTING}
    if not lettings:
        return errors
    givens: dict[str, list[Token]] = {}
    for statement in statements:
        tokens = (
            tokenize(code, statement.start, statement.end) if statement.kind is Kind.GIVEN else []
        )
        if (colon := _colon(tokens)) and tokens[0].kind == "given":
            givens |= {name.text: tokens for name in tokens[1:colon:2]}
    settled = []
    for error in errors:
        letting = lettings.get(error.span.start)
        if letting is None or error.span.of(code) not in _KEYWORDS:
            settled.append(error)
        elif kind is FileKind.PARAMETERS:
            settled.append(error._replace(fixes=(error.fixes[0]._replace(safe=True),)))
        else:
            param = tokenize(code, letting.start, letting.end)
            given = givens.get(param[1].text)
            settled.append(_in_model(text, error, param, given) if given else error)
    return settled


def _colon(tokens: list[Token]) -> int:
    return next((at for at, token in enumerate(tokens) if token.kind == ":"), 0)


def _in_model(text: str, error: Diagnostic, param: list[Token], given: list[Token]) -> Diagnostic:
    name = param[1].text
    message = (
        f"{param[0].quoted} is from the older Tailor dialect; give `{name}` its value in a "
        "parameter file, or replace its `given` with a `letting`"
    )
    # The value moves up to the `given`, where the names that it uses may not be declared yet.
    between = text[given[0].start : param[0].start]
    if len(param) < 5 or any(t.kind == NAME and t.text in between for t in param[3:]):
        return syntax_error(message, error.span)
    colon = _colon(given)
    value = text[param[3].start : param[-1].end]
    domain = text[given[colon + 1].start : given[-1].end]
    # A matrix keeps its domain, which says how it is indexed.
    is_matrix = given[colon + 1].kind == "matrix" or value.startswith("[")
    letting = f"letting {name}{f' : {domain}' * is_matrix} be {value}"
    edits = [Edit(with_own_lines(text, Span(param[0].start, param[-1].end), comment=False), "")]
    if colon == 2:
        edits.append(Edit(Span(given[0].start, given[-1].end), letting))
    else:
        at = next(at for at in range(1, colon) if given[at].text == name)
        first, last = (
            (given[at].start, given[at + 2].start)
            if at == 1
            else (given[at - 1].start, given[at].end)
        )
        edits += [
            insertion(given[0].start, letting + newline_of(text)),
            Edit(Span(first, last), ""),
        ]
    fix = Fix(f"Replace the `given` of `{name}` with a `letting`", False, tuple(edits))
    return syntax_error(message, error.span, fix)
