"""Writing orders into a block's guard the way a person would."""

from inseam.rules.mirrors.symmetries import Order
from inseam.rules.support.blocks import Block, Condition, holds, in_domains
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Code, Level, room_for
from inseam.semantics.typed import Expr, Op
from inseam.source.spans import Edit, Span, insertion


def order_text(order: Order, truth: bool = True) -> str:
    """The order, or its negation."""
    sides = [", ".join(symbol.name for symbol in side) for side in order[:2]]
    operator = ("<" if order.strict else "<=") if truth else (">=" if order.strict else ">")
    if len(order.smaller) == 1:
        return f"{sides[0]} {operator} {sides[1]}"
    return f"[{sides[0]}] {operator}lex [{sides[1]}]"


def strengthen(
    context: Context, block: Block, orders: list[Order]
) -> tuple[list[Order], list[Edit]]:
    """The orders as they are written, and the edits that write them."""
    near = near_guards(block)
    spare = _superseded(context, block, orders, near)
    if not spare:
        orders = [o._replace(strict=False) if len(o.smaller) > 1 else o for o in orders]
    placed: dict[Condition, list[Order]] = {}
    unplaced = []
    for order in orders:
        free = [guard for guard in spare if guard not in placed]
        variables = {*order.smaller, *order.larger}
        if free:
            placed[min(free, key=lambda guard: len(guard.expr.free ^ variables))] = [order]
        else:
            unplaced.append(order)
    if placed:
        placed[next(reversed(placed))] += unplaced
        edits = [_replace(context, guard, written) for guard, written in placed.items()]
        left_over = [guard.expr for guard in spare if guard not in placed]
        return orders, edits + _remove(context, left_over)
    if near:
        return orders, _append(context, near[-1], orders)
    return orders, _introduce(context, block, orders)


def near_guards(block: Block) -> list[Condition]:
    """The guards that have all the variables in scope, and hold for this block alone."""
    assert block.body is not None
    binder, body = block.binders[-1], block.body.expr
    homes = binder.args if body is binder.args[0] else [body]
    guards = [g for g in block.guards if any(home.span.contains(g.expr.span) for home in homes)]
    return sorted(guards, key=lambda guard: guard.expr.span)


def _superseded(
    context: Context, block: Block, orders: list[Order], near: list[Condition]
) -> list[Condition]:
    """The guards that the orders make needless, such as `i != j` beside `i < j`."""
    known = [*context.facts(block.root), in_domains(context, block)]
    ordered = [order.term(context) for order in orders]
    spare: list[Condition] = []
    for guard in near:
        others = tuple(g for g in block.guards if g != guard and g not in spare)
        claim, rest = holds(context, (guard,)), [*known, holds(context, others)]
        if context.prover.proves(claim, rest + ordered) and not context.prover.proves(claim, rest):
            spare.append(guard)
    return spare


def _joiner(context: Context, guard: Condition) -> tuple[str, Level]:
    parent = context.parent(guard.expr)
    if parent is not None and parent.op is Op.COMPREHENSION and guard.expr.outer == guard.expr.span:
        return ", ", Level.ATOM
    return (" /\\ ", Level.AND) if guard.truth else (" \\/ ", Level.OR)


def _replace(context: Context, guard: Condition, orders: list[Order]) -> Edit:
    joiner, level = _joiner(context, guard)
    text = joiner.join(order_text(order, guard.truth) for order in orders)
    code = Code(text, level if len(orders) > 1 else Level.COMPARISON)
    parent = context.parent(guard.expr)
    if parent is not None and parent.op is Op.NOT and len(orders) == 1:
        return context.rewriter.replace(
            parent,
            context.parent(parent),
            Code(order_text(orders[0], not guard.truth), Level.COMPARISON),
        )
    return context.rewriter.replace(guard.expr, parent, code)


def _remove(context: Context, guards: list[Expr]) -> list[Edit]:
    """Take guards out of the lists that they stand in. One that stands alone stays."""
    separators = {Op.AND: "/\\", Op.OR: "\\/", Op.COMPREHENSION: ","}
    edits: list[Edit] = []
    for guard in guards:
        parent = context.parent(guard)
        if parent is None or parent.op not in separators or set(parent.args) <= set(guards):
            continue
        removal = context.rewriter.remove_item(guard.outer, separators[parent.op])
        # Neighbours may both claim the separator between them.
        if not any(new.span.touches(old.span) for new in removal for old in edits):
            edits += removal
    return edits


def _append(context: Context, guard: Condition, orders: list[Order]) -> list[Edit]:
    expr, parent = guard.expr, context.parent(guard.expr)
    joiner, level = _joiner(context, guard)
    texts = [order_text(order, guard.truth) for order in orders]
    in_chain = parent is not None and parent.op is (Op.AND if guard.truth else Op.OR)
    if in_chain or level is Level.ATOM:
        if expr.outer != expr.span:
            texts = [f"({text})" for text in texts]
        edits = context.rewriter.bracket(expr, Level.OR) if in_chain else []
        return [*edits, insertion(expr.outer.end, joiner + joiner.join(texts))]
    kept = context.rewriter.code(expr).within(level)
    code = Code(joiner.join([kept, *texts]), level)
    return [Edit(expr.span, code.within(room_for(expr, parent)))]


def _introduce(context: Context, block: Block, orders: list[Order]) -> list[Edit]:
    assert block.body is not None
    binder, (body, truth) = block.binders[-1], block.body
    texts = [order_text(order) for order in orders]
    if binder.op is Op.COMPREHENSION:
        return [insertion(binder.generators[-1].span.end, ", " + ", ".join(texts))]
    guard = "(" + " /\\ ".join(texts) + (") /\\ " if truth else ") -> ")
    room = Level.AND if truth else Level.OR
    start = Span(body.outer.start, body.outer.start)
    return [Edit(start, guard), *context.rewriter.bracket(body, room)]
