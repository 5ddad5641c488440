r"""A `given`, a `letting`, or a variable of `forAll` or `exists` is never used (hint).

It is often left over from an earlier version, or a sign that another name was typed in its place.

Before:

```eprime
letting size = 9
letting spare = 3
find x : int(1..size)
such that x > 2
```

After:

```eprime
letting size = 9
find x : int(1..size)
such that x > 2
```

Removing a `letting` is safe. A `given` has no fix, since parameter files set it.
"""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.rules.support.context import Context
from inseam.rules.support.uses import Uses
from inseam.semantics.typed import Form, Op, Symbol


def check(context: Context) -> Iterator[Diagnostic]:
    model = context.model
    uses = Uses(model, model.statements)
    # A later declaration of the same name is ignored only while the first one stands.
    repeated = any(not statement.symbols for statement in model.of(Form.GIVEN, Form.LETTING))
    for statement in model.of(Form.GIVEN, Form.LETTING):
        for symbol in statement.symbols if statement.clean else ():
            if symbol in uses or symbol.implicit:
                continue
            edit = context.rewriter.erase(statement.span)
            removable = statement.form is Form.LETTING and not repeated
            fix = Fix(f"Remove `{symbol.name}`", True, (edit,))
            yield _finding(symbol, (fix,) if removable else ())
    for expr in context.places:
        if expr.op in (Op.FOR_ALL, Op.EXISTS):
            symbols = expr.generators[0].symbols
            yield from (_finding(symbol, ()) for symbol in symbols if symbol not in uses)


def _finding(symbol: Symbol, fixes: tuple[Fix, ...]) -> Diagnostic:
    message = f"`{symbol.name}` is never used"
    return Diagnostic("unused-name", Severity.HINT, message, symbol.span, fixes=fixes, faded=True)
