"""One place where a repeated expression stands: a whole node, or some operands of a chain."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from inseam.rules.support.rewriting import Code, Level, Rewriter
from inseam.semantics.typed import Expr, Op, Symbol
from inseam.source.spans import Edit, Span

_SIGNS = {
    Op.ADD: ("+", Level.SUM),
    Op.MULTIPLY: ("*", Level.PRODUCT),
    Op.AND: ("/\\", Level.AND),
    Op.OR: ("\\/", Level.OR),
}
CHAINS = frozenset(_SIGNS)


class Operand(NamedTuple):
    expr: Expr
    sign: int  # -1 if it is subtracted


def operands_of(chain: Expr, sign: int = 1) -> list[Operand]:
    """Brackets around an operand with the same operator are looked through."""
    signs = chain.value if chain.op is Op.ADD else [1] * len(chain.args)
    operands = []
    for arg, own in zip(chain.args, signs, strict=True):
        nested = arg.op is chain.op
        operands += operands_of(arg, sign * own) if nested else [Operand(arg, sign * own)]
    return operands


@dataclass(eq=False, slots=True)
class Occurrence:
    """For a part of a chain, `host` is the chain and `expr` a node that is made up for the part."""

    expr: Expr
    host: Expr
    variables: tuple[Symbol, ...] = ()  # its free bound variables, in the order of the repeat
    negated: bool = False

    @property
    def is_part(self) -> bool:
        return self.expr is not self.host

    @property
    def pieces(self) -> tuple[Expr, ...]:
        return self.expr.args if self.is_part else (self.expr,)

    def code(self, rewriter: Rewriter) -> Code:
        if self.is_part:
            return _joined(rewriter, self.expr.op, operands_of(self.expr))
        return rewriter.code(self.expr)

    def replace(self, rewriter: Rewriter, parent: Expr | None, code: Code) -> list[Edit]:
        """`parent` is that of the host."""
        if not self.is_part:
            return [rewriter.replace(self.expr, parent, code)]
        own = operands_of(self.expr)
        kept = next(operand.expr for operand in own if operand.sign > 0)
        dropped = set(self.pieces) - {kept}
        args = self.host.args
        if any(arg.op is self.host.op for arg in args):
            rest = [operand for operand in operands_of(self.host) if operand.expr not in dropped]
            joined = _joined(rewriter, self.host.op, rest, {kept: code})
            return [rewriter.replace(self.host, parent, joined)]
        edits = [rewriter.overwrite(kept.outer, code.text)]
        for before, arg in pairwise(args):
            if arg in dropped:
                edits.append(rewriter.overwrite(Span(before.outer.end, arg.outer.end), ""))
        return edits


def part_of(chain: Expr, operands: list[Operand]) -> Occurrence:
    """Operands that are all subtracted count as their sum."""
    args = tuple(operand.expr for operand in operands)
    flip = max(operand.sign for operand in operands)
    span = Span(args[0].outer.start, args[-1].outer.end)
    part = Expr(chain.op, args, chain.type, span, span, any(arg.decision for arg in args))
    part.free = frozenset().union(*[arg.free for arg in args])
    part.value = tuple(operand.sign * flip for operand in operands)
    return Occurrence(part, chain)


def _joined(
    rewriter: Rewriter, op: Op, operands: list[Operand], instead: dict[Expr, Code] | None = None
) -> Code:
    symbol, level = _SIGNS[op]
    texts: list[str] = []
    for expr, sign in operands:
        code = (instead or {}).get(expr) or rewriter.written(expr)
        if texts:
            texts.append(f"{symbol if sign > 0 else '-'} {code.within(level - 1)}")
        else:
            # A minus sign binds more tightly than `/`, which rounds down.
            texts.append(code.within(level) if sign > 0 else f"-{code.within(Level.POWER)}")
    return Code(" ".join(texts), level)
