"""Contradictions that congruence closure finds in an unrolled instance."""

from inseam.compile.flat import Origin
from inseam.compile.unroll import GroundModel
from inseam.proofs.equalities import minimal_conflict


def ground_conflict(ground: GroundModel) -> list[Origin] | None:
    """Ground constraints that cannot all hold. Flattening leaves the terms fit for this."""
    core = minimal_conflict([value for value, _ in ground.constraints])
    return None if core is None else [ground.constraints[position][1] for position in core]
