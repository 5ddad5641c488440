r"""A quantifier states each constraint more than once, for a tuple and its mirror image (warning).

The body is the same, up to the laws of the normal form, when some of the bound variables are
permuted, and the guard lets both tuples through. Ordering the variables states it once. This
covers `forAll`, `exists`, nested quantifiers, and comprehensions under `and` or `or`.

Before:

```eprime
given n : int(1..)
find queen : matrix indexed by [int(1..n)] of int(1..n)
such that
  forAll i, j : int(1..n) . (i != j) -> queen[i] + i != queen[j] + j
```

After:

```eprime
given n : int(1..)
find queen : matrix indexed by [int(1..n)] of int(1..n)
such that
  forAll i, j : int(1..n) . (i < j) -> queen[i] + i != queen[j] + j
```

The fix is safe: it is offered only with a proof that each dropped tuple has its mirror image
inside the domains and the guard. Tuples that equal their image are kept, unless the guard had
excluded them. A `sum`, an `allDiff` or anything else that counts repeats is never thinned out.

Savile Row drops exact duplicates after unrolling, so the gain may be in compile time alone.
"""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.rules.mirrors.guards import near_guards, order_text, strengthen
from inseam.rules.mirrors.symmetries import Order, Permutation, breaking_orders
from inseam.rules.support.blocks import Block, blocks
from inseam.rules.support.context import Context
from inseam.semantics.typed import Expr, Op
from inseam.source.spans import Span


def check(context: Context) -> Iterator[Diagnostic]:
    covered: set[Expr] = set()
    for expr in context.places:
        if expr in covered or (expr.op is Op.CALL and covered.issuperset(expr.args)):
            continue
        for block in blocks(context, expr):
            context.checkpoint()
            covered.update(block.binders)
            if orders := breaking_orders(context, block):
                yield _finding(context, block, orders)
                if block.whole:
                    break


def _finding(context: Context, block: Block, orders: list[Order]) -> Diagnostic:
    written, edits = strengthen(context, block, orders)
    guard = " /\\ ".join(map(order_text, written))
    repeated = "states the same constraint" if block.universal else "tries the same case"
    swaps = ", or ".join(_described(order.permutation) for order in orders)
    return Diagnostic(
        "weak-guard",
        Severity.WARNING,
        f"this {repeated} more than once: {swaps} changes nothing, so `{guard}` is enough",
        _span(block),
        fixes=(Fix(f"Require `{guard}`", True, tuple(edits)),),
    )


def _described(moves: Permutation) -> str:
    if any(moves[image] is not symbol for symbol, image in moves.items()):
        before, after = (", ".join(s.name for s in side) for side in (moves, moves.values()))
        return f"taking `{after}` for `{before}`"
    position = list(moves).index
    pairs = [(a, b) for a, b in moves.items() if position(a) < position(b)]
    return "swapping " + " and ".join(f"`{a.name}` with `{b.name}`" for a, b in pairs)


def _span(block: Block) -> Span:
    """The innermost quantifier's head, up to the end of its guard."""
    assert block.body is not None
    binder, near = block.binders[-1], near_guards(block)
    if block.body.expr is not binder.args[0]:
        return Span(near[0].expr.outer.start, near[-1].expr.outer.end)
    start = binder.generators[0].span.start if binder.op is Op.COMPREHENSION else binder.span.start
    ends = [binder.generators[-1].span.end, *[guard.expr.outer.end for guard in near]]
    return Span(start, max(ends))
