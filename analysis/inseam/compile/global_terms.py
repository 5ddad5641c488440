"""Global constraints as terms: kept whole where a solver may have them, else decomposed."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

from inseam.compile.bounds import range_of
from inseam.compile.flat import Kind
from inseam.compile.ground import GroundTable
from inseam.evaluation.budget import Budget
from inseam.evaluation.global_constraints import check_arguments
from inseam.evaluation.values import IntSet, Matrix
from inseam.semantics.typed import Expr
from inseam.terms.term import ELEMENT, GLOBAL, Term, Value

Cells = Sequence[Value]


class Globals:
    """A term of op GLOBAL has the Kind and then its constants as data, and arrays as args."""

    def __init__(self, table: GroundTable, budget: Budget) -> None:
        self._table = table
        self._budget = budget
        self._rows: dict[int, tuple[Matrix, tuple[tuple[int, ...], ...]]] = {}

    def constraint(self, call: Expr, arguments: Sequence[Any]) -> Value:
        check_arguments(call, arguments, self._budget)
        build: Callable[..., Value] = getattr(self, f"_call_{call.value.lower()}")
        return build(*arguments)

    def _whole(self, kind: Kind, arrays: Sequence[Cells], *constants: object) -> Term:
        table = self._table
        return table.make(GLOBAL, tuple(map(table.array, arrays)), (kind, *constants), True)

    def decomposed(self, term: Term) -> Value:
        kind, *constants = term.data
        build: Callable[..., Value] = getattr(self, f"_split_{kind.name.lower()}")
        return build(*[array.args for array in term.args], *constants)

    def occurrences(self, cells: Cells, value: Value) -> Value:
        return self._table.add(*[self._table.equal(cell, value) for cell in cells])

    def _differ(self, left: Value, right: Value) -> Value:
        return self._table.negate(self._table.equal(left, right))

    def _at_least(self, bound: int, cells: Cells) -> list[Value]:
        return [self._table.at_most(bound, cell) for cell in cells]

    def _call_alldiff(self, matrix: Matrix) -> Value:
        return self._all_different(matrix.items)

    def _all_different(self, cells: Cells) -> Value:
        if len(set(cells)) < len(cells):
            return False
        terms = self._table.ordered(cell for cell in cells if isinstance(cell, Term))
        if len(cells) <= 2 or not terms:
            return len(cells) != 2 or self._differ(*cells)
        constants = sorted(int(cell) for cell in cells if not isinstance(cell, Term))
        return self._whole(Kind.ALL_DIFFERENT, [(*terms, *constants)])

    def _split_all_different(self, cells: Cells) -> Value:
        return self._table.conjoin([self._differ(*pair) for pair in combinations(cells, 2)])

    def _call_alldifferent_except(self, matrix: Matrix, free: int) -> Value:
        table = self._table
        return table.conjoin(
            table.disjoin((table.equal(left, free), self._differ(left, right)))
            for left, right in combinations(matrix.items, 2)
        )

    def _call_gcc(self, matrix: Matrix, values: Matrix, counts: Matrix) -> Value:
        size = min(len(values.items), len(counts.items))
        wanted, totals = tuple(map(int, values.items[:size])), counts.items[:size]
        if not matrix.items or not wanted or len(set(wanted)) < size:
            return self._split_cardinality(matrix.items, totals, wanted)
        return self._whole(Kind.CARDINALITY, [matrix.items, totals], wanted)

    def _split_cardinality(self, cells: Cells, counts: Cells, values: Sequence[int]) -> Value:
        return self._counted(cells, counts, values, self._table.equal)

    def _call_atleast(self, matrix: Matrix, counts: Matrix, values: Matrix) -> Value:
        return self._counted(matrix.items, counts.items, values.items, self._table.at_most)

    def _call_atmost(self, matrix: Matrix, counts: Matrix, values: Matrix) -> Value:
        at_most = self._table.at_most
        return self._counted(matrix.items, counts.items, values.items, lambda n, m: at_most(m, n))

    def _counted(
        self, cells: Cells, counts: Cells, values: Cells, relation: Callable[[Value, Value], Value]
    ) -> Value:
        return self._table.conjoin(
            relation(count, self.occurrences(cells, value))
            for count, value in zip(counts, values, strict=True)
        )

    def _call_table(self, matrix: Matrix, rows: Matrix) -> Value:
        if id(rows) not in self._rows:
            distinct = {tuple(map(int, row.items)): None for row in rows.items}
            self._rows[id(rows)] = rows, tuple(distinct)
        tuples = self._rows[id(rows)][1]
        if not tuples or not matrix.items:
            return bool(tuples)
        return self._whole(Kind.TABLE, [matrix.items], tuples)

    def _split_table(self, cells: Cells, rows: Sequence[Sequence[int]]) -> Value:
        table = self._table
        return table.disjoin([table.conjoin(map(table.equal, cells, row)) for row in rows])

    def _call_tableshort(self, matrix: Matrix, rows: Matrix) -> Value:
        table = self._table
        return table.disjoin(
            table.conjoin(table.equal(matrix.items[p.items[0] - 1], p.items[1]) for p in row.items)
            for row in rows.items
        )

    def lex_at_most(self, left: Cells, right: Cells) -> Value:
        size = min(len(left), len(right))
        if size <= 1:
            return self._table.lex_at_most(left, right)
        if len(left) > size:
            return self._table.negate(self._whole(Kind.LEX, [right, left[:size]]))
        return self._whole(Kind.LEX, [left, right[:size]])

    def _split_lex(self, left: Cells, right: Cells) -> Value:
        return self._table.lex_at_most(left, right)

    def _call_circuit(self, matrix: Matrix) -> Value:
        if len(matrix.items) < 2:
            return not matrix.items
        return self._whole(Kind.CIRCUIT, [matrix.items], matrix.index.lowest)

    def _split_circuit(self, cells: Cells, first: int) -> Value:
        """The walk from the first node comes back to it after all the steps, and no sooner."""
        table = self._table
        nodes = IntSet([(first, first + len(cells) - 1)])
        in_range = table.conjoin([table.member(cell, nodes) for cell in cells])
        if not in_range:
            return False
        walk = [cells[0]]
        for _ in cells[1:]:
            index = table.add(walk[-1], 1 - first)
            if isinstance(index, Term):
                walk.append(table.make(ELEMENT, (index, table.array(cells), in_range)))
            else:
                walk.append(cells[index - 1])
        early = [self._differ(node, first) for node in walk[:-1]]
        return table.conjoin(
            (in_range, self._all_different(cells), *early, table.equal(walk[-1], first))
        )

    def _call_inverse(self, forward: Matrix, backward: Matrix) -> Value:
        if len(forward.items) != len(backward.items) or not forward.items:
            return not forward.items and not backward.items
        indices = [matrix.index.first(len(matrix.items)) for matrix in (forward, backward)]
        if any(len(index.ranges) > 1 for index in indices):
            return self._split_inverse(forward.items, backward.items, *indices)
        return self._whole(Kind.INVERSE, [forward.items, backward.items], *indices)

    def _split_inverse(
        self, forward: Cells, backward: Cells, sources: IntSet, targets: IntSet
    ) -> Value:
        table = self._table
        linked = [
            table.iff(table.equal(image, target), table.equal(origin, source))
            for source, image in zip(sources, forward, strict=False)
            for target, origin in zip(targets, backward, strict=False)
        ]
        in_range = [table.member(cell, targets) for cell in forward]
        return table.conjoin([*in_range, *[table.member(c, sources) for c in backward], *linked])

    def _call_cumulative(
        self, starts: Matrix, lengths: Matrix, needs: Matrix, capacity: Value
    ) -> Value:
        return self._tasks(starts.items, lengths.items, needs.items, [capacity])

    def _call_disjunctive(self, starts: Matrix, lengths: Matrix) -> Value:
        return self._tasks(starts.items, lengths.items, [1] * len(starts.items), [1])

    def _tasks(self, starts: Cells, lengths: Cells, needs: Cells, capacity: Cells) -> Value:
        # Solvers disagree about tasks of no length.
        if len(starts) > 1 and _least(lengths) > 0 and _least([*needs, *capacity]) >= 0:
            return self._whole(Kind.CUMULATIVE, [starts, lengths, needs, capacity])
        return self._split_cumulative(starts, lengths, needs, capacity)

    def _split_cumulative(
        self, starts: Cells, lengths: Cells, needs: Cells, capacity: Cells
    ) -> Value:
        """The load is highest at the start of some task."""
        table = self._table
        parts = self._at_least(0, [*lengths, *needs, *capacity])
        for moment in starts:
            loads = []
            for start, length, need in zip(starts, lengths, needs, strict=True):
                begun, unfinished = (
                    table.at_most(start, moment),
                    table.less(moment, table.add(start, length)),
                )
                loads.append(table.monomial((table.conjoin((begun, unfinished)), need)))
            parts.append(table.at_most(table.add(*loads), capacity[0]))
        return table.conjoin(parts)

    def _call_diffn(self, *matrices: Matrix) -> Value:
        xs, ys, widths, heights = (matrix.items for matrix in matrices)
        if len(xs) > 1 and _least([*widths, *heights]) > 0:
            return self._whole(Kind.DIFFN, [xs, ys, widths, heights])
        return self._split_diffn(xs, ys, widths, heights)

    def _split_diffn(self, xs: Cells, ys: Cells, widths: Cells, heights: Cells) -> Value:
        table = self._table
        return table.conjoin(
            table.disjoin(
                table.at_most(table.add(places[a], sizes[a]), places[b])
                for places, sizes in ((xs, widths), (ys, heights))
                for a, b in (pair, pair[::-1])
            )
            for pair in combinations(range(len(xs)), 2)
        )


def _least(cells: Cells) -> int:
    return min(range_of(cell)[0] for cell in cells)
