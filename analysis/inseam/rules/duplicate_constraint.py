r"""A constraint repeats an earlier one (warning).

The two may be written differently: operands may be swapped, negations moved, terms carried
across a comparison, or bound variables renamed. The repeat adds nothing, and often stands where
another constraint was meant. A repeated operand of `/\` is reported too.

Before:

```eprime
find x, y : int(1..9)
such that
  x < y,
  !(y <= x)
```

After:

```eprime
find x, y : int(1..9)
such that
  x < y
```

The fix is safe. Constraints that are undefined in different places are not repeats.
"""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Fix, Related, Severity
from inseam.rules.support.context import Context
from inseam.semantics.typed import Expr, Form, Op
from inseam.source.spans import Span
from inseam.terms.term import Term, Value, conjuncts

_Seen = dict[Value, Span]


def check(context: Context) -> Iterator[Diagnostic]:
    stated: _Seen = {}
    for statement in context.model.of(Form.CONSTRAINT):
        context.checkpoint()
        if statement.clean:
            yield from _conjunct(context, statement.exprs[0], ",", stated)


def _conjunct(context: Context, expr: Expr, separator: str, seen: _Seen) -> Iterator[Diagnostic]:
    """Check `expr` against the constraints that hold beside it, and add it to them."""
    term = context.normal.term(expr)
    parts = conjuncts(term) if isinstance(term, Term) and expr.decision else ()
    if parts and all(part in seen for part in parts):
        yield _finding(context, expr, separator, sorted({seen[part] for part in parts}))
        return
    yield from _inside(context, expr, seen)
    for part in parts:
        seen.setdefault(part, expr.span)


def _inside(context: Context, expr: Expr, seen: _Seen) -> Iterator[Diagnostic]:
    for child in expr.children():
        if expr.op is Op.AND:
            yield from _conjunct(context, child, "/\\", seen)
        elif child.decision:
            yield from _inside(context, child, {})


def _finding(context: Context, expr: Expr, separator: str, earlier: list[Span]) -> Diagnostic:
    edits = context.rewriter.remove_item(expr.outer, separator)
    return Diagnostic(
        "duplicate-constraint",
        Severity.WARNING,
        f"this constraint is already stated, as `{context.rewriter.brief(earlier[0])}`",
        expr.span,
        tuple(Related(span, "first stated here") for span in earlier),
        (Fix("Remove the duplicate", True, tuple(edits)),),
        faded=True,
    )
