r"""These constraints, or these literals of a list formula, cannot all hold (warning).

In a model, the check runs as you type, with no parameters, over the unconditional equalities,
disequalities, strict orders and `allDiff`. Indexing and operators count as functions, so equal
arguments give equal results, and distinct constants are unequal. On save it runs over the unrolled
instance, and `inseam solve` finds a core for any instance that has no solution.

Before:

```eprime
find x, y : int(1..3)
find m : matrix indexed by [int(1..3)] of int(0..9)
such that
  x = y,
  m[x] != m[y]
```

After:

```eprime
find x, y : int(1..3)
find m : matrix indexed by [int(1..3)] of int(0..9)
such that
  m[x] != m[y]
```

In a list formula, the message gives the chain of reasoning. The core is minimal: take out any one
literal and the others can hold.

Each fix removes one member. None is safe, since it gives the model solutions, and only you know
which member is the mistake.
"""

from collections.abc import Iterator
from typing import NamedTuple

from inseam.diagnostics import Diagnostic, Fix, Related, Severity
from inseam.proofs.equalities import minimal_conflict
from inseam.rules.support.context import Context
from inseam.semantics.typed import Expr, Form, Op
from inseam.terms.term import Term

_MOST_CORES = 5
_MOST_QUOTED = 4
_MOST_LINKED = 20


class _Member(NamedTuple):
    expr: Expr
    separator: str


def check(context: Context) -> Iterator[Diagnostic]:
    members = [
        member
        for statement in context.model.of(Form.CONSTRAINT)
        if statement.clean
        for member in _members(statement.exprs[0], ",")
        if isinstance(context.normal.term(member.expr), Term)
    ]
    for _ in range(_MOST_CORES):
        context.checkpoint()
        positions = minimal_conflict([context.normal.term(member.expr) for member in members])
        if positions is None:
            return
        core = [members[position] for position in positions]
        yield from (_finding(context, member, core) for member in core)
        members = [member for member in members if member not in core]


def _members(expr: Expr, separator: str) -> Iterator[_Member]:
    if expr.op is Op.AND:
        for operand in expr.args:
            yield from _members(operand, "/\\")
    else:
        yield _Member(expr, separator)


def _finding(context: Context, member: _Member, core: list[_Member]) -> Diagnostic:
    brief = context.rewriter.brief
    others = [other.expr.span for other in core[: _MOST_LINKED + 1] if other is not member]
    quoted = [f"`{brief(span)}`" for span in others[:_MOST_QUOTED]]
    if len(core) - 1 > len(quoted):
        quoted.append(f"{len(core) - 1 - len(quoted)} more")
    listed = " and ".join(filter(None, [", ".join(quoted[:-1]), *quoted[-1:]]))
    cause = f"contradicts {listed}" if others else "can never hold"
    removal = context.rewriter.remove_item(member.expr.outer, member.separator)
    return Diagnostic(
        "unsatisfiable-core",
        Severity.WARNING,
        f"the model has no solution, whatever its parameters: this {cause}",
        member.expr.span,
        tuple(Related(span, "part of the same contradiction") for span in others),
        (Fix(f"Remove `{brief(member.expr.span)}`", False, tuple(removal)),),
    )
