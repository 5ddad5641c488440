import pytest

from inseam.sdd import diagram as diagram_module
from inseam.sdd.counting import model_count
from inseam.sdd.diagram import Diagram
from inseam.sdd.orders import combine
from inseam.sdd.vtrees import SHAPES, derive, plain
from inseam.settings.choices import ORDER_NAMES
from tests.sdd.formulas import models, seeded_clauses


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(15))
def test_all_orders_give_the_same_diagram(shape, seed):
    clauses = seeded_clauses(seed, 9)
    diagram = Diagram(plain(shape, 9))
    parts = [diagram.clause(clause) for clause in clauses]
    first = combine(diagram, parts, True, "input")
    assert model_count(first) == len(models(clauses, 9))
    for order in ORDER_NAMES:
        assert combine(diagram, parts, True, order) == first
        assert combine(diagram, [~part for part in parts], False, order) == ~first
    assert len(parts) == len(clauses)


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_constants_and_no_parts(order):
    diagram = Diagram(plain("balanced", 2))
    x = diagram.literal(1)
    assert combine(diagram, [], True, order).is_true()
    assert combine(diagram, [], False, order).is_false()
    assert combine(diagram, [diagram.true, x], True, order) == x
    assert combine(diagram, [x, diagram.true], False, order).is_true()
    assert combine(diagram, [x, ~x, diagram.literal(2)], True, order).is_false()


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        ("input", ["right", "root", "left"]),
        ("vtree-order", ["root", "left", "right"]),
        ("inverse-lr", ["left", "right", "root"]),
        ("inverse-rl", ["right", "left", "root"]),
    ],
)
def test_the_sequence_of_operands(order, expected):
    diagram = Diagram(plain("balanced", 4))
    clauses = {"right": [3, 4], "root": [-1, -4], "left": [1, 2]}
    parts = {name: diagram.clause(clause) for name, clause in clauses.items()}
    operands, apply = [], diagram.apply

    def recording(first, second, conjunction):
        operands.extend((first, second))
        return apply(first, second, conjunction)

    diagram.apply = recording
    combine(diagram, parts.values(), True, order)
    assert [name for node in operands for name in parts if parts[name] == node] == expected


def test_collection_frees_dead_nodes_and_keeps_the_live(monkeypatch):
    monkeypatch.setattr(diagram_module, "_DEAD_ALLOWANCE", 0)
    clauses = [[v, -(v % 12 + 1), (v + 4) % 12 + 1] for v in range(1, 13)]
    diagram = Diagram(plain("balanced", 12))
    root = combine(diagram, map(diagram.clause, clauses), True, "input")
    assert model_count(root) == len(models(clauses, 12))
    assert diagram.manager.live_size() == root.size() <= diagram.peak_size
    assert diagram.manager.dead_size() <= diagram.peak_size


def test_a_block_is_a_subtree_of_the_derived_vtree():
    blocks = [[1, 5, 6], [], [2], [7, 3], [4]]
    stack, subtrees = [root := derive(blocks, [{0, 1, 3}, {2, 3}])], []

    def variables(node):
        return [node.var()] if node.is_leaf() else variables(node.left()) + variables(node.right())

    while stack:
        subtrees.append(variables(node := stack.pop()))
        stack += [] if node.is_leaf() else [node.left(), node.right()]
    assert root.var_count() == 7
    assert all(block in subtrees for block in blocks if block)
