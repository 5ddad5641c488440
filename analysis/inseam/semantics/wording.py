"""Phrases that name types and expressions as a modeller would."""

from inseam.semantics.typed import Expr, Op, Type

_LONGEST_QUOTE = 40


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number} {singular if number == 1 else plural or singular + 's'}"


def given(number: int, singular: str, plural: str = "") -> str:
    return f"{counted(number, singular, plural)} {'is' if number == 1 else 'are'} given"


def describe(type_: Type) -> str:
    """The type with its article, such as "a 2-dimensional matrix of integers"."""
    if type_.is_domain:
        return "a matrix domain" if type_.dimensions else "a domain"
    boolean = type_.base == "bool"
    if type_.dimensions == 0:
        return "a Boolean" if boolean else "an integer"
    return f"a {type_.dimensions}-dimensional matrix of {'Booleans' if boolean else 'integers'}"


def quote(expr: Expr, text: str) -> str:
    """The expression's own text, or a pronoun where that would not fit in a message."""
    start, end = expr.span
    if end - start <= _LONGEST_QUOTE:
        source = text[start:end]
        if source.isprintable() and "`" not in source:
            return f"`{source}`"
    if expr.op is Op.NAME:
        return f"`{expr.value.name}`"
    return "this expression"
