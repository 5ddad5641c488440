r"""Pairwise disequalities can be one `allDiff` (hint).

A solver reasons on all the values at once, and the flat model has one constraint in place of one
for each pair. Stronger reasoning costs more at each step, so it does not always pay.

Before:

```eprime
given n : int(1..)
find queen : matrix indexed by [int(1..n)] of int(1..n)
such that
  forAll i, j : int(1..n) . i < j -> queen[i] + i != queen[j] + j
```

After:

```eprime
given n : int(1..)
find queen : matrix indexed by [int(1..n)] of int(1..n)
such that
  allDiff([queen[i] + i | i : int(1..n)])
```

The fix is safe. It needs a proof that the pairs are exactly those of one set of values, and
that the compared term is defined on that set: with a single value there is no pair, but
`allDiff` of an undefined term is false.
"""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.rules.support.blocks import Block, Condition, admitted, blocks, holds
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Code, Level
from inseam.semantics.typed import Expr, Op, Symbol
from inseam.terms.term import Term


class _Family(NamedTuple):
    """`[element | variable : domain, guards]`, where `other` is the second of each pair."""

    element: Expr
    variable: Symbol
    other: Symbol
    domain: Term
    domain_text: str
    guards: tuple[Condition, ...]


def check(context: Context) -> Iterator[Diagnostic]:
    for expr in context.places:
        block = next(blocks(context, expr), None)
        if block is None or not block.universal or len(block.claims) != 1:
            continue
        context.checkpoint()
        family = next((f for f in _families(context, block) if _is_exact(context, block, f)), None)
        if family:
            code = _written(context, block, family)
            edit = context.rewriter.replace(expr, context.parent(expr), code)
            yield Diagnostic(
                "use-alldiff",
                Severity.HINT,
                f"these pairwise disequalities say `{' '.join(code.text.split())}`",
                expr.span,
                fixes=(Fix("Replace with `allDiff`", True, (edit,)),),
            )


def _families(context: Context, block: Block) -> Iterator[_Family]:
    ((claim, truth),) = block.claims
    if claim.op is not (Op.EQ if truth else Op.NE):
        return
    normal, symbols = context.normal, block.symbols
    own = block.binders[0].generators[0].symbols
    for element, mirror in permutations(claim.args):
        firsts = [symbol for symbol in symbols if symbol in element.free - mirror.free]
        seconds = [symbol for symbol in symbols if symbol in mirror.free - element.free]
        if len(firsts) != 1 or len(seconds) != 1:
            continue
        pair = (variable, other) = firsts[0], seconds[0]
        # Any other variables stay in a `forAll`, which a later quantifier can do without.
        kept = set(symbols) - set(pair)
        if not kept < set(own) or variable.type != other.type or variable.type.dimensions:
            continue
        if normal.meaning(element, {variable: normal.symbol(other)}) == normal.meaning(mirror):
            guards = tuple(guard for guard in block.guards if other not in guard.expr.free)
            for domain, text in _domains(context, pair):
                yield _Family(element, variable, other, domain, text, guards)


def _domains(context: Context, pair: tuple[Symbol, Symbol]) -> Iterator[tuple[Term, str]]:
    """Each variable's domain, then the ranges from one's lower bound to the other's upper."""
    normal, code = context.normal, context.rewriter.code
    domains = [symbol.domain for symbol in pair if symbol.domain is not None]
    for domain in domains:
        if domain.free.isdisjoint(pair):
            yield normal.domain(domain), code(domain).text
    ranges = [d.args[0] for d in domains if d.op is Op.INT_DOMAIN and len(d.args) == 1]
    for first, second in permutations([item for item in ranges if item.op is Op.RANGE], 2):
        lower, upper = first.args[0], second.args[1]
        if (lower.free | upper.free).isdisjoint(pair):
            interval = context.table.interval(normal.term(lower), normal.term(upper))
            yield interval, f"int({code(lower).text}..{code(upper).text})"


def _is_exact(context: Context, block: Block, family: _Family) -> bool:
    table, prover = context.table, context.prover
    # Variables with no domain, so that nothing is assumed of where they lie.
    a, b = (table.variable(name, family.variable.type.base == "bool") for name in "ab")
    chosen = [
        table.conjoin(
            (
                table.member(value, family.domain),
                holds(context, family.guards, {family.variable: value}),
            )
        )
        for value in (a, b)
    ]
    stated = [
        admitted(context, block, {family.variable: first, family.other: second})
        for first, second in ((a, b), (b, a))
    ]
    kept = [s for s in block.symbols if s not in (family.variable, family.other) and s.domain]
    known = context.facts(block.root) + [
        table.member(context.normal.symbol(s), context.normal.domain(s.domain))
        for s in kept
        if s.domain
    ]
    is_pair = table.conjoin((*chosen, table.negate(table.equal(a, b))))
    defined = context.normal.meaning(family.element, {family.variable: a}).defined
    return (
        prover.equivalent(table.disjoin(stated), is_pair, known)
        and prover.proves(defined, [*known, chosen[0]])
        and prover.possible([*known, is_pair])
    )


def _written(context: Context, block: Block, family: _Family) -> Code:
    code = context.rewriter.code
    guards = [
        code(expr).text if truth else f"!{code(expr).within(Level.ATOM)}"
        for expr, truth in family.guards
    ]
    tail = ", ".join([f"{family.variable.name} : {family.domain_text}", *guards])
    matrix = _as_matrix(context, family) or f"[{code(family.element).text} | {tail}]"
    generator = block.binders[0].generators[0]
    kept = [s.name for s in generator.symbols if s not in (family.variable, family.other)]
    if not kept:
        return Code(f"allDiff({matrix})")
    head = f"forAll {', '.join(kept)} : {code(generator.domain).text}"
    return Code(f"{head} . allDiff({matrix})", Level.QUANTIFIER)


def _as_matrix(context: Context, family: _Family) -> str | None:
    """`m` or `m[r, ..]`, if the elements are just that."""
    element, normal = family.element, context.normal
    if element.op is not Op.INDEX or family.guards:
        return None
    matrix, *positions = element.args
    varying = [arg for arg in element.args if family.variable in arg.free]
    if len(varying) != 1 or varying[0].op is not Op.NAME:
        return None
    index = normal.shapes.index_domain(normal.term(matrix), positions.index(varying[0]))
    others = [normal.shapes.whole if p is varying[0] else normal.term(p) for p in positions]
    # Out of range, a Boolean cell is false but a slice is undefined.
    inside = normal.shapes.inside(normal.term(matrix), others)
    total = all(normal.meaning(arg).defined is True for arg in element.args)
    if index is not family.domain or not total or not context.table.evident(inside):
        return None
    texts = [".." if p is varying[0] else context.rewriter.code(p).text for p in positions]
    name = context.rewriter.written(matrix).text
    return name if len(texts) == 1 else f"{name}[{', '.join(texts)}]"
