"""What a rule is given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from inseam.cancellation import Cancelled
from inseam.proofs.prover import Prover
from inseam.rules.support.rewriting import Code, Level, Rewriter
from inseam.semantics.typed import Expr, Form, Model, Op, Statement, Symbol
from inseam.settings import Settings
from inseam.source.spans import Edit
from inseam.terms.normal import Normaliser
from inseam.terms.term import Value


@dataclass(eq=False, slots=True)
class Place:
    """An expression where it stands."""

    expr: Expr
    parent: "Place | None"
    statement: Statement

    def enclosing(self) -> Iterator[tuple[Expr, Expr]]:
        """Each expression around this one, innermost first, with the child that leads here."""
        place = self
        while place.parent is not None:
            yield place.parent.expr, place.expr
            place = place.parent

    def bound(self) -> list[Symbol]:
        """The bound variables in scope, outermost first."""
        symbols: list[Symbol] = []
        for outer, child in self.enclosing():
            if child is not outer.indexed_by:
                before = [g for g in outer.generators if g.span.end <= child.span.start]
                generators = outer.generators if child in outer.args[:1] else before
                symbols[:0] = [symbol for generator in generators for symbol in generator.symbols]
        return symbols

    def guards(self) -> list[tuple[Expr, bool]]:
        """Constant conditions, each with the truth it must have for this place to matter.

        Only what stands to the left counts, so that no two places rely on each other.
        """
        found: list[tuple[Expr, bool]] = []
        for outer, child in self.enclosing():
            if outer.op is Op.COMPREHENSION and child is outer.args[0]:
                found += [(guard, True) for guard in outer.args[1:]]
            elif outer.op in (Op.AND, Op.OR, Op.IMPLIES):
                earlier = outer.args[: outer.args.index(child)]
                found += [(part, outer.op is not Op.OR) for part in earlier if not part.decision]
        return found


class Context:
    def __init__(self, model: Model, settings: Settings, cancelled: Callable[[], bool]) -> None:
        self.model = model
        self.settings = settings
        self.normal = Normaliser()
        self.table = self.normal.table
        self.prover = Prover(model, self.normal)
        self.rewriter = Rewriter(model)
        self._cancelled = cancelled

    def checkpoint(self) -> None:
        """Rules call this between pieces of work."""
        if self._cancelled():
            raise Cancelled

    @cached_property
    def places(self) -> dict[Expr, Place]:
        """Every expression of the clean constraints and objective, parents first.

        Declarations are left out: proofs assume them, so rewriting them would be circular.
        """
        places = {}
        for statement in self.model.of(Form.CONSTRAINT, Form.MINIMISING, Form.MAXIMISING):
            if statement.clean:
                places[statement.exprs[0]] = Place(statement.exprs[0], None, statement)
                for expr in statement.exprs[0].walk():
                    for child in expr.children():
                        places[child] = Place(child, places[expr], statement)
        return places

    def parent(self, expr: Expr) -> Expr | None:
        place = self.places[expr].parent
        return place.expr if place else None

    def guarded(self, expr: Expr, guard: str) -> Edit:
        """Write `(guard) -> expr` in the place of `expr`."""
        code = Code(f"({guard}) -> {self.rewriter.code(expr).within(Level.OR)}", Level.IMPLIES)
        return self.rewriter.replace(expr, self.parent(expr), code)

    def facts(self, expr: Expr) -> list[Value]:
        """What holds wherever the value of `expr` matters."""
        place, normal, table = self.places[expr], self.normal, self.table
        facts = [
            table.member(normal.symbol(symbol), normal.domain(symbol.domain))
            for symbol in place.bound()
            if symbol.domain is not None
        ]
        return facts + [table.iff(normal.term(guard), truth) for guard, truth in place.guards()]
