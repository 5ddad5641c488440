"""Reads the language of `grammar.lark` straight into a term graph, without recursion."""

import re
from collections.abc import Callable
from sys import intern

from inseam.congruence.closure import Application
from inseam.diagnostics import Diagnostic, error
from inseam.lists.literals import Kind, Literal
from inseam.lists.plain import PlainTerms, plain_equation
from inseam.lists.recovery import Malformed, next_literal, unexpected
from inseam.lists.tokens import DIFFERS, GAP, NAME, NOT, OPEN_GAP, SEPARATOR
from inseam.source.spans import Span

_BUILT_IN = {"cons": 2, "car": 1, "cdr": 1, "atom": 1}
_ARRAY_FUNCTIONS = ("select", "store")
_CHARACTERS_BETWEEN_REPORTS = 20_000
_EQUAL = Kind.EQUAL  # An enum member is slow to fetch.

_BEGIN = re.compile(rf"{OPEN_GAP}({NOT})?").match
_HEAD = re.compile(rf"{GAP}({NAME})(?:{GAP}(\()|)").match
# The usual case of `_HEAD`, with no gap to look for.
_PLAIN_HEAD = re.compile(r" ?+([a-zA-Z][a-zA-Z0-9_]*+)(?:(\()|(?=[,;)]| [=!]))").match
_TAIL = re.compile(rf"{GAP}([,;)])").match
_RELATION = re.compile(rf"{GAP}(?:(=)|{DIFFERS})").match
_END = re.compile(
    rf"{GAP}(?:{SEPARATOR}|\Z)"
    rf"|[^\S\r\n]*+(?:\$[^\r\n]*+)?[\r\n]{OPEN_GAP}(?:{SEPARATOR}|\Z|(?={NAME}|{NOT}))"
    rf"|[^\S\r\n]*+(?:\$[^\r\n]*+)?[\r\n]{GAP}(?=#)"
).match


class Reader:
    """A literal with an error is left out. `report` is told now and then how far reading is."""

    def __init__(self, text: str, report: Callable[[int], None] = lambda _: None) -> None:
        self.text = text
        self.literals: list[Literal] = []
        self.errors: list[Diagnostic] = []
        # Where `select` and `store` are applied.
        self.array_functions: list[Span] = []
        self.graph: dict[Application, int] = {}
        self.predicate_nodes: list[int] = []
        self._predicates: list[tuple[Literal, object]] = []
        self._report = report
        self._next_report = 0
        self._arities = dict(_BUILT_IN)
        self._names: dict[str, int] = {}
        self._functions: set[str] = {"cons", "car", "cdr"}
        self._plain = PlainTerms(self.graph, self._names, frozenset(_BUILT_IN))
        for function in self._functions:
            self._plain.learn(function, _BUILT_IN[function])
        self._on_term: Callable[[int, Span], None] | None = None

    def read(self) -> None:
        text = self.text
        offset = 0
        while (begin := _BEGIN(text, offset := self._plain_equations(offset))) and (
            begin[1] or begin.end() < len(text)
        ):
            negated = begin[1] is not None
            start = begin.end() - negated
            try:
                offset = self._literal(start, negated)
            except Malformed as fault:
                self.errors.append(error("syntax-error", fault.message, fault.span))
                offset = next_literal(text, start, fault.span.start)
                self._pace(offset)
        self._drop_functions_used_as_predicates()

    def _plain_equations(self, offset: int) -> int:
        """Where they end."""
        text, node, literals = self.text, self._plain.node, self.literals
        while found := plain_equation(text, offset, offset + _CHARACTERS_BETWEEN_REPORTS):
            left_text, differs, right_text = found.groups()
            if (left := node(left_text)) is None or (right := node(right_text)) is None:
                break
            literals.append(Literal(_EQUAL, not differs, left, right, found.start(1), found.end(3)))
            offset = found.end()
            if offset >= self._next_report:
                self._pace(offset)
        return offset

    def terms_of(self, literal: Literal) -> list[tuple[int, Span]]:
        """The literal's terms with their places, inner ones first."""
        found: list[tuple[int, Span]] = []
        again = Reader(self.text)
        again.graph = self.graph
        again._on_term = lambda node, span: found.append((node, span))
        again._literal(literal.start, literal.kind is not Kind.EQUAL and not literal.positive)
        return found if literal.kind is Kind.EQUAL else found[:-1]

    def _pace(self, offset: int) -> None:
        if offset >= self._next_report:
            self._next_report = offset + _CHARACTERS_BETWEEN_REPORTS
            self._report(offset)

    def _literal(self, start: int, negated: bool) -> int:
        text = self.text
        wanted = "a predicate" if negated else "a literal"
        left, function, args, end = self._term(start + negated, wanted)
        relation = _RELATION(text, end)
        if relation:
            if negated:
                message = "only a predicate can be negated: write `s != t` or `s = t`"
                raise Malformed(message, Span(start, start + 1))
            if args and function not in self._functions:
                self._use_as_term(function, start, end)
            right, function, args, end = self._term(relation.end(), "a term")
            if args and function not in self._functions:
                self._use_as_term(function, start, end)
            literal = Literal(_EQUAL, relation[1] is not None, left, right, start, end)
        elif not args:
            raise unexpected(text, end, "`(`" if negated else "`=`, `!=` or `(`")
        elif function == "atom":
            literal = Literal(Kind.ATOM, not negated, args[0], args[0], start, end)
        else:
            literal = Literal(Kind.PREDICATE, not negated, left, left, start, end)
        after = _END(text, end)
        if not after:
            relations = "" if relation or negated else "`=`, `!=`, "
            raise unexpected(text, end, f"{relations}a separator or a line break")
        self.literals.append(literal)
        if not relation:
            self._predicates.append((literal, function))
            self.predicate_nodes.append(left)
        if end >= self._next_report:
            self._pace(end)
        return after.end()

    def _use_as_term(self, function: str, start: int, end: int) -> None:
        if function == "atom":
            raise Malformed("`atom` is a predicate, so it cannot be a term", Span(start, end))
        self._functions.add(function)
        if function not in _ARRAY_FUNCTIONS:
            self._plain.learn(function, self._arities[function])

    def _term(self, offset: int, wanted: str) -> tuple[int, str, tuple[int, ...], int]:
        """The node, its parts and its end. The caller decides if it is a term or a predicate."""
        text, graph, names, on_term = self.text, self.graph, self._names, self._on_term
        unclosed: list[tuple[str, int, list[int]]] = []
        while True:
            head = _PLAIN_HEAD(text, offset) or _HEAD(text, offset)
            if not head:
                raise unexpected(text, offset, "a term" if unclosed else wanted)
            offset = head.end()
            function, opening = head.groups()
            if opening:
                if offset >= self._next_report:
                    self._pace(offset)
                unclosed.append((intern(function), head.start(1), []))
                continue
            args: tuple[int, ...] = ()
            node = names.get(function)
            if node is None:
                if function in _BUILT_IN:
                    raise self._wrong_arity(function, 0, Span(*head.span(1)))
                node = names[function] = graph.setdefault((function, args), len(graph))
            if on_term:
                on_term(node, Span(*head.span(1)))
            while unclosed:
                function, start, found = unclosed[-1]
                found.append(node)
                mark = text[offset : offset + 1]
                if mark == ")" or mark == ",":
                    offset += 1
                elif tail := _TAIL(text, offset):
                    mark, offset = tail[1], tail.end()
                else:
                    raise unexpected(text, offset, f"`,` or the `)` that closes `{function}(`")
                if mark != ")":
                    break
                unclosed.pop()
                args = tuple(found)
                if self._arities.setdefault(function, len(args)) != len(args):
                    raise self._wrong_arity(function, len(args), Span(start, offset))
                if function in _ARRAY_FUNCTIONS:
                    self.array_functions.append(Span(start, start + len(function)))
                node = graph.setdefault((function, args), len(graph))
                if unclosed and function not in self._functions:
                    self._use_as_term(function, start, offset)
                if on_term:
                    on_term(node, Span(start, offset))
            else:
                return node, function, args, offset

    def _wrong_arity(self, function: str, count: int, span: Span) -> Malformed:
        arity = self._arities[function]
        arguments = f"{arity} argument{'s' if arity > 1 else ''}"
        where = "" if function in _BUILT_IN else " where it is first used"
        return Malformed(f"`{function}` takes {arguments}{where}, but has {count} here", span)

    def _drop_functions_used_as_predicates(self) -> None:
        misused = {literal: name for literal, name in self._predicates if name in self._functions}
        for literal, name in misused.items():
            message = f"`{name}` is a function, not a predicate: expected `=` or `!=` after it"
            self.errors.append(error("syntax-error", message, literal.span))
        if misused:
            self.literals = [literal for literal in self.literals if literal not in misused]
        self.errors.sort(key=lambda found: found.span)
