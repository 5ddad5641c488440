"""The bounds of a domain, as they are written."""

from inseam.rules.support.rewriting import Level, Rewriter
from inseam.semantics.typed import Expr, Op


def spelt_out(domain: Expr) -> Expr:
    """The domain that a name stands for."""
    while domain.op is Op.NAME and domain.value.value is not None:
        domain = domain.value.value
    return domain


def ends_of(domain: Expr | None) -> tuple[Expr, Expr] | None:
    """The lower and upper bound of a domain that is one closed range."""
    domain = spelt_out(domain) if domain else None
    if (
        domain is None
        or domain.op is not Op.INT_DOMAIN
        or [a.op for a in domain.args] != [Op.RANGE]
    ):
        return None
    lower, upper = domain.args[0].args
    return None if Op.OPEN in (lower.op, upper.op) else (lower, upper)


def shifted(rewriter: Rewriter, expr: Expr, amount: int) -> str:
    """The text for `expr + amount`, with a final literal taken into the amount."""
    if expr.op is Op.LITERAL:
        return str(expr.value + amount)
    text = rewriter.code(expr).within(Level.SUM)
    if expr.op is Op.ADD and expr.args[-1].op is Op.LITERAL:
        amount += expr.value[-1] * expr.args[-1].value
        text = rewriter.text[expr.span.start : expr.args[-2].outer.end]
    return f"{text} {'+' if amount > 0 else '-'} {abs(amount)}" if amount else text
