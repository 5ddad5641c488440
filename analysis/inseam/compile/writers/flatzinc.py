"""FlatZinc with only the built-in constraints that every solver of the format has."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from inseam.compile.flat import FlatModel, Kind, Literal, Negated, Operand, Variable, negated
from inseam.compile.targets import Written
from inseam.compile.writers.flatzinc_file import declare_finds, solve_item
from inseam.compile.writers.flatzinc_symbols import OutOfRange, Symbols, is_listable, set_text
from inseam.evaluation.values import LARGEST, SMALLEST, IntSet
from inseam.source.spans import Span

NATIVE: frozenset[Kind] = frozenset()

Truth = Literal | int
Weights = tuple[int, ...]
Variables = tuple[Variable, ...]
Operands = tuple[Operand, ...]


def write(flat: FlatModel) -> Written:
    symbols = Symbols("FlatZinc", SMALLEST, LARGEST)
    declare_finds(symbols, flat.finds)
    return Builtins(symbols).write(flat)


class Builtins:
    """Each of `handlers` takes a constraint's result and arguments, and returns a call."""

    # The comparisons that have a form for sums of Booleans.
    BOOLEAN_SUMS = frozenset({"eq", "le"})

    def __init__(self, symbols: Symbols) -> None:
        self.symbols = symbols
        self.ints, self.bools = symbols.ints, symbols.bools
        self._lookups: dict[tuple[int, bool], tuple[str, str]] = {}
        self.handlers: dict[Kind, Callable[..., str]] = {
            Kind.EQUAL: partial(self._compare, "eq"),
            Kind.UNEQUAL: partial(self._compare, "ne"),
            Kind.AT_MOST: partial(self._compare, "le"),
            Kind.CLAUSE: self._clause,
            Kind.PARITY: self._parity,
            Kind.MEMBER: self._member,
            Kind.SUM: self._sum,
            Kind.TIMES: self._times,
            Kind.DIVIDE: partial(self._function, "int_div"),
            Kind.MODULO: self._modulo,
            Kind.ABSOLUTE: partial(self._function, "int_abs"),
            Kind.MINIMUM: partial(self._extreme, min),
            Kind.MAXIMUM: partial(self._extreme, max),
            Kind.ELEMENT: self._element,
        }

    def write(self, flat: FlatModel) -> Written:
        """The variables of the finds must have been declared."""
        symbols = self.symbols
        by_statement = self._post_all(flat)
        solve = solve_item(symbols, flat)
        calls = symbols.calls
        constraints = "constraint " + ";\nconstraint ".join(calls) + ";\n" if calls else ""
        text = "".join(
            [*symbols.parameters, *symbols.variables, *symbols.arrays, constraints, solve]
        )
        return Written(text, len(calls), symbols.introduced, by_statement)

    def _post_all(self, flat: FlatModel) -> dict[Span, int]:
        symbols, handlers, calls = self.symbols, self.handlers, self.symbols.calls
        starts: list[tuple[Span, int]] = []
        site = None
        for kind, args, result, origin in flat.constraints:
            if origin.site is not site:
                site = origin.site
                starts.append((site.statement, len(calls)))
            try:
                call = handlers[kind](result, *args)
            except OutOfRange as fault:
                raise symbols.beyond_range("this needs", fault.args[0], origin.site.span) from None
            if symbols.undefined:
                call, symbols.undefined = f"{call} :: defines_var({symbols.undefined})", ""
            calls.append(call)
        by_statement = dict.fromkeys([statement for statement, _ in starts], 0)
        end = len(calls)
        for statement, start in reversed(starts):
            by_statement[statement] += end - start
            end = start
        return by_statement

    def _compare(
        self, test: str, result: Truth | None, weights: Weights, variables: Variables, bound: int
    ) -> str:
        ints, reified = self.ints, ""
        if result is not None:
            if isinstance(result, Negated) and test == "le":
                result, weights, bound = result[0], tuple([-each for each in weights]), -bound - 1
            # Gecode 6.2 drops a reified != over Booleans whose weights do not divide its bound.
            elif isinstance(result, Negated) and set(weights) <= {1, -1}:
                result, test = result[0], "ne"
            test, reified = f"{test}_reif", f",{self.bools[result]}"
        first = variables[0]
        if first.is_bool and test in self.BOOLEAN_SUMS and self.symbols.are_boolean(variables):
            terms = f"{self.symbols.constants[weights]},{self.symbols.bool_list(variables)}"
            return f"bool_lin_{test}({terms},{ints[bound]}{reified})"
        if len(variables) > 2:
            listed = ",".join(map(ints.__getitem__, variables))
        elif len(variables) == 2:
            left, right = ints[first], ints[variables[1]]
            if -1 <= bound <= 0 and weights in ((1, -1), (-1, 1)) and (not bound or "le" in test):
                pair = f"{left},{right}" if weights[0] == 1 else f"{right},{left}"
                if test == "eq":
                    return self._same(pair)
                return f"int_{test.replace('le', 'lt') if bound else test}({pair}{reified})"
            listed = f"{left},{right}"
        elif weights[0] == 1:
            return f"int_{test}({ints[first]},{ints[bound]}{reified})"
        elif weights[0] == -1:
            return f"int_{test}({ints[-bound]},{ints[first]}{reified})"
        else:
            listed = ints[first]
        return (
            f"int_lin_{test}({self.symbols.constants[weights]},[{listed}],{ints[bound]}{reified})"
        )

    def _same(self, pair: str) -> str:
        return f"int_eq({pair})"

    def _sum(self, result: Operand, weights: Weights, variables: Variables, constant: int) -> str:
        if isinstance(result, int):
            return self._compare("eq", None, weights, variables, result - constant)
        symbols = self.symbols
        if not (constant or result.is_bool) and symbols.are_boolean(variables):
            terms = f"{symbols.constants[weights]},{symbols.bool_list(variables)}"
            return f"bool_lin_eq({terms},{self.ints[result]})"
        return self._compare("eq", None, (*weights, -1), (*variables, result), -constant)

    def _clause(self, result: Truth | None, literals: Sequence[Literal]) -> str:
        bools = self.bools
        plain: list[str] = []
        opposed: list[str] = []
        for literal in literals:
            if isinstance(literal, Negated):
                opposed.append(bools[literal[0]])
            else:
                plain.append(bools[literal])
        if result is None:
            if not literals:
                return "bool_eq(false,true)"
            return f"bool_clause([{','.join(plain)}],[{','.join(opposed)}])"
        if not opposed:
            return f"array_bool_or([{','.join(plain)}],{bools[result]})"
        if not plain:
            opposite = 1 - result if isinstance(result, int) else negated(result)
            return f"array_bool_and([{','.join(opposed)}],{bools[opposite]})"
        if len(literals) > 2:
            return self._mixed_clause(result, literals)
        if isinstance(result, Negated):
            return f"bool_lt_reif({plain[0]},{opposed[0]},{bools[result.variable]})"
        return f"bool_le_reif({opposed[0]},{plain[0]},{bools[result]})"

    def _mixed_clause(self, result: Truth, literals: Sequence[Literal]) -> str:
        return f"array_bool_or({self.symbols.bool_list(literals)},{self.bools[result]})"

    def _parity(self, result: Truth | None, variables: Variables, odd: bool) -> str:
        names = [self.bools[variable] for variable in variables]
        if isinstance(result, Negated):
            result, odd = result.variable, not odd
        if result is not None:
            # The result is true for an odd number exactly if, with it, the number is even.
            names.append(self.bools[result])
            odd = not odd
        listed = ",".join(names)
        if len(names) == 2:
            return f"bool_not({listed})" if odd else f"bool_eq({listed})"
        if len(names) == 3:
            return f"bool_eq_reif({listed})" if odd else f"bool_xor({listed})"
        return f"array_bool_xor([{listed}{'' if odd else ',true'}])"

    def _member(self, result: Truth, variable: Variable, values: IntSet) -> str:
        values = values.between(variable.domain.lowest, variable.domain.highest)
        member = self.ints[variable]
        if is_listable(values):
            truth = self.bools[result]
            if truth == "true":
                return f"set_in({member},{set_text(values)})"
            return f"set_in_reif({member},{set_text(values)},{truth})"
        parts = [
            self.symbols.temporary("bool", f"set_in_reif({member},{low}..{high},{{}})".format)
            for low, high in values.ranges
        ]
        return f"array_bool_or([{','.join(parts)}],{self.bools[result]})"

    def _function(self, name: str, result: Operand, *operands: Operand) -> str:
        return f"{name}({','.join(map(self.ints.__getitem__, (*operands, result)))})"

    def _modulo(self, result: Operand, dividend: Operand, divisor: Operand) -> str:
        # No remainder is its own divisor, but Gecode 6.2 can miss that.
        if result is divisor:
            return self._clause(None, ())
        return self._function("int_mod", result, dividend, divisor)

    def _times(self, result: Operand, left: Variable, right: Variable) -> str:
        if left.is_bool and self.symbols.are_boolean((right, result)):
            return f"array_bool_and({self.symbols.bool_list((left, right))},{self.bools[result]})"
        ints = self.ints
        return f"int_times({ints[left]},{ints[right]},{ints[result]})"

    def _extreme(self, pick: Callable[..., Any], result: Operand, operands: Operands) -> str:
        name, ints = f"int_{pick.__name__}", self.ints
        so_far, ends = ints[operands[0]], ends_of(operands[0])
        for operand in operands[1:-1]:
            low, high = map(pick, ends, ends_of(operand))
            call = f"{name}({so_far},{ints[operand]},{{}})"
            so_far, ends = self.symbols.temporary(f"{low}..{high}", call.format), (low, high)
        return f"{name}({so_far},{ints[operands[-1]]},{ints[result]})"

    def _element(self, result: Operand, index: Variable, cells: Operands) -> str:
        # The flat model shares one tuple among the lookups in a matrix, and keeps it alive.
        key = (id(cells), self.symbols.are_boolean((result,)))
        if key not in self._lookups:
            self._lookups[key] = self._lookup(cells, key[1])
        name, array = self._lookups[key]
        value = self.bools[result] if "bool" in name else self.ints[result]
        return f"{name}({self.ints[index]},{array},{value})"

    def _lookup(self, cells: Operands, boolean_result: bool) -> tuple[str, str]:
        """The constraint that looks into `cells`, and the name of their array."""
        symbols = self.symbols
        if boolean_result and symbols.are_boolean(cells):
            kind, text = "bool", symbols.bool_list(cells)
        else:
            kind, text = "int", symbols.int_list(cells)
        if any(isinstance(cell, Variable) for cell in cells):
            kind = f"var {kind}"
        return f"array_{kind.replace(' ', '_')}_element", symbols.named(kind, len(cells), text)


def ends_of(operand: Operand) -> tuple[int, int]:
    if isinstance(operand, int):
        return operand, operand
    return operand.domain.lowest, operand.domain.highest
