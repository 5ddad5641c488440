"""The state of one pass over a file: the names in scope and what has been reported."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from inseam.diagnostics import Diagnostic, Fix, Related, Severity, error, replacement
from inseam.semantics.expectations import BOOLEAN, BOOLEANS, VECTOR, Wanted
from inseam.semantics.typed import INT, UNKNOWN, Expr, Op, Role, Symbol, Type
from inseam.semantics.visible import Signature
from inseam.semantics.wording import describe, quote
from inseam.source.spans import Span
from inseam.syntax.tree import Kind, Node

NO_SYMBOLS: frozenset[Symbol] = frozenset()
_ROLES = {
    Role.GIVEN: "a parameter",
    Role.LETTING: "a `letting`",
    Role.FIND: "a decision variable",
    Role.BOUND: "the variable of an enclosing quantifier or comprehension",
}


class Unresolved(NamedTuple):
    """A use of an unknown name. Its message waits until every declaration has been seen."""

    name: str
    span: Span
    bound: tuple[str, ...]
    declared: int  # how many top-level names came before it


Handler = Callable[["Context", Node], Expr]


class Context:
    def __init__(self, text: str, handlers: Mapping[Kind, Handler]) -> None:
        self.text = text
        self.symbols: dict[str, Symbol] = {}
        self.signatures: dict[str, Signature] = {}
        self.bound: dict[str, Symbol] = {}
        self.diagnostics: list[Diagnostic] = []
        self.unresolved: list[Unresolved] = []
        self.tainted: set[Symbol] = set()  # declared by a statement that is not clean
        self.clean = True  # of the current statement
        self.lengths: list[Expr] = []  # its calls of `length` on decision variables
        self._handlers = handlers

    def check(self, node: Node) -> Expr:
        return self._handlers[node.kind](self, node)

    def typed(self, node: Node, wanted: Wanted, place: str) -> Expr:
        expr = self._handlers[node.kind](self, node)
        if not wanted.admits(expr.type):
            self.mismatch(expr, wanted, place)
        return expr

    def constant(self, node: Node, wanted: Wanted, place: str) -> Expr:
        expr = self.check(node)
        if self.expect(expr, wanted, place):
            self.expect_constant(expr, place)
        return expr

    def expect(self, expr: Expr, wanted: Wanted, place: str) -> bool:
        if wanted.admits(expr.type):
            return True
        self.mismatch(expr, wanted, place)
        return False

    def mismatch(self, expr: Expr, wanted: Wanted, place: str) -> None:
        """Report an expression of the wrong type, which from then on has no type."""
        found = f"{quote(expr, self.text)} is {describe(expr.type)}"
        message = f"{place} must be {wanted.description}, but {found}"
        fixes = []
        if wanted is BOOLEAN and expr.op is Op.SUM_OVER and expr.args[0].type.base == "bool":
            message += "; the body of `sum` runs to the end, so put brackets around the sum"
        elif wanted is BOOLEAN and expr.type == INT:
            message += "; compare it with a value"
        elif wanted in (VECTOR, BOOLEANS) and wanted.admits(_flattened(expr.type)):
            message += "; `flatten` it first"
            flat = f"flatten({expr.span.of(self.text)})"
            fixes.append(replacement("Flatten the matrix", expr.span, flat))
        self.type_error(message, expr.span, *fixes)
        expr.type = UNKNOWN
        expr.decision = False

    def expect_constant(self, expr: Expr, place: str, advice: str = "", *fixes: Fix) -> None:
        if not expr.decision:
            return
        variable = expr
        while variable.op is not Op.NAME:
            inner = [child for child in variable.children() if child.decision]
            if not inner:
                break
            variable = inner[0]
        name = quote(variable, self.text)
        message = f"{place} must be constant, but {name} is a decision variable{advice}"
        self.type_error(message, variable.span, *fixes)
        expr.decision = False

    def forbid_lengths(self, expr: Expr, place: str) -> None:
        """In generators, guards and arguments, Savile Row takes such a `length` for a decision."""
        for length in [call for call in self.lengths if expr.span.contains(call.span)]:
            self.lengths.remove(length)
            self.type_error(
                f"{place} cannot use the `length` of decision variables; give that length a "
                "name with `letting`, or use `indexOf`",
                length.span,
            )

    def report(self, diagnostic: Diagnostic) -> None:
        self.diagnostics.append(diagnostic)
        if diagnostic.severity is Severity.ERROR:
            self.clean = False

    def type_error(self, message: str, span: Span, *fixes: Fix) -> None:
        self.report(error("type-error", message, span, *fixes))

    def report_unknown(self, name: Node) -> None:
        self.unresolved.append(
            Unresolved(name.text, name.span, tuple(self.bound), len(self.symbols))
        )
        self.clean = False

    def report_duplicate(self, name: Node, first: Symbol, advice: str = "", *fixes: Fix) -> None:
        message = f"`{name.text}` is already {_ROLES[first.role]}{advice}"
        diagnostic = error("duplicate-name", message, name.span, *fixes)
        self.report(diagnostic._replace(related=first_declaration(first)))

    def declared(self, name: str) -> Symbol | None:
        """The top-level symbol that a new declaration of `name` would clash with."""
        symbol = self.symbols.get(name)
        return None if symbol is None or self.signatures[name].broken else symbol

    def declare(self, symbol: Symbol, signature: Signature) -> None:
        self.symbols[symbol.name] = symbol
        self.signatures[symbol.name] = signature


def first_declaration(symbol: Symbol) -> tuple[Related, ...]:
    return (Related(symbol.span, f"`{symbol.name}` is first declared here"),)


def _flattened(type_: Type) -> Type:
    return type_._replace(dimensions=min(type_.dimensions, 1))


def build(op: Op, node: Node, type_: Type, args: Sequence[Expr] = (), value: Any = None) -> Expr:
    """An expression that depends on whatever its arguments depend on."""
    decision = False
    free = NO_SYMBOLS
    for arg in args:
        if arg.decision:
            decision = True
        if arg.free:
            free = free | arg.free if free else arg.free
    span = Span(node.start, node.end)
    return Expr(op, tuple(args), type_, span, span, decision, free, value)


def failure(node: Node, args: Sequence[Expr] = ()) -> Expr:
    """Stands for text that has been reported."""
    expr = build(Op.ERROR, node, UNKNOWN, args)
    expr.decision = False
    return expr


def common_base(exprs: Sequence[Expr]) -> str:
    """Booleans alone stay Boolean. With an integer among them, or if empty, they are integers."""
    bases = {expr.type.base for expr in exprs}
    if UNKNOWN.base in bases:
        return UNKNOWN.base
    return "bool" if bases == {"bool"} else "int"


def type_of(base: str, dimensions: int = 0, *, is_domain: bool = False) -> Type:
    return UNKNOWN if base == UNKNOWN.base else Type(base, dimensions, is_domain)
