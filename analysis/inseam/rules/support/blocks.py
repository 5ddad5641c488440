r"""Nested quantifiers and their guards, read as one search for a tuple.

`exists` looks for a tuple that satisfies its body, and `forAll` for one that breaks it. Either
way the tuple must meet a list of conditions, however they are written: `g -> c`, `!g \/ c` and
`and([c | ..., g])` all look for a tuple where `g` is true and `c` is false.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from inseam.rules.support.context import Context
from inseam.semantics.typed import Expr, Op, Symbol
from inseam.terms.normal import NO_NAMES, Names
from inseam.terms.term import Value


class Condition(NamedTuple):
    expr: Expr
    truth: bool


@dataclass(frozen=True)
class Block:
    root: Expr  # a quantifier, or `and` or `or` of a comprehension
    universal: bool
    binders: tuple[Expr, ...] = ()  # the quantifiers and comprehensions, outermost first
    guards: tuple[Condition, ...] = ()  # the constant conditions
    claims: tuple[Condition, ...] = ()  # the conditions on decision variables
    body: Condition | None = None  # the innermost part; its conditions come last in both lists
    whole: bool = True  # false if this is one of several branches of the root's body

    @property
    def symbols(self) -> list[Symbol]:
        return [s for binder in self.binders for g in binder.generators for s in g.symbols]


def blocks(context: Context, root: Expr) -> Iterator[Block]:
    """The block that starts at `root`, if one does, and then those of its body's branches."""
    opened = _opened(root)
    if opened and root.decision:
        universal = opened[1]
        yield from _extend(context, Block(root, universal), Condition(root, not universal))


def holds(context: Context, conditions: tuple[Condition, ...], names: Names = NO_NAMES) -> Value:
    table = context.table
    return table.conjoin(
        [table.iff(context.normal.term(expr, names), truth) for expr, truth in conditions]
    )


def admitted(context: Context, block: Block, names: Names = NO_NAMES) -> Value:
    """The condition for a tuple to lie in the domains and pass the guards."""
    return context.table.conjoin(
        (in_domains(context, block, names), holds(context, block.guards, names))
    )


def in_domains(context: Context, block: Block, names: Names = NO_NAMES) -> Value:
    normal = context.normal
    return context.table.conjoin(
        context.table.member(
            names.get(symbol, normal.symbol(symbol)), normal.domain(generator.domain, names)
        )
        for binder in block.binders
        for generator in binder.generators
        for symbol in generator.symbols
    )


def _opened(expr: Expr) -> tuple[Expr, bool] | None:
    """What binds the variables of `expr`, and whether it is universal."""
    if expr.op in (Op.FOR_ALL, Op.EXISTS):
        return expr, expr.op is Op.FOR_ALL
    if expr.op is Op.CALL and expr.value in ("and", "or"):
        (matrix,) = expr.args
        # An index domain fixes the number of elements.
        if matrix.op is Op.COMPREHENSION and matrix.indexed_by is None:
            return matrix, expr.value == "and"
    return None


def _searched(context: Context, condition: Condition) -> Expr | None:
    """The binder of a condition that asks for some tuple, if its domains are always defined."""
    opened = _opened(condition.expr)
    if opened is None or opened[1] == condition.truth:
        return None
    defined = [context.normal.meaning(g.domain).defined for g in opened[0].generators]
    return opened[0] if context.prover.proves(context.table.conjoin(defined)) else None


def _extend(context: Context, block: Block, part: Condition) -> Iterator[Block]:
    if binder := _searched(context, part):
        guards = [c for guard in binder.args[1:] for c in _parts(Condition(guard, True), True)]
        block = replace(block, binders=(*block.binders, binder), guards=(*block.guards, *guards))
        part = Condition(binder.args[0], part.truth)
    elif not block.binders:
        return
    conditions = list(_parts(part, True))
    claims = [condition for condition in conditions if condition.expr.decision]
    guards = [condition for condition in conditions if not condition.expr.decision]
    if not claims:
        return
    *others, last = claims
    outer = replace(block, guards=(*block.guards, *guards), claims=(*block.claims, *others))
    if _searched(context, last):
        yield from _extend(context, outer, last)
        return
    yield replace(outer, claims=(*outer.claims, last), body=part)
    branches = list(_parts(last, False))
    for branch in branches if len(branches) > 1 else []:
        guarded = any(not condition.expr.decision for condition in _parts(branch, True))
        if branch.expr.decision and (guarded or _searched(context, branch)):
            yield from _extend(context, replace(outer, whole=False), branch)


def _parts(condition: Condition, all_needed: bool) -> Iterator[Condition]:
    """The conditions that make up `condition`, of which all are needed, or else any one."""
    expr, truth = condition
    if expr.op is Op.NOT:
        yield from _parts(Condition(expr.args[0], not truth), all_needed)
    elif expr.op is (Op.AND if truth == all_needed else Op.OR):
        for arg in expr.args:
            yield from _parts(Condition(arg, truth), all_needed)
    elif expr.op is Op.IMPLIES and truth != all_needed:
        yield from _parts(Condition(expr.args[0], not truth), all_needed)
        yield from _parts(Condition(expr.args[1], truth), all_needed)
    else:
        yield condition
