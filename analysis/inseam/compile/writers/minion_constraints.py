"""Minion's constraints for each kind of flat constraint."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from inseam.compile.flat import Kind, Literal, Negated, Operand, Variable, negated
from inseam.evaluation.values import IntSet

LARGEST = 2**30 - 1
# A table for `x - y != c` removes inner values too, but costs memory for each of them.
_LARGEST_TABULATED_DOMAIN = 64

Result = Literal | int | None
Weights = tuple[int, ...]
Variables = tuple[Variable, ...]
Operands = tuple[Operand, ...]


class BeyondRange(Exception):
    """Its text continues a sentence whose subject is the culprit."""


def checked(value: int) -> int:
    if abs(value) > LARGEST:
        raise BeyondRange(
            f"needs integers as large as {abs(value)}, but Minion's limit is {LARGEST}"
        )
    return value


def _magnitude(operand: Operand) -> int:
    if isinstance(operand, int):
        return abs(operand)
    ranges = operand.domain.ranges
    return max(-ranges[0][0], ranges[-1][1])


def _numbers(values: Iterable[int]) -> str:
    return f"[{','.join([f'{checked(value):d}' for value in values])}]"


def _nested(connective: str, constraints: Sequence[str]) -> str:
    if len(constraints) == 1:
        return constraints[0]
    return f"watched-{connective}({{{','.join(constraints)}}})"


class _Texts(dict[Operand | Literal, str]):
    """How operands and literals are written. It starts with the names of the variables."""

    def __missing__(self, operand: Negated | int) -> str:
        text = f"!{self[operand[0]]}" if isinstance(operand, Negated) else f"{checked(operand):d}"
        self[operand] = text
        return text


class Translator:
    """Each method of `by_kind` takes a constraint's result and args, and adds to `lines`."""

    def __init__(self, names: dict[Variable, str], bounded: set[Variable], prefix: str) -> None:
        self.names = _Texts(names.items())
        self.bounded = bounded  # the BOUND variables, which some constraints refuse
        self.lines: list[str] = []
        self.booleans: list[str] = []  # further auxiliary variables
        self.tuple_lists: list[str] = []
        self._prefix = prefix
        self._tables: dict[tuple[tuple[int, ...], ...], str] = {}
        self._forbidden: dict[object, str | None] = {}
        self.by_kind: dict[Kind, Callable[..., None]] = {
            Kind.EQUAL: self._equal,
            Kind.UNEQUAL: self._unequal,
            Kind.AT_MOST: self._at_most,
            Kind.CLAUSE: self._clause,
            Kind.PARITY: self._parity,
            Kind.MEMBER: self.member,
            Kind.SUM: self._sum,
            Kind.TIMES: self._times,
            Kind.DIVIDE: partial(self._binary, "div"),
            Kind.MODULO: partial(self._binary, "modulo"),
            Kind.ABSOLUTE: self._absolute,
            Kind.MINIMUM: partial(self._extreme, "min"),
            Kind.MAXIMUM: partial(self._extreme, "max"),
            Kind.ELEMENT: self._element,
            Kind.ALL_DIFFERENT: self._all_different,
            Kind.TABLE: self._table,
            Kind.LEX: self._lex,
            Kind.CARDINALITY: self._cardinality,
        }

    def vector(self, operands: Iterable[Operand | Literal]) -> str:
        return f"[{','.join(map(self.names.__getitem__, operands))}]"

    def _post(self, constraint: str, result: Result) -> None:
        if result is not None:
            constraint = f"reify({constraint},{self.names[result]})"
        self.lines.append(constraint)

    def _truth_of(self, constraint: str) -> str:
        name = f"{self._prefix}_holds{len(self.booleans)}"
        self.booleans.append(name)
        self.lines.append(f"reify({constraint},{name})")
        return name

    def _summed(self, weights: Weights, operands: Operands, total: Operand) -> tuple[str, str]:
        """What comes before and after `leq` or `geq`."""
        # Minion refuses a sum whose terms and total could together pass its limit.
        sizes = [abs(w) * _magnitude(x) for w, x in zip(weights, operands, strict=True)]
        checked(sum(sizes) + _magnitude(total))
        terms = f"{self.vector(operands)},{self.names[total]}"
        if weights.count(1) == len(weights):
            return "sum", f"({terms})"
        return "weightedsum", f"({_numbers(weights)},{terms})"

    def _sum_equals(self, weights: Weights, operands: Operands, total: Operand) -> list[str]:
        name, terms = self._summed(weights, operands, total)
        return [f"{name}{side}{terms}" for side in ("leq", "geq")]

    def _inequality(self, weights: Weights, variables: Variables, bound: int) -> str:
        names = self.names
        if weights == (1,):
            return f"ineq({names[variables[0]]},{names[bound]},0)"
        if weights == (-1,):
            return f"ineq({names[-bound]},{names[variables[0]]},0)"
        if weights in ((1, -1), (-1, 1)):
            left, right = variables[:: weights[0]]
            return f"ineq({names[left]},{names[right]},{names[bound]})"
        if weights.count(-1) == len(weights):
            return "geq".join(self._summed((1,) * len(weights), variables, -bound))
        return "leq".join(self._summed(weights, variables, bound))

    def _at_most(self, result: Result, weights: Weights, variables: Variables, bound: int) -> None:
        self._post(self._inequality(weights, variables, bound), result)

    def _equal(self, result: Result, weights: Weights, variables: Variables, bound: int) -> None:
        names = self.names
        first, last = names[variables[0]], names[variables[-1]]
        if weights in ((1,), (-1,)):
            self._post(f"w-literal({first},{names[bound * weights[0]]})", result)
        elif bound == 0 and weights in ((1, -1), (-1, 1)):
            self._post(f"eq({first},{last})", result)
        elif bound == 0 and weights in ((1, 1), (-1, -1)):
            self._post(f"minuseq({first},{last})", result)
        elif result is None:
            self.lines += self._sum_equals(weights, variables, bound)
        else:
            self._post(_nested("and", self._sum_equals(weights, variables, bound)), result)

    def _unequal(self, _: None, weights: Weights, variables: Variables, bound: int) -> None:
        names = self.names
        if weights in ((1,), (-1,)):
            line = f"w-notliteral({names[variables[0]]},{names[bound * weights[0]]})"
        elif bound == 0 and weights in ((1, -1), (-1, 1)):
            line = f"diseq({names[variables[0]]},{names[variables[1]]})"
        elif len(weights) == 2 and (table := self._forbidden_pairs(weights, variables, bound)):
            line = f"negativetable({self.vector(variables)},{table})"
        else:
            below = self._inequality(weights, variables, bound - 1)
            above = self._inequality(tuple([-w for w in weights]), variables, -bound - 1)
            line = _nested("or", [below, above])
        self.lines.append(line)

    def _forbidden_pairs(self, weights: Weights, variables: Variables, bound: int) -> str | None:
        if not self.bounded.isdisjoint(variables):
            return None
        xs, ys = variables[0].domain, variables[1].domain
        key = (weights, bound, xs.ranges, ys.ranges)
        if key not in self._forbidden:
            rows = []
            if max(xs.size, ys.size) <= _LARGEST_TABULATED_DOMAIN:
                solved = {x: divmod(bound - weights[0] * x, weights[1]) for x in xs}
                rows = [(x, y) for x, (y, rest) in solved.items() if not rest and y in ys]
            self._forbidden[key] = self._tuple_list(tuple(rows)) if rows else None
        return self._forbidden[key]

    def _clause(self, result: Result, literals: tuple[Literal, ...]) -> None:
        if not literals:
            self._post("eq(0,1)", result)
        elif result is not None:
            self._extreme("max", result, literals)
        elif len(literals) == 1:
            self._post(f"w-literal({self.names[literals[0]]},1)", None)
        elif len(literals) == 2:
            premise, conclusion = negated(literals[0]), literals[1]
            self._post(f"ineq({self.names[premise]},{self.names[conclusion]},0)", None)
        else:
            self._post(f"watchsumgeq({self.vector(literals)},1)", None)

    def _parity(self, result: Result, variables: Variables, odd: bool) -> None:
        so_far, *rest = [self.names[variable] for variable in variables]
        for name in rest[:-1]:
            so_far = self._truth_of(f"diseq({so_far},{name})")
        self._post(f"{'diseq' if odd else 'eq'}({so_far},{rest[-1] if rest else 0})", result)

    def member(self, result: Result, variable: Variable, values: IntSet) -> None:
        name = self.names[variable]
        ranges = values.between(variable.domain.lowest, variable.domain.highest).ranges
        ends = _numbers(end for each in ranges for end in each)
        if not ranges:
            self._clause(result, ())
        else:
            form = "w-inrange" if len(ranges) == 1 else "w-inintervalset"
            self._post(f"{form}({name},{ends})", result)

    def _sum(self, result: Operand, weights: Weights, operands: Operands, constant: int) -> None:
        if constant:
            weights, operands = (*weights, 1), (*operands, constant)
        self.lines += self._sum_equals(weights, operands, result)

    def _times(self, result: Operand, left: Variable, right: Variable) -> None:
        checked(_magnitude(left) * _magnitude(right))
        self._binary("product", result, left, right)

    def _binary(self, function: str, result: Operand, left: Operand, right: Operand) -> None:
        names = self.names
        self.lines.append(f"{function}({names[left]},{names[right]},{names[result]})")

    def _absolute(self, result: Operand, variable: Variable) -> None:
        self.lines.append(f"abs({self.names[result]},{self.names[variable]})")

    def _extreme(
        self, function: str, result: Operand | Literal, operands: Iterable[Operand | Literal]
    ) -> None:
        self.lines.append(f"{function}({self.vector(operands)},{self.names[result]})")

    def _element(self, result: Operand, index: Variable, cells: Operands) -> None:
        names = self.names
        is_discrete = self.bounded.isdisjoint((index, result, *cells))
        form = "watchelement_one" if is_discrete else "element_one"
        self.lines.append(f"{form}({self.vector(cells)},{names[index]},{names[result]})")

    def _all_different(self, _: None, cells: Operands) -> None:
        form = "gacalldiff" if self.bounded.isdisjoint(cells) else "alldiff"
        self.lines.append(f"{form}({self.vector(cells)})")

    def _table(self, _: None, cells: Operands, rows: tuple[tuple[int, ...], ...]) -> None:
        if self.bounded.isdisjoint(cells):
            self.lines.append(f"table({self.vector(cells)},{self._tuple_list(rows)})")
            return
        names = self.names
        choices = [
            [f"w-literal({names[x]},{names[value]})" for x, value in zip(cells, row, strict=True)]
            for row in rows
        ]
        self.lines.append(_nested("or", [_nested("and", choice) for choice in choices]))

    def _tuple_list(self, rows: tuple[tuple[int, ...], ...]) -> str:
        name = self._tables.get(rows)
        if name is None:
            name = self._tables[rows] = f"{self._prefix}_table{len(self._tables)}"
            self.tuple_lists.append(f"{name} {len(rows)} {len(rows[0])}")
            self.tuple_lists += [" ".join(map(self.names.__getitem__, row)) for row in rows]
        return name

    def _lex(self, _: None, left: Operands, right: Operands, strict: bool) -> None:
        form = "lexless" if strict else "lexleq"
        self.lines.append(f"{form}({self.vector(left)},{self.vector(right)})")

    def _cardinality(self, _: None, cells: Operands, values: Weights, counts: Operands) -> None:
        names, vector = self.names, self.vector(cells)
        if self.bounded.isdisjoint(cells):
            self.lines.append(f"gccweak({vector},{_numbers(values)},{self.vector(counts)})")
            return
        for value, count in zip(values, counts, strict=True):
            hits = ",".join(self._truth_of(f"w-literal({names[x]},{names[value]})") for x in cells)
            self.lines += [f"sum{side}([{hits}],{names[count]})" for side in ("leq", "geq")]
