r"""A `find` occurs in no constraint and not in the objective (warning).

Each solution is then repeated for each of its values, and the value that is printed means
nothing. Usually a constraint is missing.

```eprime
find x, y : int(1..9)
such that x > 2
```

A model with no constraint yet, or none but `true`, is not reported. There is no fix, since only you
know whether a constraint is missing or the variable is spare.
"""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Severity
from inseam.rules.support.context import Context
from inseam.rules.support.uses import Uses
from inseam.semantics.typed import Form, Op, Symbol
from inseam.terms.term import INTERVAL, MATRIX_DOMAIN


def check(context: Context) -> Iterator[Diagnostic]:
    model = context.model
    stated = model.of(Form.CONSTRAINT, Form.MINIMISING, Form.MAXIMISING)
    if all(statement.exprs[0].op is Op.LITERAL for statement in stated):
        return
    uses = Uses(model, [*stated, *[each for each in model.statements if not each.clean]])
    for statement in model.of(Form.FIND):
        for symbol in statement.symbols:
            if symbol not in uses and _has_choices(context, symbol):
                message = (
                    f"no constraint mentions `{symbol.name}`, "
                    "so each solution is repeated for each of its values"
                )
                yield Diagnostic("unconstrained-variable", Severity.WARNING, message, symbol.span)


def _has_choices(context: Context, symbol: Symbol) -> bool:
    assert symbol.domain is not None
    domain = context.normal.domain(symbol.domain)
    base = domain.args[-1] if domain.op is MATRIX_DOMAIN else domain
    return base.op is not INTERVAL or not context.table.evident(
        context.table.at_most(*base.args[::-1])
    )
