r"""A term uses none of a quantifier's variables, so it can stand inside or outside (hint).

Outside is not always better. With k iterations, `A -> forAll` costs k constraints and no
auxiliary variable inside, and 2 constraints and one auxiliary variable outside. Which is faster
depends on the model and the solver; `inseam compare` measures it.

Before:

```eprime
find open : bool
find load : matrix indexed by [int(1..4)] of int(0..2)
such that
  forAll i : int(1..4) . !open -> load[i] = 0
```

After:

```eprime
find open : bool
find load : matrix indexed by [int(1..4)] of int(0..2)
such that
  !open -> forAll i : int(1..4) . load[i] = 0
```

Both directions are offered as code actions, in eight cases:

| Case | Outside | Inside |
|---|---|---|
| `and-forall` | `A /\ forAll i : D . B` | `forAll i : D . A /\ B` |
| `or-forall` | `A \/ forAll i : D . B` | `forAll i : D . A \/ B` |
| `implies-forall` | `A -> forAll i : D . B` | `forAll i : D . A -> B` |
| `and-exists` | `A /\ exists i : D . B` | `exists i : D . A /\ B` |
| `or-exists` | `A \/ exists i : D . B` | `exists i : D . A \/ B` |
| `implies-exists` | `A -> exists i : D . B` | `exists i : D . A -> B` |
| `add-sum` | `m * A + sum i : D . B`, where `D` has `m` values | `sum i : D . A + B` |
| `multiply-sum` | `A * sum i : D . B` | `sum i : D . A * B` |

The hint marks a term that stands inside. If the `invariants` setting prefers a side for the case,
it marks a term on the other side, and with `keep` it marks none. Constants get no hint, nor does a
quantifier that stands beside another of its kind.

The fixes are safe. Where an empty domain would change the meaning, the fix adds a condition such
as `n >= 1`, unless the model proves it. No move is offered if an undefined domain, or an undefined
term in an empty sum, could change the solutions.
"""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Fix, Refactoring, Related, Severity
from inseam.rules.invariants.inward import move_inside
from inseam.rules.invariants.moves import CASES, Move
from inseam.rules.invariants.outward import move_outside
from inseam.rules.support.context import Context
from inseam.semantics.typed import QUANTIFIERS, Expr, Op
from inseam.source.spans import Span

_RULE = "loop-invariant"
_KEYWORDS = {Op.FOR_ALL: "forAll", Op.EXISTS: "exists", Op.SUM_OVER: "sum"}


def check(context: Context) -> Iterator[Diagnostic | Refactoring]:
    for quantifier in [expr for expr in context.places if expr.op in QUANTIFIERS]:
        context.checkpoint()
        for case in CASES:
            if case.quantifier is quantifier.op:
                moves = [find(context, quantifier, case) for find in (move_outside, move_inside)]
                for move in filter(None, moves):
                    yield from _offers(context, quantifier, move)


def _offers(context: Context, quantifier: Expr, move: Move) -> Iterator[Diagnostic | Refactoring]:
    generator = quantifier.generators[0]
    head = Span(quantifier.span.start, generator.span.end)
    names = ", ".join(symbol.name for symbol in generator.symbols)
    loop = f"`{_KEYWORDS[quantifier.op]} {names}`"
    first, *others = sorted(move.terms, key=lambda term: not term.decision)
    subject = f"`{context.rewriter.brief(first.span)}`"
    more = f" and {len(others)} more" if others else ""
    fix = Fix(f"Move {subject}{more} {move.to} {loop}", True, tuple(move.edits))

    side = context.settings.invariants.get(move.case.name)
    if move.minor or move.to != (side or "outside"):
        for span in (head, *[term.span for term in move.terms]):
            yield Refactoring(_RULE, span, fix)
        return
    verdict = f"The settings prefer it {side}" if side else "It can stand outside"
    yield Diagnostic(
        _RULE,
        Severity.HINT,
        f"{subject} is the same in every iteration of {loop}. {verdict} ({move.case.name}). "
        f"With k iterations, {move.case.trade}; `inseam compare` measures the difference",
        first.span,
        (Related(head, "the quantifier"), *[Related(t.span, "moves with it") for t in others]),
        (fix,),
    )
