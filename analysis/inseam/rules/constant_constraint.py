r"""A constraint is always true, or always false (warning).

One that is always true constrains nothing, and is often a slip such as `x[i] <= x[i]`. One that
is always false leaves the model with no solution. That includes a comparison of all pairs that
forgets to leave out `i = j`.

Before:

```eprime
find x, y : int(1..9)
such that
  x < y,
  x + y = y + x
```

After:

```eprime
find x, y : int(1..9)
such that
  x < y
```

The finding follows from the normal form and the variables' domains. Removing a constraint that
is always true is safe. A plain `true`, and a true statement about constants, are not reported.
"""

from collections.abc import Iterator
from itertools import combinations

from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.evaluation.loops import conjuncts
from inseam.rules.support.context import Context
from inseam.rules.support.reach import reach_of
from inseam.semantics.typed import Expr, Form, Op, Symbol
from inseam.terms.normal import NO_NAMES, Names


def check(context: Context) -> Iterator[Diagnostic]:
    for statement in context.model.of(Form.CONSTRAINT):
        context.checkpoint()
        for expr in _stated(statement.exprs[0]) if statement.clean else ():
            if expr.op is Op.IMPLIES and _has_dead_guard(context, expr):
                continue
            if expr.decision and context.table.evident(context.normal.term(expr)):
                message = "this is always true, so it constrains nothing"
                if context.prover.possible(context.facts(expr)):
                    yield _finding(message, expr, tuple(_removal(context, expr)))
            elif expr.decision or context.parent(expr) is None:
                yield from _falsehood(context, expr)


def _stated(expr: Expr) -> Iterator[Expr]:
    """The parts that must each hold, under `forAll`, `/\\` and constant guards."""
    if expr.op is Op.AND or expr.op is Op.FOR_ALL:
        for part in expr.args:
            yield from _stated(part)
    elif expr.op is Op.IMPLIES and not expr.args[0].decision:
        yield from _stated(expr.args[1])
    else:
        yield expr


def _is_false(context: Context, expr: Expr, names: Names = NO_NAMES) -> bool:
    return context.table.evident(context.table.negate(context.normal.term(expr, names)))


def _has_dead_guard(context: Context, implication: Expr) -> bool:
    """`dead-guard` reports that, and at the better place."""
    parts = conjuncts(implication.args[:1])
    return any(not part.decision and _is_false(context, part) for part in parts)


def _falsehood(context: Context, expr: Expr) -> Iterator[Diagnostic]:
    normal, prover = context.normal, context.prover
    if _is_false(context, expr):
        # An undefined operand has rules of its own.
        defined = all(normal.meaning(part).defined is True for part in expr.args)
        if defined and expr.op is not Op.INDEX and prover.possible(context.facts(expr)):
            condition = " if its guard is ever true" if context.places[expr].guards() else ""
            message = f"this is always false, so the model has no solution{condition}"
            yield _finding(message, expr, ())
        return
    symbols = [s for s in context.places[expr].bound() if s in expr.free] if expr.free else []
    for first, second in combinations(symbols, 2):
        if first.type == second.type and _fails_on_diagonal(context, expr, first, second):
            guard = f"{first.name} != {second.name}"
            fix = Fix(f"Add the guard `{guard}`", False, (context.guarded(expr, guard),))
            message = f"this is false at {first.name} = {second.name}, so the model has no solution"
            yield _finding(message, expr, (fix,))
            return


def _fails_on_diagonal(context: Context, expr: Expr, first: Symbol, second: Symbol) -> bool:
    """Whether it is false, though defined, where the two are equal, and the loops get there."""
    names = {second: context.normal.symbol(first)}
    if not _is_false(context, expr, names):
        return False
    if any(context.normal.meaning(part, names).defined is False for part in expr.args):
        return False
    reach = reach_of(context, expr)
    diagonal = reach.term(names)
    if diagonal is False:
        return False
    known = reach.ordinarily(reach.term())
    return context.prover.proves(diagonal, known) and context.prover.possible(known)


def _removal(context: Context, expr: Expr) -> Iterator[Fix]:
    """Of the constraint with the guards and quantifiers that hold nothing else."""
    parent = context.parent(expr)
    while parent is not None and parent.op is not Op.AND:
        # An undefined domain makes a `forAll` false.
        if any(context.normal.meaning(g.domain).defined is not True for g in parent.generators):
            return
        expr, parent = parent, context.parent(parent)
    edits = context.rewriter.remove_item(expr.outer, "," if parent is None else "/\\")
    yield Fix("Remove the constraint", True, tuple(edits))


def _finding(message: str, expr: Expr, fixes: tuple[Fix, ...]) -> Diagnostic:
    return Diagnostic("constant-constraint", Severity.WARNING, message, expr.span, fixes=fixes)
