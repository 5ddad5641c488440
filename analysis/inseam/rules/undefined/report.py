"""The diagnostic for an undefined operation, with what follows from it and how to avoid it."""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Fix, Related, Severity, replacement
from inseam.rules.support.ranges import ends_of, shifted
from inseam.rules.support.reach import Reach
from inseam.rules.undefined.witness import Requirement, Witness
from inseam.semantics.typed import Expr, Op
from inseam.terms.normal import NO_NAMES

_MOST_NARROWING = 3


def undefined_finding(
    rule: str,
    fault: str,
    expr: Expr,
    reach: Reach,
    witness: Witness,
    requirement: Requirement,
    guard: str | None,
    related: tuple[Related, ...] = (),
) -> Diagnostic:
    """`guard` is the text of a condition under which `expr` is defined."""
    fixes = list(_narrowing(expr, reach, witness, requirement))
    if guard and witness.where:
        fixes += _guarding(expr, reach, guard)
    message = f"{' '.join(filter(None, [fault, witness.where]))}, so {_consequence(reach)}"
    return Diagnostic(rule, Severity.WARNING, message, expr.span, related, tuple(fixes))


def _consequence(reach: Reach) -> str:
    brief = reach.context.rewriter.brief
    if reach.nearest is None:
        return "the objective is undefined and the model has no solution"
    false = f"`{brief(reach.nearest.span)}` is false"
    if not reach.required:
        return f"{false} whatever the variables are"
    if reach.antecedent is not None:
        return f"{false} there, which rules out `{brief(reach.antecedent.span)}`"
    return f"{false} there and the model has no solution"


def _narrowing(
    expr: Expr, reach: Reach, witness: Witness, requirement: Requirement
) -> Iterator[Fix]:
    context, symbol = reach.context, witness.symbol
    ends = ends_of(symbol.domain) if symbol else None
    generators = [g for outer, _ in context.places[expr].enclosing() for g in outer.generators]
    generator = next((g for g in generators if g.symbols == (symbol,)), None)
    if symbol is None or ends is None or generator is None:
        return
    table, rewriter = context.table, context.rewriter
    end, sign = (ends[1], -1) if witness.at_upper_end else (ends[0], 1)
    for steps in range(1, _MOST_NARROWING + 1):
        bounds = table.add(context.normal.term(end), sign * steps), context.normal.symbol(symbol)
        inside = table.at_most(*bounds[::sign])
        known = [*reach.ordinarily(requirement(NO_NAMES)), inside]
        if context.prover.proves(requirement(NO_NAMES), known):
            texts = [
                shifted(rewriter, e, sign * steps) if e is end else rewriter.code(e).text
                for e in ends
            ]
            domain = f"int({texts[0]}..{texts[1]})"
            title = f"Narrow the range of `{symbol.name}` to `{domain}`"
            yield replacement(title, generator.domain.span, domain)
            return


def _guarding(expr: Expr, reach: Reach, guard: str) -> Iterator[Fix]:
    context, nearest, title = reach.context, reach.nearest, f"Add the guard `{guard}`"
    for outer, child in context.places[expr].enclosing() if expr is not nearest else ():
        if outer.op is Op.COMPREHENSION and child is outer.args[0] and outer.indexed_by is None:
            last = outer.args[-1].outer if outer.args[1:] else outer.generators[-1].span
            yield replacement(title, last._replace(start=last.end), f", {guard}")
            return
        if outer.generators:
            return
        if outer is nearest:
            break
    if nearest is not None:
        yield Fix(title, False, (context.guarded(nearest, guard),))
