r"""A guard is never true, or a quantifier's domain is always empty (warning).

What it guards is then never stated, whatever the parameters are, and the model has more
solutions than was meant.

```eprime
given n : int(1..)
find x : matrix indexed by [int(1..n)] of int(1..n)
such that
  forAll i : int(1..n) . forAll j : int(1..i) . j > i -> x[i] != x[j]
```

The finding is proved from the domains, the guards around it and `where`. A guard with no bound
variable is taken for a switch, and is not reported. A range that counts down, such as `int(n..1)`,
is reported too, with a fix that turns it round. Otherwise only you know what was meant.
"""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Severity, replacement
from inseam.evaluation.loops import conjuncts
from inseam.rules.support.context import Context
from inseam.rules.support.ranges import ends_of
from inseam.rules.support.reach import reach_of
from inseam.semantics.typed import Expr, Op
from inseam.source.spans import Span
from inseam.terms.term import Term, Value, unquantified

_EFFECTS = {
    Op.FOR_ALL: "this `forAll` states nothing",
    Op.EXISTS: "this `exists` is always false",
    Op.SUM_OVER: "this `sum` is always 0",
    Op.COMPREHENSION: "this comprehension has no elements",
    Op.IMPLIES: "what it guards is never stated",
}


def check(context: Context) -> Iterator[Diagnostic]:
    for expr in context.places:
        if expr.op in _EFFECTS:
            context.checkpoint()
            yield from _empty_domains(context, expr)
            yield from _dead_guard(context, expr)


def _never(context: Context, condition: Value, place: Expr) -> bool:
    """What lies inside something dead is not reported again."""
    condition = context.table.conjoin(unquantified([condition]))
    if context.table.evident(condition):
        return False
    facts = unquantified(context.facts(place))
    prover = context.prover
    return prover.proves(context.table.negate(condition), facts) and prover.possible(facts)


def _empty_domains(context: Context, expr: Expr) -> Iterator[Diagnostic]:
    for generator in expr.generators:
        domain = generator.domain
        if _never(context, context.table.inhabited(context.normal.domain(domain)), domain):
            cause = f"`{context.rewriter.brief(domain.span)}` is always empty"
            yield _finding(cause, expr, domain.span)
        elif domain.op is Op.INT_DOMAIN and (ends := ends_of(domain)):
            yield from _counting_down(context, expr, domain, *ends)


def _counting_down(
    context: Context, expr: Expr, domain: Expr, first: Expr, last: Expr
) -> Iterator[Diagnostic]:
    """`int(n..1)` has a value only for tiny parameters."""
    if domain.free or last.op is not Op.LITERAL or last.value not in (0, 1):
        return
    empty = context.table.negate(context.table.inhabited(context.normal.domain(domain)))
    if not isinstance(empty, Term):
        return
    known = reach_of(context, expr).ordinarily(empty)
    if context.prover.proves(empty, known) and context.prover.possible(known):
        code, brief = context.rewriter.code, context.rewriter.brief
        upwards = f"int({code(last).text}..{code(first).text})"
        cause = f"a range cannot count down: `{brief(domain.span)}` is empty but for tiny values"
        fix = replacement(f"Write `{upwards}`", domain.span, upwards)
        yield _finding(cause, expr, domain.span)._replace(fixes=(fix,))


def _dead_guard(context: Context, expr: Expr) -> Iterator[Diagnostic]:
    written = {Op.IMPLIES: expr.args[:1], Op.EXISTS: expr.args, Op.COMPREHENSION: expr.args[1:]}
    guards = [part for part in conjuncts(written.get(expr.op, ())) if not part.decision]
    # Under a constant `->`, the antecedent is a case of some definition, and no guard.
    if not expr.decision or not any(guard.free for guard in guards):
        return
    condition = context.table.conjoin([context.normal.term(guard) for guard in guards])
    if _never(context, condition, guards[0]):
        span = Span(guards[0].outer.start, guards[-1].outer.end)
        yield _finding(f"`{context.rewriter.brief(span)}` is never true here", expr, span)


def _finding(cause: str, expr: Expr, span: Span) -> Diagnostic:
    return Diagnostic("dead-guard", Severity.WARNING, f"{cause}, so {_EFFECTS[expr.op]}", span)
