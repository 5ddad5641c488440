"""What can be typed at an offset. The editor filters by the letters that are already there."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from inseam.editing.cursor import comment_before, open_brackets, tokens_before, word_before
from inseam.editing.declarations import declaration_of, kind_of_name
from inseam.editing.glossary import builtin_entry
from inseam.editing.names import Names
from inseam.editing.places import Place, next_keyword, place_after
from inseam.editing.skeleton import missing_givens, placeholder
from inseam.rules.catalog import rule_names
from inseam.semantics.builtins import BUILTINS, HEURISTICS
from inseam.semantics.typed import Form, Model, Role, Symbol
from inseam.source.spans import Span
from inseam.syntax.lexer import Token
from inseam.syntax.words import HEADER


class Category(Enum):
    VARIABLE = auto()
    CONSTANT = auto()
    DOMAIN = auto()
    FUNCTION = auto()
    KEYWORD = auto()
    RULE = auto()


class Item(NamedTuple):
    """`snippet` has tab stops such as `${1:n}`; `label` is for editors without them."""

    label: str
    category: Category
    snippet: str = ""
    detail: str = ""
    meaning: str = ""


class Completions(NamedTuple):
    """An item replaces `span`. The likeliest come first."""

    span: Span
    items: list[Item]


def _keywords(snippets: dict[str, str]) -> list[Item]:
    return [Item(label, Category.KEYWORD, snippet) for label, snippet in snippets.items()]


_STATEMENTS = {
    "given": "given ${1:n} : ${2:int(1..)}",
    "letting": "letting ${1:name} = $0",
    "find": "find ${1:x} : $0",
    "where": "where $0",
    "branching on": "branching on [$1]",
    "heuristic": "heuristic $0",
    "minimising": "minimising $0",
    "maximising": "maximising $0",
    "such that": "such that\n\t$0",
}
_DOMAINS = _keywords(
    {
        "int": "int(${1:1}..${2:n})",
        "bool": "",
        "matrix": "matrix indexed by [${1:int(1..n)}] of ${2:bool}",
    }
)
_OPERATORS = _keywords(dict.fromkeys(("in", "union", "intersect", "xor"), ""))
_TRUTHS = _keywords({"true": "", "false": ""})
_IN_RULE_LIST = re.compile(r"\binseam:[ \t]*ignore\[(?:[^\]]*[, \t])?([\w-]*)\Z")


def complete_model(names: Names, offset: int) -> Completions:
    model = names.model
    if (in_comment := complete_comment(model.text, offset)) is not None:
        return in_comment
    span = word_before(model.text, offset)
    tokens = tokens_before(model.text, span.start, names.chunks)
    in_constraints = model.such_that is not None and model.such_that.end <= span.start
    place = place_after(tokens, in_constraints)
    if place is Place.STATEMENT and not next_keyword(tokens):
        return Completions(span, _statements(model, span, is_first=not tokens))
    symbols = names.in_scope(span.start)
    if _must_be_constant(tokens):
        symbols = [symbol for symbol in symbols if symbol.role is not Role.FIND]
    return _within_statement(model.text, span, tokens, place, symbols)


def complete_parameters(
    text: str, offset: int, names: Names | None, model: Model | None
) -> Completions:
    """`names` are those of `text`, unless it is too long to analyse. `model` is its model."""
    if (in_comment := complete_comment(text, offset)) is not None:
        return in_comment
    span = word_before(text, offset)
    tokens = tokens_before(text, span.start)
    place = place_after(tokens, in_constraints=False)
    if place not in (Place.STATEMENT, Place.LETTING_NAME) or next_keyword(tokens):
        symbols = names.in_scope(span.start) if names else []
        return _within_statement(text, span, tokens, place, symbols)
    keyword = "letting " if place is Place.STATEMENT else ""
    has_value = not keyword and re.match(r"\w*\s*(=|:|be\b)", text[offset : offset + 200])
    items = [
        Item(
            keyword + given.name,
            Category.CONSTANT,
            "" if has_value else f"{keyword}{given.name} = ${{1:{placeholder(given)}}}",
            declaration_of(given, model),
        )
        for model in filter(None, [model])
        for given in missing_givens(model, text, offset)
    ]
    if keyword:
        items += _keywords({"letting": _STATEMENTS["letting"], **({} if tokens else {HEADER: ""})})
    return Completions(span, items)


def complete_comment(text: str, offset: int) -> Completions | None:
    """None outside a comment."""
    comment = comment_before(text, offset)
    if comment is None:
        return None
    if typed := _IN_RULE_LIST.search(comment[-1000:]):
        rules = [Item(name, Category.RULE) for name in rule_names()]
        return Completions(Span(offset - len(typed[1]), offset), rules)
    return Completions(Span(offset, offset), [])


def _statements(model: Model, span: Span, *, is_first: bool) -> list[Item]:
    def written(*forms: Form) -> bool:
        return any(not each.span.touches(span) for each in model.of(*forms))

    # A model has each of these at most once.
    used = {
        "branching on": written(Form.BRANCHING),
        "heuristic": written(Form.HEURISTIC),
        "minimising": written(Form.MINIMISING, Form.MAXIMISING),
        "maximising": written(Form.MINIMISING, Form.MAXIMISING),
        "such that": model.such_that is not None and not model.such_that.touches(span),
    }
    snippets = {label: snippet for label, snippet in _STATEMENTS.items() if not used.get(label)}
    return _keywords({HEADER: "", **snippets} if is_first else snippets)


def _must_be_constant(tokens: list[Token]) -> bool:
    callers = [bracket.after.text for bracket in open_brackets(tokens) if bracket.after]
    if "indexOf" in callers or "length" in callers:
        return False
    return "int" in callers or (bool(tokens) and tokens[0].kind in ("letting", "where"))


def _within_statement(
    text: str, span: Span, tokens: list[Token], place: Place, symbols: list[Symbol]
) -> Completions:
    items: list[Item] = []
    if span.of(text)[:1].isdigit():
        return Completions(span, items)
    if keyword := next_keyword(tokens):
        return Completions(span, _keywords({keyword: ""}))
    is_called = re.match(r"\w*\(", text[span.end : span.end + 100]) is not None
    if place is Place.HEURISTIC:
        items += _keywords(dict.fromkeys(HEURISTICS, ""))
    if place is Place.OPERATOR:
        items += _OPERATORS
    if place in (Place.EXPRESSION, Place.LETTING_VALUE):
        items += [_name(symbol) for symbol in symbols if not symbol.type.is_domain]
        items += [*_quantifiers(symbols), *_functions(domains=False), *_TRUTHS]
    if place in (Place.DOMAIN, Place.LETTING_VALUE):
        items += [_name(symbol) for symbol in symbols if symbol.type.is_domain]
        items += [*_DOMAINS, *_functions(domains=True)]
    if place is Place.LETTING_VALUE and tokens[-1].kind == "be":
        items += _keywords({"domain": ""})
    return Completions(span, [item._replace(snippet="") for item in items] if is_called else items)


def _name(symbol: Symbol) -> Item:
    varies = symbol.role in (Role.FIND, Role.BOUND)
    category = Category.VARIABLE if varies else Category.CONSTANT
    category = Category.DOMAIN if symbol.type.is_domain else category
    return Item(symbol.name, category, detail=kind_of_name(symbol))


def _quantifiers(symbols: list[Symbol]) -> list[Item]:
    # A bound variable may not hide another name.
    taken = {symbol.name for symbol in symbols}
    name = next((letter for letter in "ijklpqrs" if letter not in taken), "index")
    head = f"${{1:{name}}} : ${{2:int(1..n)}} . $0"
    return [
        Item(word, Category.KEYWORD, f"{word} {head}", f"{word} {name} : D . e")
        for word in ("forAll", "exists", "sum")
    ]


def _functions(domains: bool) -> Iterator[Item]:
    for name, (form, *others) in BUILTINS.items():
        if form.result.is_domain == domains:
            stops = [f"${{{at}:{each.name}}}" for at, each in enumerate(form.parameters, 1)]
            usage = " or ".join(each.usage for each in (form, *others))
            meaning = builtin_entry(form).meaning
            yield Item(name, Category.FUNCTION, f"{name}({', '.join(stops)})", usage, meaning)
