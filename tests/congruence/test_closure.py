import random
from itertools import combinations

import pytest

from inseam.congruence.closure import Closure
from inseam.congruence.minimal import shrink
from inseam.congruence.saturation import Saturation


def play(closure, seed):
    """Makes nodes between the facts. A fact is whether it equates, and its nodes."""
    chance = random.Random(seed)
    facts = []
    for name in "abcde":
        closure.node(name)
    for number in range(chance.randint(2, 9)):
        for _ in range(chance.randrange(4)):
            args = chance.choices(range(len(closure.terms)), k=chance.randint(1, 2))
            closure.node("f", tuple(args))
        equal = chance.random() < 0.8
        nodes = chance.sample(range(len(closure.terms)), 2 if equal else 3)
        facts.append((equal, nodes))
        if equal:
            closure.equate(*nodes, number)
        else:
            closure.distinguish(nodes, number)
    return facts


def naive_classes(terms, facts):
    classes = list(range(len(terms)))
    pairs = [nodes for equal, nodes in facts if equal]
    while pairs:
        for a, b in pairs:
            classes = [classes[a] if each == classes[b] else each for each in classes]
        keys = [(function, [classes[arg] for arg in args]) for function, args in terms]
        pairs = [
            (a, b)
            for a, b in combinations(range(len(terms)), 2)
            if keys[a] == keys[b] and classes[a] != classes[b]
        ]
    return classes


def conflicts(terms, facts):
    classes = naive_classes(terms, facts)
    return any(len({classes[n] for n in nodes}) < 3 for equal, nodes in facts if not equal)


def test_the_closure_agrees_with_a_naive_one():
    for seed in range(1500):
        closure = Closure()
        facts = play(closure, seed)
        terms = closure.terms
        assert (closure.conflict is not None) == conflicts(terms, facts), seed
        if closure.conflict:
            assert conflicts(terms, [facts[n] for n in closure.explain_conflict()]), seed
            continue
        classes = naive_classes(terms, facts)
        for a, b in combinations(range(len(terms)), 2):
            assert (closure.find(a) == closure.find(b)) == (classes[a] == classes[b]), seed
        last = len(terms) - 1
        explained = naive_classes(terms, [facts[n] for n in closure.explain(last, classes[last])])
        assert explained[last] == explained[classes[last]], seed


def test_no_conflict_is_left_without_a_needed_literal():
    checked = 0
    for seed in range(3000):
        saturation = Saturation()
        facts = play(saturation, seed)
        for number in saturation.needed():
            checked += 1
            assert not conflicts(saturation.terms, facts[:number] + facts[number + 1 :]), seed
    assert checked > 500


def test_only_what_holds_is_explained():
    closure = Closure()
    with pytest.raises(ValueError, match="not equal"):
        closure.explain(closure.node("a"), closure.node("b"))
    with pytest.raises(ValueError, match="no conflict"):
        closure.explain_conflict()


def test_shrinking_drops_long_runs_at_once():
    tests = []

    def conflicting(part):
        tests.append(part)
        return {3, 700} <= set(part)

    assert shrink(range(1000), conflicting) == ([3, 700], True)
    assert len(tests) < 80


def test_shrinking_stops_with_a_set_that_still_conflicts():
    time_left = iter([False, False, True])
    assert shrink(range(9), lambda part: 0 in part, lambda: next(time_left)) == ([*range(6)], False)
