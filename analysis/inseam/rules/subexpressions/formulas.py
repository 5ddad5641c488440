"""Constants over a model's parameters, simplified and written as Essence Prime."""

from math import prod

from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Code, Level
from inseam.semantics.typed import BOOL, Expr
from inseam.terms.table import Table
from inseam.terms.term import DIVIDE, LINEAR, MAXIMUM, MINIMUM, PRODUCT, VARIABLE, Term, Value


class Formulas(Table):
    """Lettings stay names here, so that a formula is still right after their values are edited."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._meanings: dict[Term, Value] = {}

    def quote(self, expr: Expr) -> Term:
        """A constant that is always defined, as the model writes it."""
        code = self._context.rewriter.code(expr)
        text = self._context.rewriter.brief(expr.span, len(code.text))
        atom = self.variable(
            Code(f"toInt({text})") if expr.type == BOOL else Code(text, code.level)
        )
        self._meanings[atom] = self._context.normal.term(expr)
        return atom

    def in_model(self, value: Value) -> Value:
        """The same constant among the model's terms, or an unknown that stands for it."""
        if not isinstance(value, Term):
            return value
        table = self._context.table
        if value.op is LINEAR:
            weights, constant = value.data
            return table.linear(weights, map(self.in_model, value.args), constant)
        return self._meanings[value] if value in self._meanings else table.variable(value)

    def least(self, value: Value) -> int | None:
        """A number that `value` is never below, if one is evident."""
        if not isinstance(value, Term):
            return value
        if value.op is VARIABLE:
            table, meaning = self._context.table, self.in_model(value)
            return next((k for k in (1, 0) if table.evident(table.at_most(k, meaning))), None)
        known = [least for arg in value.args if (least := self.least(arg)) is not None]
        if value.op is MAXIMUM or not known:
            return max(known, default=None)
        if len(known) < len(value.args):
            return None
        if value.op is LINEAR and min(value.data[0]) > 0:
            return int(sum(map(prod, zip(value.data[0], known, strict=True))) + value.data[1])
        if value.op is PRODUCT and min(known) >= 0:
            return prod(known)
        return min(known) if value.op is MINIMUM else None

    def never_negative(self, value: Value) -> bool:
        least = self.least(value)
        return least is not None and least >= 0

    def smallest(self, *values: Value) -> Value:
        return self.minimum(self._unbeaten(values, 1))

    def greatest(self, *values: Value) -> Value:
        return self.maximum(self._unbeaten(values, -1))

    def _unbeaten(self, values: tuple[Value, ...], sign: int) -> list[Value]:
        def beats(first: Value, second: Value) -> bool:
            return self.never_negative(self.linear((sign, -sign), (second, first)))

        kept: list[Value] = []
        for value in dict.fromkeys(values):
            if not any(beats(other, value) for other in kept):
                kept = [other for other in kept if not beats(value, other)] + [value]
        return kept

    def write(self, value: Value) -> Code:
        if not isinstance(value, Term):
            return Code(str(int(value)), Level.NEGATE if value < 0 else Level.ATOM)
        if value.op is VARIABLE:
            code: Code = value.data
            return code
        if value.op is LINEAR:
            return self._write_sum(value)
        args = [self.write(arg) for arg in value.args]
        if value.op in (PRODUCT, DIVIDE):
            sign = " * " if value.op is PRODUCT else " / "
            return Code(sign.join(arg.within(Level.NEGATE) for arg in args), Level.PRODUCT)
        listed = ", ".join(arg.text for arg in args)
        name = {MINIMUM: "min", MAXIMUM: "max"}[value.op]
        return Code(f"{name}({listed})" if len(args) == 2 else f"{name}([{listed}])")

    def _write_sum(self, value: Term) -> Code:
        weights, constant = value.data
        summands = [(constant, str(abs(constant)))] if constant else []
        for weight, arg in reversed(list(zip(weights, value.args, strict=True))):
            # Brackets keep a sign or a factor out of a division, which rounds.
            text = self.write(arg).within(Level.PRODUCT if arg.op is PRODUCT else Level.NEGATE)
            summands.insert(0, (weight, text if abs(weight) == 1 else f"{abs(weight)} * {text}"))
        summands.sort(key=lambda summand: summand[0] < 0)
        text = "".join(f" {'-' if weight < 0 else '+'} {text}" for weight, text in summands)
        return Code(text[3:] if summands[0][0] > 0 else f"-{text[3:]}", Level.SUM)
