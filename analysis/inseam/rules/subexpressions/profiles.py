"""What an expression is made of, and whether it is more than trivia."""

from collections.abc import Mapping
from typing import NamedTuple

from inseam.semantics.typed import BOOL, Expr, Op, Role, Symbol

_ACCESSES = (Op.INDEX, Op.SLICE)
_CHAINS = (Op.ADD, Op.MULTIPLY, Op.AND, Op.OR, Op.XOR)
_FREE_OF_CHARGE = (Op.NOT, Op.NEGATE, Op.MATRIX, Op.DATA, Op.LITERAL)
_CONVERSIONS = ("toInt", "makeTable")
# A loop, or a matrix used whole, stands for many reads and operations.
_MANY = 5


class Profile(NamedTuple):
    """Reads and operations leave out indices, and the constants of a decision expression."""

    size: int
    reads: int
    operations: int
    finds: frozenset[Symbol]
    # Each free bound variable, with a matrix and a dimension that it helps to index.
    indexing: frozenset[tuple[Symbol, str, int]]


_NOTHING = Profile(1, 0, 0, frozenset(), frozenset())


def profile(expr: Expr, known: Mapping[Expr, Profile]) -> Profile:
    """`known` has the profiles of the arguments."""
    if expr.op is Op.NAME:
        finds = frozenset([expr.value] if expr.value.role is Role.FIND else [])
        return Profile(1, _MANY if expr.type.dimensions else 1, 0, finds, frozenset())
    if not expr.args:
        return _NOTHING
    size, reads, operations = 1, 0, _own_operations(expr)
    found: set[Symbol] = set()
    indexing: set[tuple[Symbol, str, int]] = set()
    for arg in expr.args:
        part = known[arg]
        size += part.size
        found |= part.finds
        indexing |= part.indexing
        if arg.decision == expr.decision:
            reads += part.reads
            operations += part.operations
    if expr.generators:
        reads += _MANY
        indexing = {use for use in indexing if use[0] in expr.free}
    elif expr.op in _ACCESSES and expr.args[0].op is Op.NAME:
        reads, operations = _MANY if expr.type.dimensions else 1, 0
        name = expr.args[0].value.name
        indexing |= {(v, name, place) for place, arg in enumerate(expr.args) for v in arg.free}
    return Profile(size, reads, operations, frozenset(found), frozenset(indexing))


def _own_operations(expr: Expr) -> int:
    if expr.op in _CHAINS:
        return len(expr.args) - 1
    if expr.op in _FREE_OF_CHARGE or is_conversion(expr):
        return 0
    return _MANY if expr.generators else 1


def is_conversion(expr: Expr) -> bool:
    return expr.op is Op.CALL and expr.value in _CONVERSIONS


def is_worth_a_name(expr: Expr, made_of: Profile) -> bool:
    reads, operations = made_of.reads, made_of.operations
    if not operations or expr.type.dimensions or is_conversion(expr):
        return False
    if expr.decision:
        return reads >= 2 or operations >= 3
    if reads < 2 or (expr.op is Op.CALL and expr.value == "length"):
        return False
    if expr.free:
        # Guards and index arithmetic are short, and a name would need as many indices.
        return operations >= _MANY and (expr.type != BOOL or reads > 2 * _MANY)
    if expr.type == BOOL:
        return operations >= 3
    return operations >= 2 or expr.op is not Op.ADD
