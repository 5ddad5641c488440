"""Makes a node from the parts of a grammar rule. Each method is an alias in grammar.lark."""

from typing import Any

from inseam.diagnostics import Diagnostic
from inseam.syntax import data, restrictions
from inseam.syntax.lexer import Token
from inseam.syntax.tree import Kind, Node

# A part is a token, a node or a list of nodes.
Parts = list[Any]

_SPELLINGS = {"=>": "->", "<=>": "<->", "forall": "forAll"}


def _node(kind: Kind, parts: Parts, text: str = "") -> Node:
    """A node that spans the parts, with all the nodes among them as its children."""
    children: list[Node] = []
    for part in parts:
        if type(part) is Node:
            children.append(part)
        elif type(part) is list:
            children += part
    return Node(kind, parts[0].start, parts[-1].end, children, text)


def _generator(names: list[Node], domain: Node) -> Node:
    return _node(Kind.GENERATOR, [_node(Kind.NAMES, names), domain])


def _spelling(token: Token) -> str:
    return _SPELLINGS.get(token.kind, token.kind)


def _plain(kind: Kind) -> Any:
    return lambda _, parts: _node(kind, parts)


class Builder:
    def __init__(self, text: str) -> None:
        self.text = text
        self.errors: list[Diagnostic] = []
        # The operands and operators of each chain of comparisons or implications, by its node.
        self._chains: dict[Node, restrictions.Chain] = {}

    def all_errors(self) -> list[Diagnostic]:
        chains = self._chains.values()
        return self.errors + [restrictions.chained(chain, self.text) for chain in chains]

    header = _plain(Kind.HEADER)
    letting = _plain(Kind.LETTING)
    letting_domain = _plain(Kind.LETTING_DOMAIN)
    letting_typed = _plain(Kind.LETTING_TYPED)
    where = _plain(Kind.WHERE)
    branching = _plain(Kind.BRANCHING)
    heuristic = _plain(Kind.HEURISTIC)
    such_that = _plain(Kind.SUCH_THAT)
    constraint = _plain(Kind.CONSTRAINT)
    brackets = _plain(Kind.BRACKETS)
    absolute = _plain(Kind.ABSOLUTE)
    index = _plain(Kind.INDEX)
    whole = _plain(Kind.WHOLE)
    matrix = _plain(Kind.MATRIX)
    indexed_by = _plain(Kind.INDEXED_BY)
    bool_domain = _plain(Kind.BOOL_DOMAIN)
    all_integers = _plain(Kind.ALL_INTEGERS)
    int_domain = _plain(Kind.INT_DOMAIN)
    matrix_domain = _plain(Kind.MATRIX_DOMAIN)

    def first(self, parts: Parts) -> Parts:
        return parts

    def following(self, parts: Parts) -> Parts:
        items: Parts = parts[0]
        items.append(parts[-1])
        return items

    def declaration(self, parts: Parts) -> Node:
        keyword, names, _, domain = parts
        kind = Kind.GIVEN if keyword.kind == "given" else Kind.FIND
        return _node(kind, [keyword, _node(Kind.NAMES, names), domain])

    def objective(self, parts: Parts) -> Node:
        return _node(Kind.OBJECTIVE, parts, parts[0].kind)

    def name(self, parts: Parts) -> Node:
        token = parts[0]
        return Node(Kind.NAME, token.start, token.end, (), token.text)

    def integer(self, parts: Parts) -> Node:
        token = parts[0]
        digits = token.text
        if len(digits) > restrictions.SAFE_DIGITS:
            digits = digits.lstrip("0") or "0"
            if problem := restrictions.oversized_integer(digits, token.span):
                self.errors.append(problem)
                # Later passes may rely on 64 bits.
                digits = str(restrictions.LARGEST_INTEGER)
        return Node(Kind.INTEGER, token.start, token.end, (), digits)

    def boolean(self, parts: Parts) -> Node:
        return _node(Kind.BOOLEAN, parts, parts[0].kind)

    def data(self, parts: Parts) -> Node:
        token = parts[0]
        return Node(Kind.DATA, token.start, token.end, payload=token.payload)

    def numbers(self, parts: Parts) -> Node:
        parts[1] = data.row_items(self.text, parts[1].start, parts[1].end)
        return _node(Kind.MATRIX, parts)

    def annotated(self, parts: Parts) -> Node:
        return _node(Kind.ANNOTATED, [_node(Kind.MATRIX, parts[:2]), *parts[2:]])

    def unary(self, parts: Parts) -> Node:
        return _node(Kind.UNARY, parts, parts[0].kind)

    def binary(self, parts: Parts) -> Node:
        left, operator, right = parts
        return Node(Kind.BINARY, left.start, right.end, (left, right), _spelling(operator))

    def comparison(self, parts: Parts) -> Node:
        return self._unchainable(parts, restrictions.COMPARISONS)

    def implication(self, parts: Parts) -> Node:
        return self._unchainable(parts, restrictions.IMPLICATIONS)

    def _unchainable(self, parts: Parts, operators: frozenset[str]) -> Node:
        node = self.binary(parts)
        left = parts[0]
        if left.kind is Kind.BINARY and left.text in operators:
            chain = self._chains.pop(left, None) or restrictions.Chain([left], parts[1].span)
            chain.links.append(node)
            self._chains[node] = chain
        return node

    def chain(self, parts: Parts) -> Node:
        left, operator, right = parts
        return _extended(left, operator.kind, right)

    def addition(self, parts: Parts) -> Node:
        left, operator, right = parts
        node = _extended(left, "+", right)
        if node is not left:
            node.payload = [1]
        node.payload.append(1 if operator.kind == "+" else -1)
        return node

    def quantifier(self, parts: Parts) -> Node:
        keyword, names, _, domain, _, body = parts
        return _node(
            Kind.QUANTIFIER, [keyword, _generator(names, domain), body], _spelling(keyword)
        )

    def generator(self, parts: Parts) -> Node:
        return _generator([parts[0]], parts[2])

    def comprehension(self, parts: Parts) -> Node:
        if type(parts[3]) is list:
            parts[3] = self._regrouped(parts[3])
        return _node(Kind.COMPREHENSION, parts)

    def _regrouped(self, qualifiers: list[Node]) -> list[Node]:
        """Give each generator the bare names before it, and put the generators first."""
        generators: list[Node] = []
        guards: list[Node] = []
        for qualifier in qualifiers:
            if qualifier.kind is not Kind.GENERATOR:
                guards.append(qualifier)
                continue
            names = [qualifier.children[0].children[0]]
            while guards and guards[-1].kind is Kind.NAME:
                names.append(guards.pop())
            generators.append(_generator(names[::-1], qualifier.children[1]))
        if guards and generators and guards[0].start < generators[-1].start:
            self.errors.append(restrictions.early_guard(guards[0]))
        return generators + guards

    def call(self, parts: Parts) -> Node:
        node = _node(Kind.CALL, [self.name(parts), *parts[1:]])
        if parts[0].text == "list":
            self.errors += restrictions.bare_list_arguments(node)
        return node

    def range(self, parts: Parts) -> Node:
        if type(parts[0]) is Token:
            parts.insert(0, Node(Kind.OPEN, parts[0].start, parts[0].start))
        if type(parts[-1]) is Token:
            parts.append(Node(Kind.OPEN, parts[-1].end, parts[-1].end))
        return _node(Kind.RANGE, parts)


def _extended(left: Any, operator: str, right: Node) -> Node:
    """Grow a chain in place, so that a long one takes linear time."""
    if left.kind is not Kind.CHAIN or left.text != operator:
        return Node(Kind.CHAIN, left.start, right.end, [left, right], operator)
    left.children.append(right)
    left.end = right.end
    chain: Node = left
    return chain
