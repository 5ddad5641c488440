"""The constraints of the source that all the others imply on an instance."""

from collections.abc import Iterator
from dataclasses import replace

from pysdd.sdd import SddNode

from inseam.compile.flat import Constraint, Kind
from inseam.compile.flatten import reify
from inseam.compile.options import Options
from inseam.compile.pipeline import unrolled
from inseam.compile.unroll import GroundModel
from inseam.sdd.instance import Translation
from inseam.sdd.orders import combine
from inseam.sdd.result import OnProgress, Request
from inseam.semantics.typed import Form
from inseam.source.spans import Span
from inseam.terms.term import AND, GLOBAL, Term, Value

Statements = list[tuple[Span, list[SddNode]]]


def implied_constraints(
    model_text: str,
    parameter_text: str | None,
    options: Options,
    request: Request,
    on_progress: OnProgress | None,
) -> Iterator[Span]:
    """In the order of the source. Raises CompileError and TooManyValues."""
    # Flattening would narrow domains and drop duplicates, and so hide which statement did it.
    with unrolled(model_text, parameter_text, replace(options, invariants={})) as (found, ground):
        ground.constraints[:] = [
            (part, origin) for value, origin in ground.constraints for part in _split(ground, value)
        ]
        for literal, origin in reify(ground):
            if literal != 1:
                clause = (literal,) if literal else ()
                ground.flat.constraints.append(Constraint(Kind.CLAUSE, (clause,), None, origin))
    translation = Translation(ground.flat, on_progress)
    diagram = translation.diagram
    stated: dict[Span, list[SddNode]] = {
        each.span: [] for each in found.model.statements if each.form is Form.CONSTRAINT
    }
    given = translation.domains()
    for constraint, part in zip(ground.flat.constraints, translation.requirements(), strict=True):
        if constraint.result is None:
            stated.get(constraint.origin.site.statement, given).append(part)

    def conjoined(parts: list[SddNode]) -> SddNode:
        return combine(diagram, parts, True, request.order, request.seed)

    def among(statements: Statements, others: SddNode) -> Iterator[Span]:
        """Halving conjoins each part a logarithmic number of times."""
        if len(statements) == 1:
            span, parts = statements[0]
            if all(diagram.conjoin(others, part) == others for part in parts):
                yield span
            diagram.advance()
            return
        halves = statements[: len(statements) // 2], statements[len(statements) // 2 :]
        for half, rest in (halves, halves[::-1]):
            yield from among(half, conjoined([others, *[p for _, parts in rest for p in parts]]))

    if stated:
        diagram.begin("implying", len(stated))
        yield from among(list(stated.items()), conjoined(given))


def _split(ground: GroundModel, value: Value) -> Iterator[Value]:
    """Small parts leave the apply order something to choose."""
    if isinstance(value, Term) and value.op is GLOBAL:
        yield from _split(ground, ground.globals.decomposed(value))
    elif isinstance(value, Term) and value.op is AND:
        for part in value.args:
            yield from _split(ground, part)
    else:
        yield value
