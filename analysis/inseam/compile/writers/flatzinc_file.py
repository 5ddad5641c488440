"""What surrounds the constraints of a FlatZinc file: the finds, their output and the search."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from inseam.compile.flat import Find, FlatModel, Variable
from inseam.compile.writers.flatzinc_symbols import OutOfRange, Symbols
from inseam.evaluation.values import IntSet, Matrix, MatrixDomain

# The keywords of FlatZinc and MiniZinc, and the annotations that we write.
_RESERVED = frozenset(
    """ann annotation any array bool case constraint default diff div else elseif endif enum false
    float function if in include int intersect let list maximize minimize mod not of op opt output
    par predicate record satisfy set show show_cond solve string subset superset symdiff test then
    true tuple type union var variant_record where xor
    anti_first_fail bool_search bounds complete defines_var dom_w_deg domain first_fail
    indomain_min input_order int_search is_defined_var output_array output_var seq_search
    var_is_introduced""".split()  # noqa: SIM905
)
# FlatZinc has no counterpart of `srf`, `conflict` or `wdeg`, so they get the nearest.
_VARIABLE_CHOICES = {
    "static": "input_order",
    "sdf": "first_fail",
    "srf": "first_fail",
    "ldf": "anti_first_fail",
    "conflict": "dom_w_deg",
    "wdeg": "dom_w_deg",
    "domoverwdeg": "dom_w_deg",
}
_LARGEST_INDEX = 2**31 - 2


def declare_finds(symbols: Symbols, finds: Sequence[Find]) -> None:
    """Each is output under its own name, with `_` added if FlatZinc has a use for that."""
    taken = {find.name for find in finds}
    for name, domain, cells in finds:
        if name in _RESERVED:
            while name in taken:
                name += "_"
        if isinstance(cells, Variable):
            symbols.declare(cells, name, " :: output_var")
            continue
        assert isinstance(domain, MatrixDomain)
        names = [symbols.declare(cell) for cell in _cells(cells)]
        shape = ",".join(map(_index_range, domain.indices)) if names else "1..0"
        output_array(symbols, name, "bool" if domain.base.is_bool else "int", names, shape)


def output_array(symbols: Symbols, name: str, kind: str, cells: Sequence[str], shape: str) -> None:
    symbols.arrays.append(
        f"array [1..{len(cells)}] of var {kind}: {name} :: output_array([{shape}])"
        f" = [{','.join(cells)}];\n"
    )


def _cells(matrix: Matrix) -> Iterator[Variable]:
    for item in matrix.items:
        if isinstance(item, Matrix):
            yield from _cells(item)
        else:
            yield item


def _index_range(index: IntSet) -> str:
    """An index that is not one range of small numbers is counted from 1."""
    if len(index.ranges) == 1 and max(-index.lowest, index.highest) <= _LARGEST_INDEX:
        return f"{index.lowest}..{index.highest}"
    return f"1..{index.size}"


def solve_item(symbols: Symbols, flat: FlatModel) -> str:
    choice = _VARIABLE_CHOICES[flat.heuristic or "static"]
    parts = [flat.search]
    if choice != "input_order":
        # A search has variables of one type, and the heuristic chooses only within a search.
        parts = [
            sorted(part, key=lambda variable: variable.is_bool != (choice == "first_fail"))
            for part in (flat.search[: flat.branched], flat.search[flat.branched :])
        ]
    searches = [
        f"bool_search({symbols.bool_list(run)},{choice},indomain_min,complete)"
        if is_bool
        else f"int_search({symbols.int_list(run)},{choice},indomain_min,complete)"
        for part in parts
        for is_bool, run in groupby(
            (variable for variable in part if variable.domain.lowest < variable.domain.highest),
            key=lambda variable: variable.is_bool,
        )
    ]
    if len(searches) > 1:
        searches = [f"seq_search([{','.join(searches)}])"]
    return " ".join(["solve", *[f":: {search}" for search in searches], _aim(symbols, flat)])


def _aim(symbols: Symbols, flat: FlatModel) -> str:
    if flat.objective is None:
        return "satisfy;\n"
    maximise, goal, _ = flat.objective
    try:
        return f"{'maximize' if maximise else 'minimize'} {symbols.variable(goal)};\n"
    except OutOfRange as fault:
        raise symbols.beyond_range("the objective is", fault.args[0], goal.span) from None
