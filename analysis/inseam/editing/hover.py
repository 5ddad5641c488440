"""What to say about the name, the built-in or the operator at an offset."""

from typing import NamedTuple

from inseam.editing.cursor import tokens_around
from inseam.editing.declarations import commented_declaration, kind_of_name, source_of
from inseam.editing.glossary import builtin_entry, forms_of, operator_entry
from inseam.editing.skeleton import letting_names
from inseam.editing.valuation import Valuation
from inseam.evaluation.parameters import explicit_givens
from inseam.semantics.typed import Model, Role, Symbol
from inseam.source.spans import Span


class Note(NamedTuple):
    """`heading` is Markdown in our words alone. Whatever the user wrote goes into `code`."""

    heading: str
    code: str


def about_name(symbol: Symbol, model: Model, valuation: Valuation | None = None) -> list[Note]:
    notes = [Note(kind_of_name(symbol), commented_declaration(symbol, model))]
    if valuation is None:
        return notes
    has_domain = symbol.role in (Role.FIND, Role.BOUND)
    heading, known = ("Domain", valuation.domains) if has_domain else ("Value", valuation.values)
    written = symbol.domain if has_domain else symbol.value
    text = known.get(symbol.span.start)
    if text and not (written and source_of(written, model.text) == text):
        notes.append(Note(heading, text))
    return notes


def given_set_at(model: Model, parameter_text: str, offset: int) -> tuple[Span, Symbol] | None:
    """The `given` of `model` that the letting at `offset` is for."""
    for span, name in letting_names(parameter_text).items():
        if span.start <= offset <= span.end and (given := explicit_givens(model).get(name)):
            return span, given
    return None


def about_language(text: str, offset: int) -> tuple[Span, list[Note]] | None:
    """For a call, a note on each form of the built-in."""
    if not (found := tokens_around(text, offset)):
        return None
    tokens, at = found
    token = tokens[at]
    is_infix = token.kind == "xor" and at > 0 and tokens[at - 1].ends_operand
    if tokens[at + 1].kind == "(" and not is_infix and (forms := forms_of(token.text)):
        entries = [builtin_entry(form) for form in forms]
    elif token.kind == "=" and at > 1 and tokens[at - 2].kind == "letting":
        return None
    elif entry := operator_entry(token.kind):
        entries = [entry]
    else:
        return None
    return token.span, [Note(entry.meaning, entry.usage) for entry in entries]
