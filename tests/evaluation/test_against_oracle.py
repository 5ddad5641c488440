"""Random constant expressions have the value that the brute-force evaluator gives them."""

import random
import re
from itertools import count

import pytest

from inseam.evaluation.instance import instantiate
from tests.evaluation.helpers import model_of, model_text, plain
from tests.oracle import instance as oracle
from tests.oracle import values as oracle_values
from tests.oracle.errors import Illegal

DECLARATIONS = """
letting n = 3
letting V = [2, 0, 3, 1; int(0..2, 4)]
letting M = [[1, 2; int(0..1)], [3, 0; int(0..1)], [2, 2; int(0..1)]]
letting F = [true, false, true]
letting S be domain int(-1, 1..2)
"""

# In a form, <x> is another part. After <g>, which binds a variable, parts may use that variable.
LEAVES = {
    "i": ["0", "1", "2", "n", "(-1)", "4"],
    "b": ["true", "false"],
    "v": ["V", "[2, 3, 1]", "[1, 2]"],
    "d": ["S", "int(0..2)", "int(1..n)", "int()", "int(-2..3)"],
}
FORMS = {
    "i": """(<i>+<i>-<i>)  (<i>*<i>)  (<i>/<i>)  (<i>%<i>)  (-<i>)  |<i>|  ((<i>%4)**(<i>%4-1))
        V[<i>]  M[<i>,<i>]  <v>[<i>]  toInt(<b>)  (<b>+<i>)  sum(<v>)  product([<i>,<i>])  min(<v>)
        max(<v>)  min(<i>,<i>)  max(<i>,<i>)  length(<v>)  if(<b>,<i>,<i>)  factorial(<i>%5-1)
        popcount(<i>)  elementId(<v>,<i>)  catchUndef(<i>,7)  count(<v>,<i>)  (sum <g>.<i>)""",
    "b": r"""<c>  <c>  (!<b>)  (<b>/\<b>)  (<b>\/<b>)  (<b>-><b>)  (<b><-><b>)  (<b> xor <b>)
        (<i> in <d>)  (<v> <lex <v>)  (<v> >=lex <v>)  (forAll <g>.<c>/\<c>-><b>)  (forAll <g>.<b>)
        (exists <g>.<c>/\<b>)  and([<b>|<g>])  or([<b>,<b>])  xor([<b>|<g>])  allDiff(<v>)  F[<i>]
        alldifferent_except(<v>,<i>)  gcc(<v>,[1,2],[<i>,<i>])  atleast(<v>,[<i>],[<i>])
        atmost(<v>,[<i>],[<i>])  table([<i>,<i>],M)  makeTable(<b>)  circuit([<i>,<i>])
        tableshort([<i>,<i>],[[[1,0]],[[1,1],[2,2]]])  inverse([<i>,1],[2,<i>])
        cumulative([<i>,<i>],[<i>,2],[1,<i>],<i>)  disjunctive([<i>,<i>,2],[<i>,1,<i>])
        diffn([<i>,1],[<i>,1],[<i>,1],[2,<i>])""",
    "c": """(<i>=<i>)  (<i>!=<i>)  (<i> < <i>)  (<i> <= <i>)  (<i> > <i>)  (<i> >= <i>)
        (<i>+<i> <= <i>)  (<i>-<i> > -<i>)  (<i>=<i>-<i>)""",
    "v": """[<i>,<i>,<i>]  [<i>,<i>;int(0,2)]  M[<i>,..]  M[..,<i>]  flatten(M)  cat(<v>,<v>)
        list((<i>),<v>,M)  [<i>|<g>,<c>]  [<i>|<g>,<g>,<c>,<b>;int(0,2..)]
        flatten([[<i>,<i>]|<g>])""",
    "d": """int(<i>%4..<i>%5)  int(<i>,<i>..0)  int(<v>,1)  (<d> union <d>)  (<d> intersect <d>)
        (<d> - <d>)  toSet(<v>)  indexOf(<v>)  (int(1..) intersect <d>)""",
}
LOOPS = ["[<a>|<g>,<g>,<c>,<c>]", "[<a>|<g>,<g>,<g>,<c>/\\<c>]", "[<a>|<g>,<c>]"]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.names = (f"q{number}" for number in count())

    def write(self, kind, depth, scope):
        if kind == "a":
            return f"[{', '.join(scope)}]"
        if kind == "c" or (depth > 0 and self.random.random() < 0.7):
            form = self.random.choice(re.split(r"\s{2,}", FORMS[kind]))
            return self.fill(form, depth - 1, scope)
        use_variable = kind == "i" and scope and self.random.random() < 0.6
        return self.random.choice(scope if use_variable else LEAVES[kind])

    def fill(self, form, depth, scope):
        generators = []
        for _ in range(form.count("<g>")):
            names = [next(self.names) for _ in range(self.random.choice([1, 1, 2]))]
            generators.append(f"{', '.join(names)} : {self.write('d', depth, scope)} ")
            scope = [*scope, *names]

        def part(match):
            return generators.pop(0) if match[1] == "g" else self.write(match[1], depth, scope)

        return re.sub(r"<([a-z])>", part, form)


def check(expression):
    body = f"{DECLARATIONS}letting result = {expression}"
    model = model_of(body)
    instance = instantiate(model, None)
    try:
        expected = oracle_values.plain(oracle.instantiate(model_text(body), None).env["result"])
    except Illegal as illegal:
        assert "undefined" in str(illegal), expression
        assert ["undefined" in each.message for each in instance.model_diagnostics] == [True]
    else:
        assert plain(instance.values.get(model.symbols["result"])) == expected, expression


@pytest.mark.parametrize("kind", "ibv")
def test_expressions(kind):
    for seed in range(300):
        check(Writer(seed).write(kind, 3, []))


def test_planned_loops_give_the_tuples_of_plain_loops_in_order():
    for seed in range(300):
        check(Writer(seed).fill(LOOPS[seed % len(LOOPS)], seed % 2, []))


@pytest.mark.parametrize("domain", ["int(-17..17)", "int(-20..-12, 0, 3..9)"])
@pytest.mark.parametrize(
    "guards",
    [
        "p * p = q * q",
        "q % 5 = p, q > p",
        "p + 3 = |q| - 2 * q, q <= 4, q != 2",
        "q ** 3 - p = q / 2, q * q = p * p",
        "(q > 3) = (p < 0), p = 2 * q",
        "q * p = p",
        "17 / q = p",
        "q * q = 17 / p",
        "q * q = p, q = p",
    ],
)
def test_equations_that_are_looked_up_give_the_same_tuples(domain, guards):
    check(f"[[p, q] | p, q : {domain}, {guards}]")


def test_an_equation_spares_the_innermost_loop():
    triples = "[c | a, b, c : int(1..100), a < b, a ** 2 + b ** 2 = c * c]"
    model = model_of(f"letting result = length({triples})")
    assert instantiate(model, None, 10_000).values[model.symbols["result"]] == 52
