"""The text written for Minion. What it means is tested by solving it."""

import pytest

from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError
from inseam.compile.targets import compile_to

HEADER = "language ESSENCE' 1.0\n"
FINDS = "find x, y, z : int(-3..3)\nfind a, b, c : bool\nfind far : int(0..50000)\n"


def written(text):
    text += "" if "such that" in text else "\nsuch that true"
    return compile_to("minion", HEADER + text, None, Options())[1]


def section(text, name):
    return written(text).text.split(f"**{name}**\n")[1].split("**")[0].splitlines()


def test_a_whole_file():
    assert written("find x, y : int(1..3)\nmaximising y\nsuch that x != y").text == (
        "MINION 3\n**VARIABLES**\nDISCRETE x {1..3}\nDISCRETE y {1..3}\n"
        "**SEARCH**\nVARORDER STATIC [x,y]\nMAXIMISING y\nPRINT [[x,y]]\n"
        "**CONSTRAINTS**\ndiseq(x,y)\n**EOF**\n"
    )


@pytest.mark.parametrize(
    ("constraint", "start"),
    [
        ("x < y", "ineq(x,y,-1)"),
        ("x != y + 1", "negativetable("),
        ("x + y != z", "watched-or({"),
        ("a \\/ !b \\/ c", "watchsumgeq("),
        ("a <-> x = 2", "reify(w-literal(x,2),"),
        ("allDiff([x, y, z])", "gacalldiff([x,y,z])"),
        ("allDiff([x, y, far])", "alldiff([x,y,far])"),
        ("[x, y] <lex [y, z]", "lexless([x,y],[y,z])"),
        ("gcc([x, y], [1], [z])", "gccweak([x,y],[1],[z])"),
        ("false", "eq(0,1)"),
    ],
)
def test_the_choice_of_constraint(constraint, start):
    lines = section(f"{FINDS}such that {constraint}", "CONSTRAINTS")
    assert any(line.startswith(start) for line in lines), lines


def test_storage_and_holes():
    text = "find b : bool\nfind d : int(-1, 2..4)\nfind w : int(0..5000)"
    assert section(text, "VARIABLES") == ["BOOL b", "DISCRETE d {-1..4}", "BOUND w {0..5000}"]
    assert section(text, "CONSTRAINTS") == ["w-inintervalset(d,[-1,-1,2,4])"]


def test_names_never_clash():
    text = (
        "find m : matrix indexed by [int(-1, 1)] of int(1..3)\nfind m_1, aux4 : int(1..3)\n"
        "such that m[1] * m_1 != aux4"
    )
    names = [line.split()[1] for line in section(text, "VARIABLES")]
    assert names == ["m_n1", "m_1_", "m_1", "aux4", "aux_4"]


def test_a_tuple_list_is_written_once():
    text = f"{FINDS}letting t = [[1, 2], [2, 1]]\nsuch that table([x, y], t), table([y, z], t)"
    assert section(text, "TUPLELIST") == ["aux_table0 2 2", "1 2", "2 1"]
    assert written(text).text.count(",aux_table0)") == 2


def test_the_search_order():
    text = "find x, y, z : int(1..3)\nbranching on [z, x]\nheuristic sdf"
    assert section(text, "SEARCH")[:2] == ["VARORDER SDF [z,x]", "VARORDER STATIC [y]"]


def test_the_counts_are_those_of_the_text():
    text = f"{FINDS}such that x * y + z = 2, a \\/ x < z"
    result, lines = written(text), section(text, "CONSTRAINTS")
    assert result.constraints == sum(result.by_statement.values()) == len(lines)
    assert len(result.by_statement) == 2
    assert result.auxiliary_variables == len(section(text, "VARIABLES")) - 7


@pytest.mark.parametrize(
    ("text", "culprit"),
    [
        ("find big : int(0..2**30)", "big"),
        ("find p, q : int(0..2**29)\nsuch that 3 * p <= 2 * q", "3 * p <= 2 * q"),
        ("find p, q : int(0..2**20)\nsuch that p * q != 77", "p * q != 77"),
    ],
)
def test_a_value_beyond_the_range(text, culprit):
    with pytest.raises(CompileError, match="Minion's limit is 1073741823") as raised:
        written(text)
    start, end = raised.value.findings.model[-1].span
    assert (HEADER + text)[start:end] == culprit
