"""Keys that bring together expressions which may be equal, whatever their bound variables."""

from collections.abc import Sequence
from itertools import chain, groupby, islice, permutations, product
from typing import NamedTuple

from inseam.rules.subexpressions.profiles import Profile
from inseam.semantics.typed import BOOL, Expr, Symbol
from inseam.terms.domains import SymbolicTable
from inseam.terms.normal import Names, Normaliser
from inseam.terms.shapes import Shapes
from inseam.terms.term import NOT, Term, Value

_MOST_ORDERS = 6


class Key(NamedTuple):
    """The expression is `term`, or its negation, with `variables` for the placeholders."""

    term: Value
    negated: bool
    variables: tuple[Symbol, ...]


class _TrustingTable(SymbolicTable):
    def evident(self, claim: Value) -> bool:
        return True


class _TrustingShapes(Shapes):
    def inside(self, matrix: Value, positions: Sequence[Value]) -> Value:
        return True


class Keys(Normaliser):
    """Takes everything to be defined, so equal keys are only a reason to compare meanings."""

    def __init__(self) -> None:
        super().__init__()
        self.table = _TrustingTable()
        self.shapes = _TrustingShapes(self.table)

    def as_it_stands(self, expr: Expr) -> Key:
        return _key(self.term(expr), ())

    def anonymous(self, expr: Expr, made_of: Profile) -> Key:
        if not expr.free:
            return self.as_it_stands(expr)
        keys = [_key(self.term(expr, self._placeholders(o)), o) for o in _orders(expr, made_of)]
        return min(keys, key=lambda key: key.term.serial if isinstance(key.term, Term) else -1)

    def _placeholders(self, variables: Sequence[Symbol]) -> Names:
        return {
            variable: self.table.variable((place, variable.type), variable.type == BOOL)
            for place, variable in enumerate(variables)
        }


def _key(value: Value, variables: tuple[Symbol, ...]) -> Key:
    if isinstance(value, Term) and value.op is NOT:
        return Key(value.args[0], True, variables)
    return Key(value, False, variables)


def _orders(expr: Expr, made_of: Profile) -> list[tuple[Symbol, ...]]:
    """The variables by what they index, with each order of those that this leaves tied."""
    if len(expr.free) == 1:
        return [tuple(expr.free)]
    uses = {v: sorted(use[1:] for use in made_of.indexing if use[0] is v) for v in expr.free}
    variables = sorted(expr.free, key=lambda variable: (uses[variable], variable.span))
    ties = [
        list(islice(permutations(tie), _MOST_ORDERS)) for _, tie in groupby(variables, uses.get)
    ]
    return [tuple(chain(*choice)) for choice in islice(product(*ties), _MOST_ORDERS)]
