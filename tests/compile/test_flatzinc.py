"""Both kinds of FlatZinc file, run by Gecode as a user would run them."""

import re
import shutil
import subprocess
from collections import Counter
from random import Random

import pytest

from inseam.compile.flat import Constraint, Find, FlatModel, Kind, Negated, Origin, Site, Variable
from inseam.compile.options import CSE_LEVELS, Options
from inseam.compile.pipeline import CompileError
from inseam.compile.targets import compile_to, writer_for
from inseam.evaluation.values import IntSet
from inseam.source.spans import Span
from tests.compile.flat_semantics import flat_solutions
from tests.oracle.generate import random_model
from tests.oracle.solve import solutions
from tests.support.conformance import cases

needs_gecode = pytest.mark.skipif(not shutil.which("fzn-gecode"), reason="needs fzn-gecode")
each_target = pytest.mark.parametrize("target", ["gecode", "flatzinc"])

HEADER = "language ESSENCE' 1.0\n"
STANDARD = re.compile(
    r"int_(lin_)?(eq|ne|le)(_reif)?|int_lt(_reif)?|int_(abs|div|mod|times|min|max)|set_in(_reif)?"
    r"|bool2int|bool_(clause|eq|not|xor|lin_eq|lin_le|(eq|le|lt)_reif)|array_bool_(and|or|xor)"
    r"|array_(var_)?(int|bool)_element"
)


def written(target, body):
    return compile_to(target, HEADER + body, None, Options())[1]


def calls(text):
    return re.findall(r"^constraint (\w+)", text, re.MULTILINE)


def output(text):
    run = subprocess.run(["fzn-gecode", "-a", "-"], input=text, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, ""), text
    return run.stdout


def printed(text, names):
    """For each solution, the cells of the finds `names`."""
    found = []
    for block in output(text).split("----------\n")[:-1]:
        values = dict(re.findall(r"(\w+) = (?:array.*\[)?(.*?)(?:\]\))?;", block))
        cells = ",".join(values[name] for name in names)
        cells = cells.replace("true", "1").replace("false", "0")
        found.append(tuple(map(int, re.findall(r"-?\d+", cells))))
    return found


def cells_of(value):
    return sum(map(cells_of, value), ()) if isinstance(value, tuple) else (int(value),)


def check_form(target, result):
    assert result.constraints == len(calls(result.text)) >= sum(result.by_statement.values())
    assert result.auxiliary_variables == result.text.count("var_is_introduced")
    assert target == "gecode" or all(map(STANDARD.fullmatch, calls(result.text)))
    definitions = re.findall(r"^constraint (.*) :: defines_var\((\w+)\)", result.text, re.MULTILINE)
    assert all(name in re.findall(r"\w+", call) for call, name in definitions)
    defined = re.findall(r"(\w+) :: var_is_introduced :: is_defined_var", result.text)
    assert sorted(defined) == sorted(name for _, name in definitions)


@needs_gecode
@each_target
@pytest.mark.parametrize(
    "case", [case for case in cases() if "error" not in case.expect], ids=lambda case: case.name
)
def test_language_cases(target, case):
    compiled, result = compile_to(target, case.model_text, case.param_text, Options())
    check_form(target, result)
    text = result.text
    if "objective" in case.expect:
        goal = re.search(r"imize (\w+);", text)[1]
        text = re.sub(rf"^(var [^:]*: {goal})\b", r"\1 :: output_var", text, flags=re.MULTILINE)
        assert printed(text, [goal])[-1] == (case.expect["objective"],)
    else:
        found = printed(text, [find.name for find in compiled.flat.finds])
        assert len(found) == len(set(found)) == case.expect["solutions"]


@needs_gecode
@pytest.mark.parametrize("seed", range(60))
def test_random_models(seed):
    generated = random_model(seed)
    instance = (generated.model_text, generated.param_texts[0])
    expected = solutions(*instance)
    for target in ("gecode", "flatzinc"):
        for cse in CSE_LEVELS:
            _, result = compile_to(target, *instance, Options(cse=cse))
            check_form(target, result)
            text = re.sub(r"m..imize \w+;", "satisfy;", result.text)
            found = printed(text, expected.names)
            assert Counter(found) == Counter(map(cells_of, expected.assignments)), (target, cse)


def random_constraint(rng, kind):
    """A flat model of one constraint, with operands that repeat, are constant or are Boolean."""
    span, flat, size = Span(0, 0), FlatModel(), rng.randint(2, 3)
    for number in range(5):
        is_bool = number < 2 or rng.random() < 0.2
        values = range(2) if is_bool else range(rng.choice([-2, 0, 0, 1]), 4)
        domain = IntSet.of(rng.sample(values, rng.randint(1, len(values))), is_bool)
        if rng.random() < 0.7:
            domain = IntSet.of(values, is_bool)
        flat.variables.append(Variable(number, domain, is_bool, False, span))
        flat.finds.append(Find(f"x{number}", domain, flat.variables[-1]))
    flat.search = rng.sample(flat.variables, 5)
    booleans = [variable for variable in flat.variables if variable.is_bool]

    def operands(count=size, least=-2):
        fit = [variable for variable in flat.variables if variable.domain.lowest >= least]
        return tuple(
            rng.choice(fit) if fit and rng.random() < 0.75 else rng.randint(max(least, 0), 3)
            for _ in range(count)
        )

    def literal():
        return rng.choice([lambda variable: variable, Negated])(rng.choice(booleans))

    pool = rng.choice([booleans, flat.variables])
    terms = tuple(rng.sample(pool, rng.randint(1, min(3, len(pool)))))
    linear = (tuple(rng.choice([1, 1, -1, -1, 2]) for _ in terms), terms, rng.randint(-1, 1))
    truth, (value,) = rng.choice([None, literal(), literal()]), operands(1)
    rows = tuple(tuple(rng.choices(range(3), k=size)) for _ in range(6))
    args, result = {
        Kind.EQUAL: (linear, truth),
        Kind.UNEQUAL: (linear, None),
        Kind.AT_MOST: (linear, truth),
        Kind.CLAUSE: ((tuple(literal() for _ in range(rng.randint(1, 3))),), truth),
        Kind.PARITY: ((tuple(booleans[rng.randrange(2) :]), rng.random() < 0.5), truth),
        Kind.MEMBER: ((terms[0], IntSet.of(rng.sample(range(-2, 4), 3))), literal()),
        Kind.SUM: (linear, value),
        Kind.TIMES: ((terms[0], terms[-1]), value),
        Kind.DIVIDE: (operands(1, 0) + operands(1, 1), value),
        Kind.MODULO: (operands(1, 0) + operands(1, 1), value),
        Kind.ABSOLUTE: (terms[:1], value),
        Kind.MINIMUM: ((operands(rng.randint(1, 4)),), value),
        Kind.MAXIMUM: ((operands(rng.randint(1, 4)),), value),
        Kind.ELEMENT: ((terms[0], operands()), value),
        Kind.ALL_DIFFERENT: ((operands(),), None),
        Kind.TABLE: ((operands(), rows), None),
        Kind.LEX: ((operands(), operands(), rng.random() < 0.5), None),
        Kind.CARDINALITY: ((operands(), tuple(rng.sample(range(-1, 4), 2)), operands(2)), None),
        Kind.CIRCUIT: ((operands(), rng.randint(-1, 1)), None),
        Kind.INVERSE: ((operands(), rng.randint(-1, 1), operands(), rng.randint(-1, 1)), None),
        Kind.CUMULATIVE: (
            (operands(), operands(least=1), operands(least=0), *operands(1, 0)),
            None,
        ),
        Kind.DIFFN: ((operands(), operands(), operands(least=1), operands(least=1)), None),
    }[kind]
    flat.constraints.append(Constraint(kind, args, result, Origin(Site(span, span))))
    return flat


@needs_gecode
@pytest.mark.parametrize("kind", Kind)
def test_each_kind_of_constraint(kind):
    is_global = kind in writer_for("gecode").NATIVE
    for seed in range(40):
        flat = random_constraint(Random(seed), kind)
        target = "gecode" if is_global or seed % 2 else "flatzinc"
        text = writer_for(target).write(flat).text
        found = printed(text, [find.name for find in flat.finds])
        assert sorted(found) == sorted(flat_solutions(flat)[0]), text


@needs_gecode
@each_target
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("such that true", [""]),
        ("such that false", []),
        ("find x : int(2) find b : bool such that b", ["b = true;\nx = 2;\n"]),
        (
            "find m : matrix indexed by [int(1..0)] of bool such that true",
            ["m = array1d({}, []);\n"],
        ),
        (
            "find m : matrix indexed by [int(0..1), int(3, 7)] of int(5) such that true",
            ["m = array2d(0..1, 1..2, [5, 5, 5, 5]);\n"],
        ),
        (
            "find var, var_, input_order : int(1..3) such that var < var_, var_ < input_order",
            ["input_order_ = 3;\nvar_ = 2;\nvar__ = 1;\n"],
        ),
        ("find x : int(1) minimising 4 such that true", ["x = 1;\n"]),
        ("find b : bool maximising b such that true", ["b = false;\n", "b = true;\n"]),
    ],
)
def test_what_gecode_prints(target, body, expected):
    assert output(written(target, body).text).split("----------\n")[:-1] == expected


@needs_gecode
def test_table_over_variables_that_are_equal():
    body = "find x, y : int(0..3) such that x = y, table([x, y], [[0, 1], [1, 0], [2, 2]])"
    assert printed(written("gecode", body).text, "xy") == [(2, 2)]


@needs_gecode
@each_target
def test_search_follows_branching_on(target):
    body = "find x : int(1..2) find b : bool find y : int(1..2) branching on [y, b] such that true"
    found = printed(written(target, body).text, ["y", "b", "x"])
    assert found == [(y, b, x) for y in (1, 2) for b in (0, 1) for x in (1, 2)]


@needs_gecode
@pytest.mark.parametrize(("heuristic", "second"), [("sdf", (1, 2)), ("static", (2, 1))])
def test_heuristic(heuristic, second):
    body = f"find x : int(1..2) find y : int(1..3) branching on [y, x] heuristic {heuristic}"
    assert printed(written("gecode", body + " such that true").text, "xy")[1] == second


@needs_gecode
@each_target
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("find x : int(1..50000, 50002..1000000000) such that x / 3 = 16667", [50002, 50003]),
        (
            "find x : int(0..1000000000) such that x / 2 = 25000 \\/ x = 7,"
            " x in int(9..50000, 50002..900000000) \\/ x < 8",
            [7, 50000],
        ),
        ("find x : int(3, 1000000000) such that gcc([x, 3], [3, 4], [1, 0])", [1000000000]),
    ],
)
def test_wide_domains_are_not_listed(target, body, expected):
    text = written(target, body).text
    assert len(text) < 3000
    assert printed(text, "x") == [(value,) for value in expected]


@pytest.mark.parametrize(
    ("body", "culprit"),
    [
        ("find x : int(0..2147483647) such that true", "x"),
        ("find x, y : int(0..99999) such that x * y != x + 7", "x * y != x + 7"),
        ("find x, y : int(-3..3) such that 3000000001 * x != 3000000000 * y", "3000000001 * x"),
        ("find x : bool minimising 3000000000 such that true", "minimising"),
    ],
)
def test_beyond_the_range_of_gecode(body, culprit):
    with pytest.raises(CompileError, match="2147483646") as raised:
        written("gecode", body)
    assert (HEADER + body)[raised.value.findings.model[-1].span.start :].startswith(culprit)
    assert written("flatzinc", body).text.endswith(";\n")


@each_target
def test_channels_and_arrays_are_written_once(target):
    result = written(
        target,
        "find b : bool find x, y, z : int(1..4) letting t = [31, 17, 23, 19]"
        " such that b + x != y, b + x != z, t[x] < t[y]",
    )
    assert calls(result.text).count("bool2int") == 1
    assert result.text.count("[31,17,23,19]") == 1
    assert sum(result.by_statement.values()) == result.constraints
