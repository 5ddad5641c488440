"""Permutations of a block's variables that leave its body unchanged, and orders that break them."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations, permutations, product
from math import factorial, prod
from typing import NamedTuple

from inseam.rules.support.blocks import Block, admitted, holds
from inseam.rules.support.context import Context
from inseam.semantics.typed import Symbol
from inseam.terms.normal import Names
from inseam.terms.term import Term, Value

# Beyond this many permutations, only swaps of two variables are tried.
_MOST_PERMUTATIONS = 720

# Each variable that moves, in the order of binding, with the one that takes its place.
Permutation = dict[Symbol, Symbol]


class Order(NamedTuple):
    """The tuple `smaller` comes lexicographically before `larger`, or equals it unless `strict`."""

    smaller: tuple[Symbol, ...]
    larger: tuple[Symbol, ...]
    strict: bool
    permutation: Permutation

    def term(self, context: Context) -> Value:
        smaller, larger = (list(map(context.normal.symbol, side)) for side in self[:2])
        if self.strict:
            return context.table.negate(context.table.lex_at_most(larger, smaller))
        return context.table.lex_at_most(smaller, larger)


def breaking_orders(context: Context, block: Block) -> list[Order]:
    """Orders that drop some tuples, but only ones whose mirror image the block admits.

    All compare a tuple with its image in one lexicographic order. So following the images from a
    dropped tuple always descends, and ends at a tuple that is kept.
    """
    symmetries = sorted(_symmetries(context, block), key=_simplest_first(block))
    if not symmetries:
        return []
    prover = context.prover
    known = [*context.facts(block.root), admitted(context, block)]
    mirrors = [admitted(context, block, _names(context, moves)) for moves in symmetries]
    # Symmetries of the guard as well as the body are the ones that a reader sees.
    closed = [prover.proves(mirror, known) for mirror in mirrors]
    if not any(closed) and _tuples_are_ordered(context, symmetries, known):
        return []
    candidates = [
        (moves, mirror)
        for moves, mirror, is_closed in zip(symmetries, mirrors, closed, strict=True)
        if is_closed or not any(closed)
    ]
    for ascending in (True, False):
        orders: list[Order] = []
        for moves, mirror in candidates:
            context.checkpoint()
            order = _order(moves, ascending)
            dropped = context.table.negate(order.term(context))
            kept = [*known, *[earlier.term(context) for earlier in orders]]
            if prover.possible([*kept, dropped]) and prover.proves(mirror, [*known, dropped]):
                strict = order._replace(strict=True)
                on_diagonal = not prover.proves(strict.term(context), [*kept, order.term(context)])
                orders.append(order if on_diagonal else strict)
        if orders:
            return orders
    return []


def _tuples_are_ordered(
    context: Context, symmetries: list[Permutation], known: list[Value]
) -> bool:
    """After a lexicographic order, what is left to drop is not worth a longer guard."""
    orders = [_order(moves, ascending) for moves in symmetries for ascending in (True, False)]
    return any(
        context.prover.proves(order.term(context), known)
        for order in orders
        if len(order.smaller) > 1 and len(order.permutation) == 2 * len(order.smaller)
    )


def _names(context: Context, moves: Permutation) -> Names:
    return {symbol: context.normal.symbol(image) for symbol, image in moves.items()}


def _symmetries(context: Context, block: Block) -> Iterator[Permutation]:
    used = {symbol for claim in block.claims for symbol in claim.expr.free}
    symbols = [s for s in block.symbols if s in used and not s.type.dimensions]
    body = holds(context, block.claims) if len(symbols) > 1 else True
    if not isinstance(body, Term):
        return
    for moves in _permutations(_alike(context, block, symbols)):
        context.checkpoint()
        if holds(context, block.claims, _names(context, moves)) is body:
            yield {symbol: moves[symbol] for symbol in symbols if symbol in moves}


def _alike(context: Context, block: Block, symbols: list[Symbol]) -> list[list[Symbol]]:
    """Groups of variables that play the same part in the body, when all the others look alike."""
    groups: dict[object, list[Symbol]] = defaultdict(list)
    for symbol in symbols:
        names = {
            other: context.table.variable(
                ("marked", other is symbol, other.type), other.type.base == "bool"
            )
            for other in symbols
        }
        part = holds(context, block.claims, names) if len(symbols) > 2 else None
        groups[symbol.type, part].append(symbol)
    return [group for group in groups.values() if len(group) > 1]


def _permutations(groups: list[list[Symbol]]) -> Iterator[Permutation]:
    if prod(factorial(len(group)) for group in groups) > _MOST_PERMUTATIONS:
        yield from ({a: b, b: a} for group in groups for a, b in combinations(group, 2))
        return
    for images in product(*map(permutations, groups)):
        moves = {
            symbol: image
            for group, group_images in zip(groups, images, strict=True)
            for symbol, image in zip(group, group_images, strict=True)
            if symbol is not image
        }
        if moves:
            yield moves


def _simplest_first(block: Block) -> Callable[[Permutation], tuple[int, ...]]:
    position = {symbol: index for index, symbol in enumerate(block.symbols)}

    def key(moves: Permutation) -> tuple[int, ...]:
        has_long_cycle = any(moves[image] is not symbol for symbol, image in moves.items())
        distance = sum(abs(position[symbol] - position[image]) for symbol, image in moves.items())
        return has_long_cycle, len(moves), distance, *map(position.__getitem__, moves)

    return key


def _order(moves: Permutation, ascending: bool) -> Order:
    """Compare a tuple with its image, leaving out positions that a tie so far makes equal."""
    tied = {symbol: {symbol} for symbol in moves}
    pairs = []
    for symbol, image in moves.items():
        if image not in tied[symbol]:
            pairs.append((symbol, image) if ascending else (image, symbol))
            merged = tied[symbol] | tied[image]
            tied.update(dict.fromkeys(merged, merged))
    smaller, larger = zip(*pairs, strict=True)
    return Order(smaller, larger, False, moves)
