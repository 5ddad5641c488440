"""Compact views of the parser's answers."""

from inseam.source.kinds import FileKind
from inseam.syntax.parser import parse
from inseam.syntax.tree import Kind

HEADER = "language ESSENCE' 1.0\n"


def model(text):
    return parse(text, FileKind.MODEL)


def constraints(text):
    return f"{HEADER}such that\n{text}"


def declarations(text):
    return f"{HEADER}{text}\nsuch that true"


def shape(node):
    if node.kind in (Kind.NAME, Kind.INTEGER, Kind.BOOLEAN):
        return node.text
    parts = [shape(child) for child in node.children]
    if node.kind is Kind.CHAIN and node.text == "+":
        signs = zip(node.payload, parts, strict=True)
        parts = [part if sign == 1 else f"minus:{part}" for sign, part in signs]
    return f"({' '.join([node.text or node.kind.name.lower(), *parts])})"


def descendants(nodes):
    for node in nodes:
        yield node
        yield from descendants(node.children)
