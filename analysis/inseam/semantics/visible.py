"""What the text shows of a domain or a matrix, with nothing evaluated."""

from collections.abc import Mapping
from typing import NamedTuple

from inseam.semantics.typed import BOOL, Expr, Op, Role, Type

BELOW, ABOVE = 1, 2
BOTH_ENDS = BELOW | ABOVE


class Signature(NamedTuple):
    """All that checking a statement may know about a declared name."""

    role: Role
    type: Type
    implicit: bool = False
    broken: bool = False  # its declaration did not parse
    open_ends: int = 0
    indexed_by_bool: bool = False


Signatures = Mapping[str, Signature]


def open_ends(domain: Expr, signatures: Signatures) -> int:
    """The ends at which the domain, or some part of a matrix domain, goes on for ever."""
    op = domain.op
    if op is Op.ALL_INTEGERS:
        return BOTH_ENDS
    if op is Op.RANGE:
        lower, upper = domain.args
        return BELOW * (lower.op is Op.OPEN) | ABOVE * (upper.op is Op.OPEN)
    if not domain.type.is_domain or op is Op.CALL:
        return 0
    if op is Op.NAME:
        return signatures[domain.value.name].open_ends
    parts = [open_ends(part, signatures) for part in domain.args]
    ends = parts[0] if parts else 0
    for part in parts[1:]:
        if op is Op.INTERSECT:
            ends &= part
        elif op is Op.DIFFERENCE:
            ends &= ~part
        else:
            ends |= part
    return ends


def indexed_by_bool(matrix: Expr, signatures: Signatures) -> bool:
    """Savile Row remembers a Boolean index domain for literals alone."""
    if matrix.op is Op.NAME:
        signature = signatures.get(matrix.value.name)
        return signature is not None and signature.indexed_by_bool
    return matrix.indexed_by is not None and matrix.indexed_by.type.base == BOOL.base


def domain_size(domain: Expr) -> int | None:
    """The size of a domain that is written with numbers alone."""
    if domain.op is Op.BOOL_DOMAIN:
        return 2
    if domain.op is not Op.INT_DOMAIN:
        return None
    ranges = []
    for item in domain.args:
        lower, upper = item.args if item.op is Op.RANGE else (item, item)
        if lower.op is not Op.LITERAL or upper.op is not Op.LITERAL:
            return None
        ranges.append((lower.value, upper.value))
    size = uncounted = 0
    for first, last in sorted(ranges):
        size += max(0, last + 1 - max(first, uncounted))
        uncounted = max(uncounted, last + 1)
    return size


def literal_length(matrix: Expr) -> int | None:
    if matrix.op is Op.DATA:
        return len(matrix.value)
    return len(matrix.args) if matrix.op is Op.MATRIX else None
