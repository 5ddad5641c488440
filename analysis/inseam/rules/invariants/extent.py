"""How many times a quantifier's body is taken: what can be proved, and how to write it."""

from collections.abc import Iterable
from functools import cached_property

from inseam.rules.invariants.moves import Operand, signed_args
from inseam.rules.invariants.writing import joined, total
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Code, Level
from inseam.semantics.typed import Expr, Op
from inseam.terms.term import Term, Value


class Extent:
    """Proofs assume what holds at `place`, so no guard around that place may move."""

    def __init__(self, context: Context, quantifier: Expr, place: Expr) -> None:
        self._context = context
        self._place = place
        self._symbols, self._domain, _ = quantifier.generators[0]
        self._spelt = _spelt_out(self._domain)

    def proves(self, claim: Value) -> bool:
        context = self._context
        if context.table.evident(claim):
            return True
        return context.prover.proves(claim, context.facts(self._place))

    def is_defined(self) -> bool:
        return self.proves(self._context.normal.meaning(self._domain).defined)

    def has_values(self) -> bool:
        return self.proves(self._inhabited)

    def may_cross(self, terms: Iterable[Expr]) -> bool:
        """Whether the terms of a sum may cross it: an empty sum is defined, whatever its body."""
        normal, table = self._context.normal, self._context.table
        defined = table.conjoin([normal.meaning(term).defined for term in terms])
        return self.proves(table.disjoin((defined, self._inhabited)))

    def condition(self, *, empty: bool = False) -> Code:
        """The test for the domain to have values, or to have none."""
        if self._bounds is None:
            some = self._over("exists", "true")
            return Code(f"!{some.text}", Level.NOT) if empty else some
        lower, upper = (self._context.rewriter.code(end).within(Level.SUM) for end in self._bounds)
        return Code(f"{upper} {'<' if empty else '>='} {lower}", Level.COMPARISON)

    def is_condition(self, expr: Expr, *, empty: bool = False) -> bool:
        if expr.decision:
            return False
        context, text = self._context, self._context.model.text
        if self.condition(empty=empty).text in (expr.span.of(text), expr.outer.of(text)):
            return True
        return context.normal.term(expr) is context.table.iff(self._inhabited, not empty)

    def size(self) -> Code:
        """The number of iterations, for every legal parameter file."""
        if self._listed is not None:
            one = Code(str(self._listed))
        elif self._bounds is None:
            one = self._over("sum", "1")
        else:
            one = self._length_code(*self._bounds)
            if not self._is_proper():
                one = Code(f"max({one.text}, 0)")
        return joined(Op.MULTIPLY, [one] * len(self._symbols))

    def is_size(self, value: Value) -> bool:
        table = self._context.table

        def is_power_of(one: Value) -> bool:
            return table.subtract(value, table.multiply([one] * len(self._symbols))) == 0

        if is_power_of(table.call("size", (self._values,))):
            return True
        if self._bounds is None:
            return self._listed is not None and is_power_of(self._listed)
        return is_power_of(table.maximum((self._length, 0))) or (
            is_power_of(self._length) and self._is_proper()
        )

    @cached_property
    def _values(self) -> Term:
        return self._context.normal.domain(self._domain)

    @cached_property
    def _inhabited(self) -> Value:
        return self._context.table.inhabited(self._values)

    @cached_property
    def _listed(self) -> int | None:
        """The size of `bool`, or of a domain that lists literals."""
        spelt = self._spelt
        if spelt.op is Op.INT_DOMAIN and all(item.op is Op.LITERAL for item in spelt.args):
            return len({item.value for item in spelt.args})
        return 2 if spelt.op is Op.BOOL_DOMAIN else None

    @cached_property
    def _bounds(self) -> tuple[Expr, ...] | None:
        """The ends of a range, unless they bind names, which might clash where they are copied."""
        spelt = self._spelt
        if spelt.op is not Op.INT_DOMAIN or [item.op for item in spelt.args] != [Op.RANGE]:
            return None
        return None if any(part.generators for part in spelt.walk()) else spelt.args[0].args

    @cached_property
    def _length(self) -> Value:
        ends = [self._context.normal.term(end) for end in self._bounds or ()]
        return self._context.table.linear((-1, 1), ends, 1)

    def _is_proper(self) -> bool:
        """Whether the range's length is its size, which fails for `int(1..-1)`."""
        return self.proves(self._context.table.at_most(0, self._length))

    def _length_code(self, lower: Expr, upper: Expr) -> Code:
        parts = [*_summands(Operand(upper)), *_summands(Operand(lower, -1))]
        offset = 1 + sum(sign * expr.value for expr, sign in parts if expr.op is Op.LITERAL)
        code = self._context.rewriter.code
        terms = [(code(expr), sign) for expr, sign in parts if expr.op is not Op.LITERAL]
        if offset or not terms:
            terms.append((Code(str(abs(offset))), -1 if offset < 0 else 1))
        return total(terms)

    def _over(self, keyword: str, body: str) -> Code:
        domain = self._domain.outer.of(self._context.model.text)
        return Code(f"({keyword} {self._symbols[0].name} : {domain} . {body})")


def _spelt_out(domain: Expr) -> Expr:
    while domain.op is Op.NAME and domain.value.value is not None:
        domain = domain.value.value
    return domain


def _summands(operand: Operand) -> list[Operand]:
    expr, sign = operand
    if expr.op not in (Op.ADD, Op.NEGATE):
        return [operand]
    parts = signed_args(expr, -sign if expr.op is Op.NEGATE else sign)
    return [summand for part in parts for summand in _summands(part)]
