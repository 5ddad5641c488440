"""Joining operands into text, and cutting them out of it."""

from collections.abc import Iterable, Sequence

from inseam.rules.invariants.moves import signed_args
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Code, Level
from inseam.semantics.typed import Expr, Op
from inseam.source.spans import Edit, Span, apply_edits

OPERATORS = {
    Op.AND: (" /\\ ", Level.AND),
    Op.OR: (" \\/ ", Level.OR),
    Op.IMPLIES: (" -> ", Level.IMPLIES),
    Op.ADD: (" + ", Level.SUM),
    Op.MULTIPLY: (" * ", Level.PRODUCT),
}


def room_beside(operator: Op, code: Code) -> int:
    """The loosest level at which `code` may stand as an operand of `operator`."""
    # Implications do not chain, and a * (b / c) is not a * b / c.
    divides = operator is Op.MULTIPLY and ("/" in code.text or "%" in code.text)
    return OPERATORS[operator][1] - (operator is Op.IMPLIES or divides)


def as_operand(operator: Op, code: Code) -> str:
    return code.within(room_beside(operator, code))


def joined(operator: Op, codes: Sequence[Code]) -> Code:
    if len(codes) == 1:
        return codes[0]
    symbol, level = OPERATORS[operator]
    return Code(symbol.join(as_operand(operator, code) for code in codes), level)


def gathered(operator: Op, codes: Sequence[Code]) -> Code:
    """One operand that does the work of several: A -> (B -> C) is A /\\ B -> C."""
    return joined(Op.AND if operator is Op.IMPLIES else operator, codes)


def negated(code: Code) -> Code:
    return Code(f"-{code.within(Level.POWER)}", Level.NEGATE)


def total(terms: Iterable[tuple[Code, int]]) -> Code:
    """The sum of signed terms, with those that are added first."""
    (first, sign), *rest = sorted(terms, key=lambda term: -term[1])
    first = first if sign > 0 else negated(first)
    if not rest:
        return first
    tail = [
        f" + {code.within(Level.SUM)}" if sign > 0 else f" - {code.within(Level.PRODUCT)}"
        for code, sign in rest
    ]
    return Code(first.within(Level.SUM) + "".join(tail), Level.SUM)


def renamed(context: Context, term: Expr, quantifier: Expr) -> Code:
    """The text of `term`, binding none of the quantifier's names, as nothing may be shadowed."""
    rewriter = context.rewriter
    names: dict[str, str] = {}
    for symbol in quantifier.generators[0].symbols:
        names[symbol.name] = rewriter.fresh_name(symbol.name, names.values())
    uses = [(expr.value.name, expr.span) for expr in term.walk() if expr.op is Op.NAME]
    uses += [(s.name, s.span) for expr in term.walk() for g in expr.generators for s in g.symbols]
    start = term.outer.start
    edits = [
        Edit(Span(span.start - start, span.end - start), names[name])
        for name, span in uses
        if name in names
    ]
    code = rewriter.written(term)
    return Code(apply_edits(code.text, edits), code.level)


def removal(context: Context, terms: Sequence[Expr], carried: Sequence[Expr]) -> list[Edit]:
    """Cut operands out of their chains. Comments stay, unless they travel within `carried`."""
    edits = []
    removed = set(terms)
    for chain in dict.fromkeys(map(context.parent, terms)):
        assert chain is not None
        args = chain.args
        first = next(index for index, arg in enumerate(args) if arg not in removed)
        if first:
            lead, sign = signed_args(chain)[first]
            cut = _cut(context, Span(args[0].outer.start, lead.outer.start), carried)
            edits.append(Edit(cut.span, cut.text.lstrip() + ("-" if sign < 0 else "")))
            edits += context.rewriter.bracket(lead, Level.POWER) if sign < 0 else []
        edits += [
            _cut(context, Span(before.outer.end, arg.outer.end), carried)
            for before, arg in zip(args[first:], args[first + 1 :], strict=False)
            if arg in removed
        ]
    return edits


def _cut(context: Context, span: Span, carried: Sequence[Expr]) -> Edit:
    rewriter = context.rewriter
    comments = [
        comment.of(rewriter.text) + rewriter.newline + rewriter.indentation(span.end)
        for comment in context.model.comments
        if span.contains(comment) and not any(term.outer.contains(comment) for term in carried)
    ]
    return Edit(span, " " + "".join(comments) if comments else "")
