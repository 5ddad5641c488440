"""What to say when no repair helps, in the modeller's words."""

from inseam.diagnostics import Diagnostic, Related
from inseam.syntax.errors import syntax_error
from inseam.syntax.lexer import INTEGER, NAME
from inseam.syntax.mistakes.habits import BARE_RANGE, NO_CONDITION
from inseam.syntax.mistakes.repairs import MISSING_DOT, stray_character
from inseam.syntax.mistakes.site import Site, open_brackets
from inseam.syntax.tables import END
from inseam.syntax.words import CLOSING, HEADER, RESERVED

_STATEMENTS = "`given`, `letting`, `find`, `where`, `minimising`, `maximising` or `such that`"
_PUNCTUATION = (":", ",", "be", "=", "indexed", "by", "[", "of", "(", "]", ")")


def complaint(site: Site) -> Diagnostic:
    return (
        next(stray_character(site), None)
        or _bracket_error(site)
        or syntax_error(_special_case(site) or _expectation(site), site.span)
    )


def _bracket_error(site: Site) -> Diagnostic | None:
    token = site.token
    unclosed = open_brackets(site.before)
    if token.kind in CLOSING.values():
        if not unclosed:
            return syntax_error(f"this {token.quoted} has no opening bracket", token.span)
        opening = unclosed[-1]
        closing = CLOSING[opening.kind]
        if closing != token.kind:
            message = f"{opening.quoted} must be closed by `{closing}` before this {token.quoted}"
            related = Related(opening.span, "the bracket opens here")
            return syntax_error(message, token.span)._replace(related=(related,))
    elif unclosed and unclosed[-1] in open_brackets(site.tokens):
        opening = unclosed[-1]
        closing = CLOSING[opening.kind]
        if site.accepts(closing):
            message = f"this {opening.quoted} is never closed: a `{closing}` is missing"
            return syntax_error(message, opening.span)
    return None


def _special_case(site: Site) -> str | None:
    token, previous, first = site.token, site.previous, site.tokens[0]
    if first.kind == "language" and site.stuck.position < 5:
        return f"the first line must read `{HEADER}`"
    if token.kind == "." and previous.kind == site.at(1).kind == INTEGER and not site.starts_line:
        return "Essence Prime has only whole numbers"
    if ".." in (token.kind, previous.kind) and (brackets := open_brackets(site.before)):
        if brackets[-1].kind == "[":
            return "a slice is `..` alone, for a whole dimension; a range needs `int(...)`"
    elif token.kind == ".." and previous.ends_operand:
        return BARE_RANGE
    if first.kind == "letting" and site.stuck.position == 2 and token.kind == ",":
        return "a `letting` defines one name; write one for each"
    if first.kind == "letting" and previous.kind == "domain" and site.latest((":",)):
        return "a `letting` that names a domain has no `:`; write `letting D be domain ...`"
    if token.kind in RESERVED and site.accepts(NAME) and not site.accepts(INTEGER):
        return f"{token.quoted} is a reserved word, so it cannot be used as a name"
    if previous.kind in ("sum", "min", "max", "table") and token.kind not in (END, NAME):
        return f"{previous.quoted} is a reserved word; as a function, it is followed by `(`"
    if token.kind in (",", "where") and site.accepts("."):
        return NO_CONDITION
    return None


def _expectation(site: Site) -> str:
    token, previous = site.token, site.previous
    if not site.stuck.position:
        if site.is_constraint:
            return f"a constraint cannot start with {token.quoted}"
        return f"a statement cannot start with {token.quoted}; expected {_STATEMENTS}"
    place = f"after {previous.quoted}" if token.kind == END else f"before {token.quoted}"
    if site.accepts(INTEGER):
        wanted = "a domain" if previous.kind in (":", "of", "domain") else "an expression"
        return f"{wanted} is missing {place}"
    if site.accepts(NAME):
        return f"a name is missing {place}"
    if site.accepts("."):
        return MISSING_DOT
    if not site.accepts("+"):
        options = [f"`{kind}`" for kind in _PUNCTUATION if site.accepts(kind)]
        return f"expected {' or '.join(options) or 'a domain in back quotes'} {place}"
    return _after_expression(site, place)


def _after_expression(site: Site, place: str) -> str:
    token = site.token
    if site.accepts("be"):
        return f"`be` and a value are missing {place}"
    if token.kind == END or token.kind in CLOSING.values():
        wanted = "`|` of an absolute value" if site.accepts("|") else "back quote"
        return f"the closing {wanted} is missing {place}"
    if not site.is_constraint and site.accepts("find"):
        return f"the statement ends {place}; the next must start with {_STATEMENTS}"
    if token.kind in (NAME, INTEGER, "(") or token.kind in RESERVED:
        return f"an operator {'or a comma ' if site.accepts(',') else ''}is missing {place}"
    return f"an expression cannot be followed by {token.quoted} here"
