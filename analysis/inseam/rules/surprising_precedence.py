r"""An expression is grouped in a way that its author may not expect (warning).

| Written | Read as | Often meant |
|---|---|---|
| `c = a /\ b`, all Booleans | `(c = a) /\ b` | `c = (a /\ b)` |
| `sum i : D . m[i] = 3` | `sum i : D . (m[i] = 3)` | `(sum i : D . m[i]) = 3` |
| `-a ** b` | `-(a ** b)` | `(-a) ** b` |

A quantifier's body runs on to the next comma or closing bracket, so it also takes in a following
line, however that is indented. This is reported if the line is indented no deeper than the
quantifier and uses none of its variables.

Before:

```eprime
find a, b, c : bool
such that
  c = a /\ b
```

After:

```eprime
find a, b, c : bool
such that
  c = (a /\ b)
```

Both groupings are offered as fixes. The one that spells out the present meaning is safe.
"""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.rules.support.context import Context
from inseam.semantics.typed import BOOL, COMPARISONS, QUANTIFIERS, Expr, Op
from inseam.source.lines import line_start
from inseam.source.spans import Span, insertion

_CONNECTIVES = (Op.AND, Op.OR, Op.XOR)
_CHAINS = (*_CONNECTIVES, Op.IMPLIES, Op.IFF, Op.ADD)


def check(context: Context) -> Iterator[Diagnostic]:
    type_errors = [found.span for found in context.model.diagnostics if found.rule == "type-error"]
    for statement in context.model.statements:
        context.checkpoint()
        swallowed: set[Expr] = set()
        for expr in (part for root in statement.exprs for part in root.walk()):
            if not statement.clean:
                if expr.op is Op.SUM_OVER and any(map(expr.outer.contains, type_errors)):
                    yield from _compared_sum(context, expr)
            elif expr.op is Op.NEGATE:
                yield from _negated_power(context, expr)
            elif expr.op in _CONNECTIVES:
                yield from _boolean_equality(context, expr)
            elif expr.op in QUANTIFIERS:
                yield from _swallowed_line(context, expr, swallowed)


def _is_bare(expr: Expr) -> bool:
    return expr.outer == expr.span


def _finding(
    context: Context, at: Span, whole: Span, cause: str, read: Span, meant: Span, safe: bool = True
) -> Diagnostic:
    """`read` and `meant` are the parts of `whole` that each reading puts in brackets."""

    def bracketing(part: Span, is_safe: bool) -> Fix:
        pieces = (Span(whole.start, part.start), part, Span(part.end, whole.end))
        before, inside, after = (context.rewriter.brief(piece, 30) for piece in pieces)
        text = " ".join(filter(None, [before, f"({inside})", after])).replace("- (", "-(")
        edits = (insertion(part.start, "("), insertion(part.end, ")"))
        return Fix(f"Write `{text}`", is_safe, edits)

    fixes = (bracketing(meant, False), bracketing(read, safe))
    return Diagnostic("surprising-precedence", Severity.WARNING, cause, at, fixes=fixes)


def _negated_power(context: Context, expr: Expr) -> Iterator[Diagnostic]:
    (power,) = expr.args
    if power.op is Op.POWER and _is_bare(power):
        cause = "`**` binds more tightly than `-`, so the whole power is negated"
        meant = Span(expr.span.start, power.args[0].outer.end)
        yield _finding(context, expr.span, expr.span, cause, power.span, meant)


def _boolean_equality(context: Context, expr: Expr) -> Iterator[Diagnostic]:
    bare = [arg for arg in expr.args if arg.op in COMPARISONS and _is_bare(arg)]
    if len(bare) != 1 or any(
        arg.op in (*COMPARISONS, *QUANTIFIERS) for arg in expr.args if arg not in bare
    ):
        return
    (equality,) = bare
    left, right = equality.args
    if equality.op not in (Op.EQ, Op.NE) or any(a.type != BOOL for a in equality.args):
        return
    if equality is expr.args[0] and right.op is not Op.LITERAL:
        meant = Span(right.outer.start, expr.span.end)
    elif equality is expr.args[-1] and Op.LITERAL not in (left.op, right.op):
        meant = Span(expr.span.start, left.outer.end)
    else:
        return
    first, second = (context.rewriter.brief(side.outer) for side in equality.args)
    cause = f"a comparison binds most tightly here, so this compares only `{first}` with `{second}`"
    yield _finding(context, expr.span, expr.span, cause, equality.span, meant)


def _compared_sum(context: Context, expr: Expr) -> Iterator[Diagnostic]:
    """Where a number is allowed, such a sum counts, and that is what people mean by it."""
    body = first = expr.args[0]
    while first.op in _CHAINS and first.type == BOOL and _is_bare(first):
        first = first.args[0]
    if first.op not in COMPARISONS or not _is_bare(first):
        return
    if first.args[1].free.isdisjoint(expr.generators[0].symbols):
        cause = "the body of `sum` takes in the comparison, so this counts how often that holds"
        meant = Span(expr.span.start, first.args[0].outer.end)
        yield _finding(context, expr.span, expr.span, cause, body.span, meant, safe=False)


def _swallowed_line(context: Context, expr: Expr, reported: set[Expr]) -> Iterator[Diagnostic]:
    rewriter, body = context.rewriter, expr.args[0]

    def line(offset: int) -> int:
        return line_start(rewriter.text, offset)

    def depth(offset: int) -> int:
        return len(rewriter.indentation(offset).expandtabs())

    start = expr.span.start
    if line(expr.span.end) == line(start):
        return
    # With the body itself at the margin, the indentation says nothing.
    if line(body.outer.start) != line(start) and depth(body.outer.start) <= depth(start):
        return
    symbols = set(expr.generators[0].symbols)
    part = body
    while _is_bare(part) and (part.op in _CHAINS or part.op in QUANTIFIERS):
        symbols.update(symbol for generator in part.generators for symbol in generator.symbols)
        used = max((k for k, arg in enumerate(part.args) if arg.free & symbols), default=0)
        for earlier, later in zip(part.args[used:], part.args[used + 1 :], strict=False):
            begins = later.outer.start
            if line(begins) > line(earlier.outer.end) and depth(begins) <= depth(start):
                if later not in reported:
                    reported.add(later)
                    head = rewriter.brief(Span(start, expr.generators[0].span.end))
                    cause = f"despite its indentation, this is part of the body of `{head}`"
                    meant = Span(start, earlier.outer.end)
                    yield _finding(context, later.outer, expr.span, cause, body.span, meant)
                return
        part = part.args[-1]
