r"""The divisor of `/` or `%` is zero (warning).

That is no error in Essence Prime: the nearest Boolean expression around the division becomes
false, and the solver only says "no solution".

Before:

```eprime
find x : int(1..100)
such that
  forAll d : int(0..5) . x % d = 0
```

After:

```eprime
find x : int(1..100)
such that
  forAll d : int(1..5) . x % d = 0
```

It is reported under the same conditions as `index-out-of-range`, and never for a divisor that is
a decision. The fixes narrow the range or add a guard. They are not safe, since they give the model
solutions.
"""

from collections.abc import Iterator
from functools import partial

from inseam.diagnostics import Diagnostic
from inseam.rules.support.context import Context
from inseam.rules.support.reach import reach_of
from inseam.rules.support.rewriting import Level
from inseam.rules.undefined.report import undefined_finding
from inseam.rules.undefined.witness import find_witness
from inseam.semantics.typed import Expr, Op
from inseam.terms.normal import NO_NAMES, Names
from inseam.terms.term import Value


def check(context: Context) -> Iterator[Diagnostic]:
    for expr in context.places:
        if expr.op not in (Op.DIVIDE, Op.MODULO) or expr.args[1].decision:
            continue
        context.checkpoint()
        divisor = expr.args[1]
        requirement = partial(_is_not_zero, context, divisor)
        if context.table.evident(requirement(NO_NAMES)):
            continue
        reach = reach_of(context, expr)
        if witness := find_witness(reach, divisor, requirement, reach.term()):
            fault = f"the divisor `{context.rewriter.brief(divisor.span)}` is zero"
            guard = f"{context.rewriter.code(divisor).within(Level.SUM)} != 0"
            yield undefined_finding(
                "division-by-zero", fault, expr, reach, witness, requirement, guard
            )


def _is_not_zero(context: Context, divisor: Expr, names: Names) -> Value:
    return context.table.negate(context.table.equal(context.normal.term(divisor, names), 0))
