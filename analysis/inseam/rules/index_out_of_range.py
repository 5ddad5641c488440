r"""A matrix is indexed outside its index domain (warning).

That is no error in Essence Prime: the nearest Boolean expression around the access becomes
false, and the solver only says "no solution".

Before:

```eprime
given n : int(1..)
find x : matrix indexed by [int(1..n)] of int(1..n)
such that
  forAll i : int(1..n) . x[i] < x[i + 1]
```

After:

```eprime
given n : int(1..)
find x : matrix indexed by [int(1..n)] of int(1..n)
such that
  forAll i : int(1..n - 1) . x[i] < x[i + 1]
```

As you type, it is reported if the domains, the guards and `where` prove that it happens for all
parameters but tiny ones. The rule is silent for an index that is a decision, and for an access
that is only sometimes out of range under `exists`, `\/`, a negation or a count of Booleans, where
modellers rely on its being false, unless a plain loop variable is off by one. On save, and by
`compile`, `solve` and `count`, an access is reported that makes a constraint of the instance false.

The fixes narrow the range or add a guard. They are not safe, since they give the model solutions.
"""

from collections.abc import Iterator
from functools import partial

from inseam.diagnostics import Diagnostic, Related
from inseam.rules.support.context import Context
from inseam.rules.support.ranges import ends_of, spelt_out
from inseam.rules.support.reach import Reach, reach_of
from inseam.rules.support.rewriting import Level
from inseam.rules.undefined.report import undefined_finding
from inseam.rules.undefined.witness import find_witness
from inseam.semantics.typed import Expr, Op
from inseam.terms.normal import NO_NAMES, Names
from inseam.terms.term import Value


def check(context: Context) -> Iterator[Diagnostic]:
    for expr in context.places:
        if expr.op in (Op.INDEX, Op.SLICE):
            context.checkpoint()
            findings = (_dimension(context, expr, k) for k in range(len(expr.args) - 1))
            if finding := next(filter(None, findings), None):
                yield finding


def _inside(context: Context, access: Expr, dimension: int, names: Names) -> Value:
    normal = context.normal
    domain = normal.shapes.index_domain(normal.term(access.args[0], names), dimension)
    position = normal.term(access.args[dimension + 1], names)
    return (
        domain is None
        or normal.shapes.ranges_over(position, domain)
        or context.table.member(position, domain)
    )


def _dimension(context: Context, access: Expr, dimension: int) -> Diagnostic | None:
    matrix, position = access.args[0], access.args[dimension + 1]
    requirement = partial(_inside, context, access, dimension)
    if position.decision or position.op is Op.WHOLE or context.table.evident(requirement(NO_NAMES)):
        return None
    reach = reach_of(context, access)
    # Beside a matrix of a fixed size, a parameter is probably meant to be small.
    domain = context.normal.shapes.index_domain(context.normal.term(matrix), dimension)
    witness = find_witness(reach, position, requirement, domain or True)
    if witness is None:
        return None
    brief = context.rewriter.brief
    declared = _declared_index(matrix, dimension)
    bounds = (
        f"`{brief(declared.span)}`" if declared else f"the index domain of `{brief(matrix.span)}`"
    )
    return undefined_finding(
        "index-out-of-range",
        f"the index `{brief(position.span)}` is outside {bounds}",
        access,
        reach,
        witness,
        requirement,
        _guard(reach, position, declared) if declared else None,
        (Related(declared.span, "the index domain"),) if declared else (),
    )


def _declared_index(matrix: Expr, dimension: int) -> Expr | None:
    if matrix.op is not Op.NAME or matrix.value.domain is None:
        return None
    domain = spelt_out(matrix.value.domain)
    return domain.args[dimension] if domain.op is Op.MATRIX_DOMAIN else None


def _guard(reach: Reach, position: Expr, declared: Expr) -> str:
    """Only the bounds that can be passed."""
    context = reach.context
    code, term = context.rewriter.code, context.normal.term
    text = code(position).within(Level.SUM)
    parts = []
    for end, operator, order in zip(ends_of(declared) or (), (">=", "<="), (-1, 1), strict=False):
        holds = context.table.at_most(*(term(position), term(end))[::order])
        if not context.prover.proves(holds, [reach.term()]):
            parts.append(f"{text} {operator} {code(end).within(Level.SUM)}")
    return " /\\ ".join(parts) or f"{text} in {code(declared).text}"
