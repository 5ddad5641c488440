"""Finding what is illegal in a constraint without unrolling it.

Only parts that use no variable of an enclosing quantifier can be judged, and only those that can
be illegal at all are evaluated.
"""

from collections.abc import Iterator

from inseam.evaluation import global_constraints, matrices, runtime
from inseam.evaluation.errors import UNDEFINED, BudgetExceeded, EvaluationError, Unavailable
from inseam.evaluation.evaluator import Evaluator
from inseam.semantics.typed import Expr, Op, Role

_INCONCLUSIVE = (*UNDEFINED, BudgetExceeded, Unavailable)
_PLAIN = (Op.LITERAL, Op.NAME)
_GROWING = frozenset({Op.ADD, Op.MULTIPLY, Op.SUM_OVER})
_GROWING_CALLS = ("factorial", "product")
# Where an expression has no value its parts are tried, but not at every level of a deep tree.
_MOST_ATTEMPTS = 4


def illegal_parts(
    evaluator: Evaluator, root: Expr
) -> Iterator[tuple[tuple[Expr, ...], EvaluationError]]:
    """Each error, after the parts of `root` whose values led to it."""
    pending = [(root, 0)]
    while pending:
        expr, attempts = pending.pop()
        try:
            _check_structure(evaluator, expr)
            if attempts < _MOST_ATTEMPTS and _may_be_too_large(evaluator, expr):
                attempts += 1
                evaluator.value(expr)
                continue
        except _INCONCLUSIVE:
            pass
        except EvaluationError as fault:
            yield _inputs(expr), fault
            continue
        pending += [(child, attempts) for child in expr.children()[::-1] if child.op not in _PLAIN]


def _inputs(expr: Expr) -> tuple[Expr, ...]:
    if expr.op in (Op.INDEX, Op.SLICE):
        return expr.args[:1]
    if expr.op in (Op.FOR_ALL, Op.EXISTS):
        return (expr.generators[0].domain,)
    return (expr,)


def _may_be_too_large(evaluator: Evaluator, expr: Expr) -> bool:
    if expr.decision or expr.free:
        return False
    if expr.op in _GROWING:
        return evaluator.program.facts.may_overflow(expr)
    return expr.op is Op.POWER or (expr.op is Op.CALL and expr.value in _GROWING_CALLS)


def _check_structure(evaluator: Evaluator, expr: Expr) -> None:
    budget = evaluator.program.budget
    for _, domain, _ in expr.generators:
        if not domain.free and not _is_plainly_finite(domain):
            runtime.finite(evaluator.value(domain), expr, domain)
    if expr.op in (Op.INDEX, Op.SLICE):
        _check_regular(evaluator, expr)
    elif expr.free:
        return
    elif expr.op is Op.CALL and expr.value in global_constraints.CHECKED:
        shapes = [evaluator.shape(argument) for argument in expr.args]
        global_constraints.check_arguments(expr, shapes, budget)
    elif expr.indexed_by is not None and (
        expr.op is Op.COMPREHENSION or not _is_plainly_finite(expr.indexed_by)
    ):
        evaluator.shape(expr)


def _is_plainly_finite(domain: Expr) -> bool:
    return domain.op is Op.INT_DOMAIN and all(
        item.op is Op.RANGE and all(bound.op is not Op.OPEN for bound in item.args)
        for item in domain.args
    )


def _check_regular(evaluator: Evaluator, access: Expr) -> None:
    matrix, *positions = access.args
    depth = matrix.type.dimensions
    if depth < 2 or matrix.free or not any(position.decision for position in positions):
        return
    if matrix.op is Op.NAME and matrix.value.role is Role.FIND:
        return
    if not matrices.is_regular(evaluator.shape(matrix), depth, evaluator.program.budget, matrix):
        raise EvaluationError(
            "the rows of this matrix have different index domains, so its indices must be constant",
            access.span,
        )
