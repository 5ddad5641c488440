"""Turning a constant expression into a Python expression.

Every piece of source is an atom, which can be an operand without further brackets. It raises one
of `UNDEFINED` where the expression is undefined; the source of a Boolean never does.

The method for an operator is `emit_<op>`, and that for a built-in `call_<name>`, in lower case.
They reach their operands through `emit` alone, so a subclass that overrides it can take over the
expressions that hold decisions. The methods for matrices work on cells of any kind.
"""

from collections.abc import Iterable

from inseam.evaluation import global_constraints
from inseam.evaluation.errors import Unavailable
from inseam.evaluation.loops import LoopPlanner, signed_sum, split_guards
from inseam.evaluation.matrices import blank, from_data
from inseam.evaluation.program import Program
from inseam.evaluation.values import BOOLEANS, INTEGERS, OPEN_ABOVE, OPEN_BELOW, MatrixDomain
from inseam.semantics.typed import BOOL, QUANTIFIERS, Expr, Op, Role

_LEAVES = frozenset({Op.LITERAL, Op.DATA, Op.NAME, Op.BOOL_DOMAIN, Op.ALL_INTEGERS})
_COSTLY = frozenset({*QUANTIFIERS, Op.CALL, Op.INDEX, Op.POWER})
_LONGEST_CHAIN = 8
_INFIX = {
    Op.EQ: "==",
    Op.NE: "!=",
    Op.LT: "<",
    Op.LE: "<=",
    Op.GT: ">",
    Op.GE: ">=",
    Op.IN: "in",
    Op.AND: "and",
    Op.OR: "or",
    Op.IFF: "==",
    Op.MODULO: "%",
}
_LEX = {Op.LEX_LT: "<", Op.LEX_LE: "<=", Op.LEX_GT: ">", Op.LEX_GE: ">="}
_SET_OPERATIONS = frozenset({Op.UNION, Op.INTERSECT, Op.DIFFERENCE})


class Emitter:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.planner = LoopPlanner(program, self.emit)

    def emit(self, expr: Expr) -> str:
        if expr.op in _LEAVES:
            return self.translate(expr)
        if self.program.in_loop and not expr.free and not expr.decision and _is_costly(expr):
            return self.program.once(expr, self.emit)
        if expr.type == BOOL and self.program.facts.meets_undefined(expr):
            return self.program.helper(expr, self.translate, "False")
        return self.program.nested(expr, self.translate)

    def translate(self, expr: Expr) -> str:
        """The source for the operator at the root, with no handling of undefinedness."""
        if expr.op in _INFIX:
            return self.infix(_INFIX[expr.op], expr.args)
        if expr.op in _LEX:
            return f"({self.cells(expr, 0)} {_LEX[expr.op]} {self.cells(expr, 1)})"
        if expr.op in _SET_OPERATIONS:
            return f"IntSet.{expr.op.name.lower()}({self.listed(expr.args)})"
        source: str = getattr(self, f"emit_{expr.op.name.lower()}")(expr)
        return source

    def shape(self, expr: Expr) -> str:
        """The source of a matrix with the right index domains, whatever its cells depend on."""
        return ShapeEmitter(self.program).emit(expr)

    def listed(self, exprs: Iterable[Expr]) -> str:
        return ", ".join([self.emit(expr) for expr in exprs])

    def infix(self, operator: str, operands: Iterable[Expr]) -> str:
        return "(" + f" {operator} ".join([self.emit(operand) for operand in operands]) + ")"

    def site(self, expr: Expr) -> str:
        return self.program.constant(expr)

    def paid(self, expr: Expr) -> str:
        """The last arguments of a function that spends of the budget."""
        return f"budget, {self.site(expr)}"

    def cells(self, expr: Expr, argument: int = 0) -> str:
        """The list of the items of an argument."""
        return f"cells({self.emit(expr.args[argument])}, {self.paid(expr)})"

    def fitted(self, source: str, expr: Expr) -> str:
        overflows = self.program.facts.may_overflow(expr)
        return f"fit({source}, {self.site(expr)})" if overflows else source

    def looped(self, expr: Expr, element: Expr, guards: Iterable[Expr]) -> tuple[str, str]:
        """The source of `element`, and the clauses for the generators of `expr`."""
        clauses = " ".join(self.planner.clauses(expr.generators, guards, expr))
        with self.program.looping():
            return self.emit(element), clauses

    def emit_literal(self, expr: Expr) -> str:
        return self.program.constant(expr.value)

    def emit_data(self, expr: Expr) -> str:
        return self.program.constant(from_data(expr.value, expr.type.dimensions))

    def emit_name(self, expr: Expr) -> str:
        if expr.value.role is Role.BOUND:
            return self.program.variable(expr.value)
        return self.program.constant(self.program.value_of(expr.value))

    def emit_negate(self, expr: Expr) -> str:
        return self.fitted(f"(-{self.emit(expr.args[0])})", expr)

    def emit_absolute(self, expr: Expr) -> str:
        return self.fitted(f"abs({self.emit(expr.args[0])})", expr)

    def emit_add(self, expr: Expr) -> str:
        operands = [self.emit(operand) for operand in expr.args]
        return self.fitted(signed_sum(list(zip(expr.value, operands, strict=True))), expr)

    def emit_multiply(self, expr: Expr) -> str:
        if len(expr.args) > _LONGEST_CHAIN:
            return f"product([{self.listed(expr.args)}], {self.site(expr)})"
        return self.fitted(self.infix("*", expr.args), expr)

    def emit_divide(self, expr: Expr) -> str:
        return self.fitted(self.infix("//", expr.args), expr)

    def emit_power(self, expr: Expr) -> str:
        return f"power({self.listed(expr.args)}, {self.site(expr)})"

    def emit_not(self, expr: Expr) -> str:
        return f"(not {self.emit(expr.args[0])})"

    def emit_xor(self, expr: Expr) -> str:
        return f"(sum([{self.listed(expr.args)}]) % 2 == 1)"

    def emit_implies(self, expr: Expr) -> str:
        return f"(not {self.emit(expr.args[0])} or {self.emit(expr.args[1])})"

    def emit_for_all(self, expr: Expr) -> str:
        guards, body = split_guards(expr)
        holds, clauses = self.looped(expr, body, guards)
        return f"next((False {clauses} if not {holds}), True)"

    def emit_exists(self, expr: Expr) -> str:
        guards, body = split_guards(expr)
        holds, clauses = self.looped(expr, body, guards)
        return f"next((True {clauses} if {holds}), False)"

    def emit_sum_over(self, expr: Expr) -> str:
        term, clauses = self.looped(expr, expr.args[0], ())
        return f"fit(sum([{term} {clauses}]), {self.site(expr)})"

    def emit_comprehension(self, expr: Expr) -> str:
        element, clauses = self.looped(expr, expr.args[0], expr.args[1:])
        return self._indexed("comprehended", f"[{element} {clauses}]", expr)

    def emit_matrix(self, expr: Expr) -> str:
        if all(item.op is Op.LITERAL and not item.decision for item in expr.args):
            items = self.program.constant([item.value for item in expr.args])
        else:
            items = f"[{self.listed(expr.args)}]"
        return self._indexed("literal", items, expr)

    def _indexed(self, function: str, items: str, expr: Expr) -> str:
        if expr.indexed_by is None:
            return f"vector({items})"
        return f"{function}({items}, {self.emit(expr.indexed_by)}, {self.site(expr.indexed_by)})"

    def emit_index(self, expr: Expr) -> str:
        return self._cell(self.emit(expr.args[0]), [self.emit(each) for each in expr.args[1:]])

    def _cell(self, matrix: str, positions: list[str]) -> str:
        if len(positions) > _LONGEST_CHAIN:
            return f"cell({matrix}, [{', '.join(positions)}])"
        return matrix + "".join([f".at({position})" for position in positions])

    def emit_slice(self, expr: Expr) -> str:
        matrix, *written = expr.args
        while written and written[-1].op is Op.WHOLE:
            written.pop()
        positions = [self.position(each) for each in written]
        if not any(each.op is Op.WHOLE or each.decision for each in written):
            return self._cell(self.emit(matrix), positions)
        return f"sliced({self.emit(matrix)}, [{', '.join(positions)}], {self.paid(expr)})"

    def position(self, expr: Expr) -> str:
        return "Position.WHOLE" if expr.op is Op.WHOLE else self.emit(expr)

    def emit_bool_domain(self, expr: Expr) -> str:
        return self.program.constant(BOOLEANS)

    def emit_all_integers(self, expr: Expr) -> str:
        return self.program.constant(INTEGERS)

    def emit_int_domain(self, expr: Expr) -> str:
        return f"IntSet([{', '.join([self._ranges(item, expr) for item in expr.args])}])"

    def _ranges(self, item: Expr, domain: Expr) -> str:
        if item.op is Op.RANGE:
            low, high = item.args
            return f"({self._bound(low, OPEN_BELOW)}, {self._bound(high, OPEN_ABOVE)})"
        if item.type.is_domain:
            return f"*{self.emit(item)}.ranges"
        if item.type.dimensions:
            return f"*IntSet.of(cells({self.emit(item)}, {self.paid(domain)})).ranges"
        return f"({self.emit(item)},) * 2"

    def _bound(self, bound: Expr, if_open: int) -> str:
        return str(if_open) if bound.op is Op.OPEN else self.emit(bound)

    def emit_matrix_domain(self, expr: Expr) -> str:
        *indices, base = expr.args
        return f"matrix_domain([{self.listed(indices)}], {self.emit(base)}, {self.site(expr)})"

    def emit_call(self, expr: Expr) -> str:
        if expr.value in global_constraints.TRUTH:
            return f"holds({self.site(expr)}, [{self.listed(expr.args)}], budget)"
        source: str = getattr(self, f"call_{expr.value.lower()}")(expr)
        return source

    def call_sum(self, expr: Expr) -> str:
        return f"fit(sum({self.cells(expr)}), {self.site(expr)})"

    def call_product(self, expr: Expr) -> str:
        return f"product({self.cells(expr)}, {self.site(expr)})"

    def call_min(self, expr: Expr) -> str:
        return f"(+min({self._candidates(expr)}))"

    def call_max(self, expr: Expr) -> str:
        return f"(+max({self._candidates(expr)}))"

    def _candidates(self, expr: Expr) -> str:
        return self.listed(expr.args) if expr.args[1:] else f"non_empty({self.cells(expr)})"

    def call_and(self, expr: Expr) -> str:
        return f"all({self.cells(expr)})"

    def call_or(self, expr: Expr) -> str:
        return f"any({self.cells(expr)})"

    def call_xor(self, expr: Expr) -> str:
        return f"(sum({self.cells(expr)}) % 2 == 1)"

    def call_toint(self, expr: Expr) -> str:
        return f"(+{self.emit(expr.args[0])})"

    def call_maketable(self, expr: Expr) -> str:
        return self.emit(expr.args[0])

    def call_if(self, expr: Expr) -> str:
        return f"choose({self.listed(expr.args)})"

    def call_factorial(self, expr: Expr) -> str:
        return f"factorial({self.emit(expr.args[0])}, {self.site(expr)})"

    def call_popcount(self, expr: Expr) -> str:
        return f"popcount({self.emit(expr.args[0])})"

    def call_elementid(self, expr: Expr) -> str:
        return f"element_or_index({self.listed(expr.args)})"

    def call_count(self, expr: Expr) -> str:
        return f"{self.cells(expr)}.count({self.emit(expr.args[1])})"

    def call_catchundef(self, expr: Expr) -> str:
        return self.program.helper(expr.args[0], self.emit, self.emit(expr.args[1]))

    def call_length(self, expr: Expr) -> str:
        return f"len({self.shape(expr.args[0])}.items)"

    def call_indexof(self, expr: Expr) -> str:
        return f"{self.shape(expr.args[0])}.index"

    def call_toset(self, expr: Expr) -> str:
        return f"IntSet.of({self.cells(expr)}, {expr.type.base == 'bool'})"

    def call_flatten(self, expr: Expr) -> str:
        matrix = expr.args[-1]
        return self._flattened(matrix, matrix.type.dimensions - expr.type.dimensions, expr)

    def _flattened(self, matrix: Expr, merges: int, site: Expr) -> str:
        return f"flattened({self.emit(matrix)}, {merges}, {self.paid(site)})"

    def call_cat(self, expr: Expr) -> str:
        return f"joined([{self.listed(expr.args)}], {self.paid(expr)})"

    def call_list(self, expr: Expr) -> str:
        parts = [
            self._flattened(part, part.type.dimensions - 1, expr)
            if part.type.dimensions
            else f"vector([{self.emit(part)}])"
            for part in expr.args
        ]
        return f"joined([{', '.join(parts)}], {self.paid(expr)})"


class ShapeEmitter(Emitter):
    """Puts `None` for each scalar that depends on a decision."""

    def emit(self, expr: Expr) -> str:
        if expr.decision and not expr.type.dimensions:
            return "None"
        return super().emit(expr)

    def position(self, expr: Expr) -> str:
        return "Position.ANY" if expr.decision else super().position(expr)

    def emit_name(self, expr: Expr) -> str:
        if expr.value.role is not Role.FIND:
            return super().emit_name(expr)
        domain = self.program.domains.get(expr.value)
        if not isinstance(domain, MatrixDomain):
            raise Unavailable(expr.value.name)
        return self.program.constant(blank(domain.indices, self.program.budget, expr))


def _is_costly(expr: Expr) -> bool:
    return expr.op in _COSTLY or expr.type.is_domain or expr.type.dimensions > 0
