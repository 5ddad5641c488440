"""Moving the invariant terms of a quantifier's body to the front of the quantifier."""

from collections.abc import Iterator

from inseam.rules.invariants.extent import Extent
from inseam.rules.invariants.moves import (
    ADD_SUM,
    AND_EXISTS,
    AND_FORALL,
    Case,
    Move,
    Operand,
    links,
    signed_args,
    varies,
)
from inseam.rules.invariants.writing import (
    OPERATORS,
    as_operand,
    gathered,
    joined,
    negated,
    removal,
    total,
)
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Code, Level, room_for
from inseam.semantics.typed import Expr, Op
from inseam.source.spans import insertion


def move_outside(context: Context, quantifier: Expr, case: Case) -> Move | None:
    body = quantifier.args[0]
    if not varies(body, quantifier):
        return _drop_quantifier(context, quantifier, case)
    operands = list(_invariants(quantifier, case.operator, Operand(body)))
    if not operands:
        return None
    terms = [operand.expr for operand in operands]
    extent = Extent(context, quantifier, quantifier)
    if case.needs_defined and not extent.is_defined():
        return None
    if quantifier.op is Op.SUM_OVER and not extent.may_cross(terms):
        return None

    if case is ADD_SUM:
        moved = _times_size(context, extent, operands)
    else:
        moved = gathered(case.operator, [context.rewriter.written(term) for term in terms])
    conditional = case.needs_values and not extent.has_values()
    if conditional and case.operator is not Op.IMPLIES:
        moved = _if_any_values(extent, quantifier, moved)
    symbol, level = OPERATORS[case.operator]
    opening, closing = as_operand(case.operator, moved) + symbol, ""
    if conditional and case.operator is Op.IMPLIES:
        # exists i : D . A -> B  =  (D has values) /\ (A -> exists i : D . B)
        opening, closing, level = f"{extent.condition().text} /\\ ({opening}", ")", Level.AND
    if level > room_for(quantifier, context.parent(quantifier)):
        opening, closing = f"({opening}", f"{closing})"
    edits = [insertion(quantifier.span.start, opening), *removal(context, terms, terms)]
    edits += [insertion(quantifier.span.end, closing)] if closing else []
    return Move(case, "outside", terms, edits, not any(term.decision for term in terms))


def _invariants(quantifier: Expr, operator: Op, within: Operand) -> Iterator[Operand]:
    """The largest invariant operands of `operator` in an expression that varies."""
    expr = within.expr
    for operand in signed_args(expr, within.sign):
        arg = operand.expr
        is_antecedent = operator is expr.op is Op.IMPLIES and arg is expr.args[0]
        if not varies(arg, quantifier):
            if is_antecedent or expr.op is operator is not Op.IMPLIES:
                yield operand
        elif is_antecedent:
            # (G /\ A) -> B  =  A -> (G -> B)
            yield from _invariants(quantifier, Op.AND, operand)
        elif links(operator, expr, arg):
            yield from _invariants(quantifier, operator, operand)


def _times_size(context: Context, extent: Extent, operands: list[Operand]) -> Code:
    # sum i : D . A + B  =  |D| * A + sum i : D . B
    lead = max(sign for _, sign in operands)
    each = total((context.rewriter.written(expr), sign * lead) for expr, sign in operands)
    return joined(Op.MULTIPLY, [extent.size() if lead > 0 else negated(extent.size()), each])


def _if_any_values(extent: Extent, quantifier: Expr, term: Code) -> Code:
    """What the quantifier makes of a body that is just `term`."""
    operator = Op.IMPLIES if quantifier.op is Op.FOR_ALL else Op.AND
    return Code(f"({joined(operator, [extent.condition(), term]).text})")


def _drop_quantifier(context: Context, quantifier: Expr, case: Case) -> Move | None:
    """The whole body is invariant, so nothing is left to quantify."""
    body = quantifier.args[0]
    if case not in (AND_FORALL, AND_EXISTS, ADD_SUM) or not body.decision:
        return None
    extent = Extent(context, quantifier, quantifier)
    if not (extent.is_defined() and extent.may_cross([body])):
        return None
    code = context.rewriter.written(body)
    if case is ADD_SUM:
        code = _times_size(context, extent, [Operand(body)])
    elif not extent.has_values():
        code = _if_any_values(extent, quantifier, code)
    edit = context.rewriter.replace(quantifier, context.parent(quantifier), code)
    return Move(case, "outside", [body], [edit], minor=False)
