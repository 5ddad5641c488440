"""FlatZinc with Gecode's own constraints, as its MiniZinc library declares them."""

from collections.abc import Callable, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

from inseam.compile.flat import FlatModel, Kind, Literal, Negated, Operand, Variable
from inseam.compile.targets import Written
from inseam.compile.writers.flatzinc import Builtins, Operands, Truth, ends_of
from inseam.compile.writers.flatzinc_file import declare_finds
from inseam.compile.writers.flatzinc_symbols import Symbols

NATIVE = frozenset(
    {
        Kind.ALL_DIFFERENT,
        Kind.TABLE,
        Kind.LEX,
        Kind.CARDINALITY,
        Kind.CIRCUIT,
        Kind.INVERSE,
        Kind.CUMULATIVE,
        Kind.DIFFN,
    }
)
LIMIT = 2_147_483_646
# Gecode's cardinality constraint keeps a counter for each value that a variable can take.
_MOST_COUNTERS = 10_000
_WRONG_IF_SHARED = frozenset({Kind.TABLE, Kind.MODULO})


def write(flat: FlatModel) -> Written:
    builtins = GecodeBuiltins()
    declare_finds(builtins.symbols, flat.finds)
    return builtins.write(flat)


class GecodeBuiltins(Builtins):
    BOOLEAN_SUMS = frozenset({"eq", "ne", "le", "eq_reif", "ne_reif", "le_reif"})

    def __init__(self) -> None:
        super().__init__(Symbols("Gecode", -LIMIT, LIMIT))
        self._list = self.symbols.int_list
        self._tables: dict[int, str] = {}
        self._keeps_apart = False
        self.handlers |= {
            Kind.ALL_DIFFERENT: self._all_different,
            Kind.TABLE: self._table,
            Kind.LEX: self._lex,
            Kind.CARDINALITY: self._cardinality,
            Kind.CIRCUIT: self._circuit,
            Kind.INVERSE: self._inverse,
            Kind.CUMULATIVE: self._cumulative,
            Kind.DIFFN: self._diffn,
        }

    def write(self, flat: FlatModel) -> Written:
        self._keeps_apart = not _WRONG_IF_SHARED.isdisjoint(map(itemgetter(0), flat.constraints))
        return super().write(flat)

    def _same(self, pair: str) -> str:
        # Gecode merges the variables of `int_eq`, so one could come twice in a constraint.
        if self._keeps_apart:
            return f"int_lin_eq({self.symbols.constants[1, -1]},[{pair}],0) :: domain"
        return super()._same(pair)

    def _mixed_clause(self, result: Truth, literals: Sequence[Literal]) -> str:
        plain = self.symbols.bool_list(each for each in literals if isinstance(each, Variable))
        opposed = self.symbols.bool_list(each[0] for each in literals if isinstance(each, Negated))
        return f"bool_clause_reif({plain},{opposed},{self.bools[result]})"

    def _extreme(self, pick: Callable[..., Any], result: Operand, operands: Operands) -> str:
        if len(operands) <= 2:
            return super()._extreme(pick, result, operands)
        return f"array_int_{pick.__name__}imum({self.ints[result]},{self._list(operands)})"

    def _all_different(self, _: None, cells: Operands) -> str:
        return f"all_different_int({self._list(cells)}) :: domain"

    def _table(self, _: None, cells: Operands, rows: Sequence[Sequence[int]]) -> str:
        if id(rows) not in self._tables:
            self._tables[id(rows)] = self.symbols.constants[tuple(chain.from_iterable(rows))]
        # Gecode 6.2 accepts wrong tuples if a variable is in two columns, so it gets a copy.
        columns: list[str] = []
        for cell in cells:
            name = self.ints[cell]
            low, high = ends_of(cell)
            if low < high and name in columns:
                name = self.symbols.temporary(f"{low}..{high}", self._same(f"{name},{{}}").format)
            columns.append(name)
        return f"gecode_table_int([{','.join(columns)}],{self._tables[id(rows)]})"

    def _lex(self, _: None, left: Operands, right: Operands, strict: bool) -> str:
        boolean = self.symbols.are_boolean(left + right)
        lists = ",".join(map(self.symbols.bool_list if boolean else self._list, (left, right)))
        return f"array_{'bool' if boolean else 'int'}_{'lt' if strict else 'lq'}({lists})"

    def _cardinality(self, _: None, cells: Operands, values: Operands, counts: Operands) -> str:
        listed = self._list(cells)
        lows, highs = zip(*map(ends_of, cells + values), strict=True)
        if max(highs) - min(lows) < _MOST_COUNTERS:
            cover = self.symbols.constants[values]
            return f"gecode_global_cardinality({listed},{cover},{self._list(counts)})"
        array = self.symbols.named("var int", len(cells), listed)
        *others, last = [
            f"count({array},{self.ints[value]},{self.ints[count]})"
            for value, count in zip(values, counts, strict=True)
        ]
        self.symbols.calls += others
        return last

    def _circuit(self, _: None, cells: Operands, first: int) -> str:
        listed, offset = self._indices(cells, first)
        return f"gecode_circuit({offset},{listed})"

    def _inverse(self, _: None, xs: Operands, first_x: int, ys: Operands, first_y: int) -> str:
        # Each list goes with the offset of its values, which index the other list.
        arguments = (*self._indices(xs, first_y), *self._indices(ys, first_x))
        return f"inverse_offsets({','.join(arguments)})"

    def _indices(self, cells: Operands, first: int) -> tuple[str, str]:
        """Cells whose values count from `first`, and that offset, which must not be negative."""
        if first >= 0:
            return self._list(cells), self.ints[first]
        weights, shift = self.symbols.constants[1, -1], self.ints[first]
        shifted = [
            self.symbols.temporary(
                f"0..{len(cells) - 1}",
                f"int_lin_eq({weights},[{self.ints[cell]},{{}}],{shift}) :: domain".format,
            )
            for cell in cells
        ]
        return f"[{','.join(shifted)}]", "0"

    def _cumulative(
        self, _: None, starts: Operands, lengths: Operands, needs: Operands, capacity: Operand
    ) -> str:
        tasks = ",".join(map(self._list, (starts, lengths, needs)))
        return f"cumulatives({tasks},{self.ints[capacity]})"

    def _diffn(
        self, _: None, xs: Operands, ys: Operands, widths: Operands, heights: Operands
    ) -> str:
        return f"gecode_nooverlap({','.join(map(self._list, (xs, widths, ys, heights)))})"
