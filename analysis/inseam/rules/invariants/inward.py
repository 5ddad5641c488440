"""Moving the terms that stand beside a quantifier to the front of its body."""

from collections.abc import Iterator
from itertools import combinations, groupby

from inseam.rules.invariants.extent import Extent
from inseam.rules.invariants.moves import ADD_SUM, Case, Move, Operand, links, signed_args, varies
from inseam.rules.invariants.writing import (
    OPERATORS,
    as_operand,
    gathered,
    joined,
    removal,
    renamed,
    room_beside,
    total,
)
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Code, Level
from inseam.semantics.typed import QUANTIFIERS, Expr, Op
from inseam.source.spans import Edit, insertion

# Each subset of a product's constant factors is compared with the size of the domain.
_MOST_CONSTANT_FACTORS = 6


def move_inside(context: Context, quantifier: Expr, case: Case) -> Move | None:
    if not varies(quantifier.args[0], quantifier):
        return None
    operands, top = _neighbours(context, quantifier, case.operator)
    if not operands:
        return None
    extent = Extent(context, quantifier, quantifier)
    if case is ADD_SUM:
        return _summands_inside(context, quantifier, extent, operands)
    terms = [expr for expr, _ in operands]
    if case.needs_values:
        terms = [term for term in terms if not _is_remnant(extent, case, term)]
    # Merging two loops of one kind multiplies their iterations, so it is never recommended.
    chief = [
        term
        for term in terms
        if (term.decision or case.operator is Op.MULTIPLY)
        and (term.op is not quantifier.op or case.operator is Op.IMPLIES)
    ]
    minor = not any(term.decision for term in chief)
    if minor:
        # Constant guards move too, so the proofs cannot rely on them.
        extent = Extent(context, quantifier, top)
    else:
        terms = chief
    if not terms or (case.needs_defined and not extent.is_defined()):
        return None
    if quantifier.op is Op.SUM_OVER and not extent.may_cross(terms):
        return None
    return Move(case, "inside", terms, _edits(context, quantifier, case, extent, terms), minor)


def _neighbours(context: Context, quantifier: Expr, operator: Op) -> tuple[list[Operand], Expr]:
    """The other operands of `operator`, signed as the quantifier sees them, and their root."""
    found: list[Operand] = []
    top, sign = quantifier, 1
    for parent, child in context.places[quantifier].enclosing():
        if not links(operator, parent, child):
            break
        top = parent
        if parent.op is operator:
            sign *= signed_args(parent)[parent.args.index(child)].sign
            found += [each for each in signed_args(parent, sign) if each.expr is not child]
    return sorted(found, key=lambda operand: operand.expr.span), top


def _edits(
    context: Context, quantifier: Expr, case: Case, extent: Extent, terms: list[Expr]
) -> list[Edit]:
    codes: list[Code] = []
    gone: list[Expr] = []
    copied: list[Expr] = []
    carried: list[Expr] = []
    for term in terms:
        parts = _under_condition(extent, case, term)
        stays = case.needs_values and not parts and not extent.has_values()
        (copied if stays else gone).append(term)
        parts = parts or (term,)
        carried += parts
        codes.append(joined(Op.AND, [renamed(context, part, quantifier) for part in parts]))
    edits = removal(context, gone, carried)
    for run in _runs(context, copied):
        edits += _leave_remnant(context, extent, case, run)
    return edits + _prefix(context, quantifier, case.operator, gathered(case.operator, codes))


def _prefix(context: Context, quantifier: Expr, operator: Op, code: Code) -> list[Edit]:
    body = quantifier.args[0]
    edits = [insertion(body.outer.start, as_operand(operator, code) + OPERATORS[operator][0])]
    if body.op in QUANTIFIERS:
        return edits
    room = room_beside(operator, context.rewriter.written(body))
    return edits + context.rewriter.bracket(body, room)


def _under_condition(extent: Extent, case: Case, term: Expr) -> tuple[Expr, ...]:
    """The rest of a term that opens by testing for values, which is needless in the body."""
    shapes = {"and-forall": Op.IMPLIES, "or-exists": Op.AND}
    tests = term.op is shapes.get(case.name) and extent.is_condition(term.args[0])
    return term.args[1:] if tests else ()


def _runs(context: Context, terms: list[Expr]) -> Iterator[list[Expr]]:
    """The terms, with neighbours in one chain together."""
    for chain in filter(None, dict.fromkeys(map(context.parent, terms))):
        yield from (list(run) for among, run in groupby(chain.args, terms.__contains__) if among)


def _leave_remnant(context: Context, extent: Extent, case: Case, run: list[Expr]) -> list[Edit]:
    """Keep a copy of the terms in place, which counts only if the domain is empty."""
    is_disjunct = case.operator is Op.OR
    opening = extent.condition(empty=is_disjunct).text
    opening += OPERATORS[Op.AND if is_disjunct else Op.OR][0]
    closing = ")"
    if len(run) > 1 or (is_disjunct and context.rewriter.written(run[0]).level > Level.AND):
        opening, closing = f"{opening}(", "))"
    return [insertion(run[0].outer.start, f"({opening}"), insertion(run[-1].outer.end, closing)]


def _is_remnant(extent: Extent, case: Case, term: Expr) -> bool:
    is_disjunct = case.operator is Op.OR
    return term.op is (Op.AND if is_disjunct else Op.OR) and any(
        extent.is_condition(arg, empty=is_disjunct) or _is_remnant(extent, case, arg)
        for arg in term.args
    )


def _summands_inside(
    context: Context, quantifier: Expr, extent: Extent, operands: list[Operand]
) -> Move | None:
    # |D| * A + sum i : D . B  =  sum i : D . A + B
    terms: list[Expr] = []
    carried: list[Expr] = []
    shares: list[tuple[Code, int]] = []
    for term, sign in operands:
        factors, own_sign = next(_shares(context, extent, term), ([], 0))
        if factors and extent.may_cross(factors):
            terms.append(term)
            carried += factors
            codes = [renamed(context, factor, quantifier) for factor in factors]
            shares.append((joined(Op.MULTIPLY, codes), sign * own_sign))
    if not terms:
        return None
    edits = removal(context, terms, carried) + _prefix(context, quantifier, Op.ADD, total(shares))
    return Move(ADD_SUM, "inside", terms, edits, not any(term.decision for term in terms))


def _shares(context: Context, extent: Extent, term: Expr) -> Iterator[tuple[list[Expr], int]]:
    """Each way to read `term` as the number of iterations times other factors and a sign."""
    normal, table = context.normal, context.table
    factors, sign = _factors(term)
    constants = [factor for factor in factors if not factor.decision][:_MOST_CONSTANT_FACTORS]
    for count in range(1, len(factors)):
        for chosen in combinations(constants, count):
            meanings = [normal.meaning(factor) for factor in chosen]
            if extent.is_size(table.multiply([value for value, _ in meanings])) and extent.proves(
                table.conjoin([defined for _, defined in meanings])
            ):
                yield [factor for factor in factors if factor not in chosen], sign


def _factors(term: Expr) -> tuple[list[Expr], int]:
    if term.op not in (Op.MULTIPLY, Op.NEGATE):
        return [term], 1
    factors, sign = [], -1 if term.op is Op.NEGATE else 1
    for inner, inner_sign in map(_factors, term.args):
        factors += inner
        sign *= inner_sign
    return factors, sign
