"""Python source that builds the terms of expressions with decision variables.

A quantifier's body is translated once and then runs for each tuple. Constant parts are left to
the evaluator's emitter.
"""

from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import Any

from inseam.compile.global_terms import Globals
from inseam.compile.ground import GroundTable, IdenticalTable, UnsharedTable
from inseam.compile.partial import Partial
from inseam.evaluation.emitter import Emitter
from inseam.evaluation.global_constraints import TRUTH
from inseam.evaluation.loops import signed_sum, split_guards
from inseam.evaluation.program import Program
from inseam.semantics.typed import BOOL, Expr, Op, Symbol

_BUILDERS = (
    *("absolute", "at_most", "conjoin", "disjoin", "equal", "iff", "implies", "is_at_most_zero"),
    *("is_zero", "linear", "maximum", "member", "minimum", "monomial", "negate", "spelled", "xor"),
)
_PARTIAL = (
    "caught",
    "close",
    "pending",
    "quotient",
    "raised",
    "remainder",
    "select",
    "select_slice",
)

# For `a op b`: the sign that makes it `difference + offset <= 0`, and that offset.
_ORDERS = {Op.LE: (1, 0), Op.LT: (1, 1), Op.GE: (-1, 0), Op.GT: (-1, 1)}
_ON_OPERANDS = {
    Op.ABSOLUTE: "absolute({})",
    Op.DIVIDE: "quotient({})",
    Op.MODULO: "remainder({})",
    Op.IN: "member({})",
    Op.NOT: "negate({})",
    Op.XOR: "xor([{}])",
    Op.IFF: "iff({})",
}
_ON_CELLS = {
    "sum": "linear(ones, {})",
    "product": "monomial({})",
    "and": "conjoin({})",
    "or": "disjoin({})",
    "xor": "xor({})",
    "min": "minimum(non_empty({}))",
    "max": "maximum(non_empty({}))",
}
_LEX = (Op.LEX_LT, Op.LEX_LE, Op.LEX_GT, Op.LEX_GE)
_STRUCTURAL = (Op.MATRIX, Op.COMPREHENSION, Op.INDEX, Op.SLICE)

_Summand = tuple[str, str]  # the sources of a constant weight and of a value


class DecisionEmitter(Emitter):
    def __init__(self, program: Program, table: GroundTable, finds: Mapping[Symbol, Any]) -> None:
        super().__init__(program)
        self.partial = Partial(table, program.budget)
        self.globals = Globals(table, program.budget)
        self._finds = finds
        self._spells = type(table) is IdenticalTable
        self._shares = not isinstance(table, UnsharedTable)
        self._notes: dict[Expr, bool] = {}
        program.namespace.update({name: getattr(table, name) for name in _BUILDERS})
        program.namespace.update({name: getattr(self.partial, name) for name in _PARTIAL})
        program.namespace.update(ones=repeat(1), partial=self.partial, whole=self.globals)

    def emit(self, expr: Expr) -> str:
        if not expr.decision:
            return super().emit(expr)
        if expr.op is Op.NAME:
            return self.program.constant(self._finds[expr.value])
        notes = self._notes_conditions(expr)
        if self.program.in_loop and not expr.free and not notes and self._shares:
            return self.program.once(expr, self.emit)
        if expr.type != BOOL:
            return self.program.nested(expr, self.translate)
        if self.program.facts.meets_undefined(expr):
            source = self.program.helper(expr, self.translate, "False")
        else:
            source = self.program.nested(expr, self.translate)
        if self._spells and expr.op is not Op.INDEX:
            source = f"spelled({source}, {expr.op.value})"
        return f"close(len(pending), {source})" if notes else source

    def _notes_conditions(self, expr: Expr) -> bool:
        """Whether it, or a part that no Boolean encloses, can be undefined through a decision."""
        if expr not in self._notes:
            if expr.op in (Op.DIVIDE, Op.MODULO, Op.INDEX, Op.SLICE):
                notes = any(arg.decision for arg in expr.args[1:])
            else:
                notes = expr.op is Op.POWER
            for child in expr.args:
                notes = notes or (
                    child.decision and child.type != BOOL and self._notes_conditions(child)
                )
            self._notes[expr] = notes
        return self._notes[expr]

    def translate(self, expr: Expr) -> str:
        op = expr.op
        if not expr.decision:
            return super().translate(expr)
        if op in _ON_OPERANDS:
            return _ON_OPERANDS[op].format(self.listed(expr.args))
        if op in _STRUCTURAL:
            return self._structure(expr)
        if op in (Op.EQ, Op.NE):
            return f"negate({self._equality(expr)})" if op is Op.NE else self._equality(expr)
        if op in _ORDERS:
            sign, offset = _ORDERS[op]
            sides = [(sign, expr.args[0]), (-sign, expr.args[1])]
            return f"is_at_most_zero({self._weighted(sides, offset)})"
        if op in _LEX:
            first, second = (0, 1) if op in (Op.LEX_LE, Op.LEX_GT) else (1, 0)
            source = f"whole.lex_at_most({self.cells(expr, first)}, {self.cells(expr, second)})"
            return source if op in (Op.LEX_LE, Op.LEX_GE) else f"negate({source})"
        if op is Op.MULTIPLY and sum(arg.decision for arg in expr.args) > 1:
            return f"monomial([{self.listed(expr.args)}])"
        if op in (Op.ADD, Op.NEGATE, Op.MULTIPLY):
            return f"linear({self._weighted([(1, expr)], 0)})"
        if op is Op.POWER:
            return f"raised({self.listed(expr.args)}, {self.site(expr)})"
        if op is Op.CALL:
            return self._call(expr)
        return self._quantifier(expr) if expr.generators else self._connective(expr)

    def _structure(self, expr: Expr) -> str:
        if expr.op in (Op.INDEX, Op.SLICE) and any(arg.decision for arg in expr.args[1:]):
            function = "select" if expr.op is Op.INDEX else "select_slice"
            positions = ", ".join([self.position(arg) for arg in expr.args[1:]])
            return f"{function}({self.emit(expr.args[0])}, [{positions}], {self.site(expr)})"
        return super().translate(expr)

    def _equality(self, expr: Expr) -> str:
        left, right = expr.args
        if all(not arg.decision or arg.op in (Op.NAME, Op.INDEX) for arg in expr.args):
            return f"equal({self.listed(expr.args)})"
        return f"is_zero({self._weighted([(1, left), (-1, right)], 0)})"

    def _weighted(self, signed: Iterable[tuple[int, Expr]], offset: int) -> str:
        """The weights, values and constant of a sum, with no term built for the sums inside."""
        summands: list[_Summand] = []
        constants = [(1, str(offset))] if offset else []
        pending = list(signed)[::-1]
        while pending:
            sign, expr = pending.pop()
            if not expr.decision:
                constants.append((sign, self.emit(expr)))
            elif expr.op is Op.ADD:
                pending += [(sign * s, a) for s, a in zip(expr.value, expr.args, strict=True)][::-1]
            elif expr.op is Op.NEGATE:
                pending.append((-sign, expr.args[0]))
            else:
                summands.append(self._summand(sign, expr))
        weights, values = (
            "".join(f"{part}, " for part in side) for side in zip(*summands, strict=True)
        )
        return f"({weights}), ({values}), {signed_sum(constants)}"

    def _summand(self, sign: int, expr: Expr) -> _Summand:
        decisions = [arg for arg in expr.args if arg.decision]
        if expr.op is not Op.MULTIPLY or len(decisions) > 1:
            return str(sign), self.emit(expr)
        factors = [self.emit(arg) for arg in expr.args if not arg.decision]
        if len(factors) > 1:
            factors = [f"product([{', '.join(factors)}], {self.site(expr)})"]
        return f"{sign} * {factors[0]}", self.emit(decisions[0])

    def _connective(self, expr: Expr) -> str:
        """A constant operand that settles the result saves building the others."""
        if expr.op is Op.IMPLIES:
            condition, consequence = expr.args
            if condition.decision:
                return f"implies({self.listed(expr.args)})"
            return f"(not {self.emit(condition)} or {self.emit(consequence)})"
        function, word = ("conjoin", "and") if expr.op is Op.AND else ("disjoin", "or")
        decisions = [arg for arg in expr.args if arg.decision]
        source = self.listed(decisions)
        parts = [self.emit(arg) for arg in expr.args if not arg.decision]
        parts.append(f"{function}([{source}])" if len(decisions) > 1 else source)
        return "(" + f" {word} ".join(parts) + ")"

    def _quantifier(self, expr: Expr) -> str:
        if expr.op is Op.SUM_OVER:
            return "linear(ones, [{} {}])".format(*self.looped(expr, expr.args[0], ()))
        guards, body = split_guards(expr)
        function = "conjoin" if expr.op is Op.FOR_ALL else "disjoin"
        return "{}([{} {}])".format(function, *self.looped(expr, body, guards))

    def _call(self, expr: Expr) -> str:
        name, first = expr.value, expr.args[0]
        if name in TRUTH:
            return f"whole.constraint({self.site(expr)}, [{self.listed(expr.args)}])"
        if name in _ON_CELLS:
            cells = f"[{self.listed(expr.args)}]" if expr.args[1:] else self.cells(expr)
            return _ON_CELLS[name].format(cells)
        if name in ("toInt", "makeTable"):
            return self.emit(first)
        if name == "count":
            return f"whole.occurrences({self.cells(expr)}, {self.emit(expr.args[1])})"
        if name == "elementId":
            return f"partial.element_or_index({self.listed(expr.args)}, {self.site(expr)})"
        if name == "catchUndef":
            value = self.program.helper(first, self.emit, "None")
            return f"caught(len(pending), {value}, {self.emit(expr.args[1])})"
        return super().translate(expr)
