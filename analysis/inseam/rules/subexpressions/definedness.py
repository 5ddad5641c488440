"""Keeping each use false where the expression that it replaces was undefined."""

from collections.abc import Iterator

from inseam.rules.subexpressions.bounds import index_domains
from inseam.rules.subexpressions.occurrences import Occurrence
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Level, room_for
from inseam.semantics.typed import BOOL, Expr, Op
from inseam.source.spans import Edit, insertion
from inseam.terms.term import Value


def must_be_defined(context: Context, occurrence: Occurrence) -> bool:
    """Whether no solution leaves it undefined, since a constraint or the objective would fail."""
    reached = _undefinedness_reaches(context, occurrence)
    return reached is not None and context.parent(reached) is None


def conditions_at_uses(context: Context, occurrences: list[Occurrence]) -> list[Edit] | None:
    """Add what definedness needs to each nearest Boolean. None if that cannot be written."""
    wanted: dict[Expr, dict[str, None]] = {}
    for occurrence in occurrences:
        context.checkpoint()
        defined = context.normal.meaning(occurrence.expr).defined
        if defined is True or context.prover.proves(defined, context.facts(occurrence.host)):
            continue
        boolean = _undefinedness_reaches(context, occurrence)
        conditions = {
            term: text
            for term, text in _conditions(context, occurrence.expr)
            if not context.table.evident(term)
        }
        if boolean is None or boolean.type != BOOL or not conditions:
            return None
        if not context.prover.proves(defined, conditions):
            return None
        wanted.setdefault(boolean, {}).update(dict.fromkeys(conditions.values()))
    edits = []
    # Where two Booleans start together, the outer one's text must come first.
    for boolean in sorted(wanted, key=lambda expr: -expr.span.end):
        prefix = "".join(f"{text} /\\ " for text in wanted[boolean])
        if room_for(boolean, context.parent(boolean)) >= Level.AND:
            edits.append(insertion(boolean.span.start, prefix))
        else:
            edits += [insertion(boolean.span.start, f"({prefix}"), insertion(boolean.span.end, ")")]
    return edits


def _undefinedness_reaches(context: Context, occurrence: Occurrence) -> Expr | None:
    """The nearest Boolean or else the whole objective. None if a loop or a catch is in the way."""
    reached = occurrence.host
    for reached, _ in context.places[occurrence.host].enclosing():
        if reached.generators or (reached.op is Op.CALL and reached.value == "catchUndef"):
            return None
        if reached.type == BOOL:
            break
    return reached


def _conditions(context: Context, expr: Expr) -> Iterator[tuple[Value, str]]:
    """Conditions that hold wherever `expr` is defined, each as a term and as text."""
    if expr.type == BOOL or expr.generators or (expr.op is Op.CALL and expr.value == "catchUndef"):
        return
    normal, table, rewriter = context.normal, context.table, context.rewriter

    def written(part: Expr) -> str:
        code = rewriter.code(part)
        return code._replace(text=rewriter.brief(part.span, len(code.text))).within(Level.SUM)

    for arg in expr.args:
        yield from _conditions(context, arg)
    if expr.op in (Op.DIVIDE, Op.MODULO):
        yield (
            table.negate(table.equal(normal.term(expr.args[1]), 0)),
            f"{written(expr.args[1])} != 0",
        )
    elif expr.op is Op.POWER:
        base, exponent = expr.args
        yield table.at_most(0, normal.term(exponent)), f"{written(exponent)} >= 0"
        both_zero = table.conjoin([table.equal(normal.term(arg), 0) for arg in expr.args])
        yield table.negate(both_zero), f"({written(base)} != 0 \\/ {written(exponent)} != 0)"
    elif expr.op in (Op.INDEX, Op.SLICE) and normal.meaning(expr).defined is not True:
        matrix, *positions = expr.args
        for dimension, position in enumerate(positions):
            domain = normal.shapes.index_domain(normal.term(matrix), dimension)
            if domain is not None and position.op is not Op.WHOLE and not position.type.is_domain:
                text = f"{written(position)} in {written(index_domains(matrix)[dimension])}"
                yield table.member(normal.term(position), domain), text
