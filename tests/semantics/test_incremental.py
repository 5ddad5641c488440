"""The quick check says what a full analysis says, and does less."""

import gc
import os
import re
from itertools import islice

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from inseam.editing.completion import complete_model
from inseam.editing.cursor import word_at, word_before
from inseam.editing.hover import about_name
from inseam.editing.names import Names
from inseam.semantics import remembered
from inseam.semantics.analysis import analyse
from inseam.semantics.incremental import ChunkTooLong, QuickChecker
from inseam.semantics.typed import UNKNOWN, Op
from inseam.source.kinds import FileKind
from inseam.source.spans import Span, apply_edits
from inseam.syntax.mistakes.masking import masked
from inseam.syntax.tree import Node
from tests.semantics.samples import DECLARATIONS

EXAMPLES = int(os.environ.get("INSEAM_INCREMENTAL_EXAMPLES", 200))
MODEL = (
    DECLARATIONS
    + """letting E = D union int(0)
given m : matrix indexed by [int(1..r)] of int
find z : E
where r > 1 $ a comment
minimising x + m[1]
such that
  forAll i, j : D . i < j -> queen[i] != queen[j],
  and([grid[k, k] | k : indexOf(grid), k > 1]),
  x = 1,
  x = 1,
  x != 2, y != 2,
  y < 3,
  table([x, y], costs) \\/ b
"""
)
LINES = [
    *MODEL.splitlines(keepends=True),
    *["letting D be domain int(1..)\n", "letting D = 3\n", "letting i = 1\n", "given r : bool\n"],
    *["find n : bool\n", "find x :\n", "letting queens = [1, 2; bool]\n", "given k : int\n"],
    *["such that\n", ",\n", "  (x = 1,\n", "  y = 2),\n", "  forAll i,\n", "  j : D . b,\n"],
    *["% find a\n", "/* a,\n", "*/\n", "constraint x = 1;\n", "∀ i ∈ (D,\n", "param n be 1\n"],
    *["  x && b,\n", "  ((((((((((x, y)))))))))),\n", "  b,\n" * 6],
]
TOKEN = re.compile(r"\w+|\.\.|\S")
WORDS = [*sorted(set(TOKEN.findall(MODEL))), "", "\n", "qeen", "abs", "length", "flatten", "`"]

EDITS = st.lists(
    st.tuples(
        st.integers(0, 10_000),
        st.one_of(
            st.tuples(st.just(r"(?m)^"), st.sampled_from(LINES)),
            st.tuples(st.just(r".+\n"), st.sampled_from(["", *LINES])),
            st.tuples(st.just(TOKEN), st.sampled_from(WORDS)),
            st.tuples(
                st.just(r"(?s)."), st.sampled_from(["", " ", "x", ",", "$", "\r\n", *"\r([])."])
            ),
        ),
        st.booleans(),
    ),
    max_size=8,
)


def versions(edits):
    """Each edited text, and the one before it again where the edit is undone."""
    text = MODEL
    yield text
    for place, (pattern, replacement), undo in edits:
        matches = list(re.finditer(pattern, text))
        start, end = matches[place % len(matches)].span()
        edited = text[:start] + replacement + text[end:]
        yield edited
        if undo:
            yield text
        else:
            text = edited


@seed(1)
@settings(max_examples=EXAMPLES, deadline=None, database=None)
@given(EDITS, st.sampled_from([FileKind.MODEL] * 4 + [FileKind.PARAMETERS]))
def test_agrees_with_a_full_analysis(edits, kind):
    checker = QuickChecker(kind)
    for text in versions(edits):
        assert checker.check(text) == analyse(text, kind).diagnostics


@seed(3)
@settings(max_examples=EXAMPLES // 2, deadline=None, database=None)
@given(EDITS, st.randoms(use_true_random=True))
def test_an_unfinished_check_or_an_excerpt_leaves_no_trace(edits, chance):
    checker = QuickChecker()
    for text in versions(edits):
        list(islice(checker.steps(text, []), chance.randrange(4)))
        offset = chance.randrange(len(text))
        checker.excerpt(text, Span(offset, offset), lambda _: chance.random() < 0.5)
        if chance.random() < 0.5:
            assert checker.check(text) == analyse(text).diagnostics


@seed(4)
@settings(max_examples=EXAMPLES // 4, deadline=None, database=None)
@given(EDITS, st.randoms(use_true_random=True))
def test_an_excerpt_answers_like_the_whole(edits, chance):
    def hover(names, offset):
        return (found := names.at(offset)) and (found.span, about_name(found.symbol, names.model))

    checker = QuickChecker()
    for text in versions(edits):
        checker.check(text)
        if masked(text).errors:
            continue
        whole = Names(analyse(text))
        for offset in chance.sample(range(len(text) + 1), 5):
            near = checker.excerpt(text, Span(offset, offset), word_at(text, offset).__eq__)
            assert hover(Names(near), offset) == hover(whole, offset)
            near = checker.excerpt(text, word_before(text, offset), lambda _: False)
            assert complete_model(Names(near), offset) == complete_model(whole, offset)


def test_a_chunk_that_is_too_long_leaves_the_checker_as_it_was(monkeypatch):
    checker = QuickChecker(longest_chunk=100)
    checker.check(MODEL)
    with pytest.raises(ChunkTooLong):
        checker.check(MODEL.replace("such that", "su"))
    monkeypatch.delattr(remembered, "parse_chunk")
    assert checker.check(MODEL) == []


@seed(2)
@settings(max_examples=200, deadline=None, database=None)
@given(EDITS)
def test_a_clean_statement_is_fully_typed(edits):
    for text in versions(edits):
        model = analyse(text)
        unclean = {s for each in model.statements if not each.clean for s in each.symbols}
        roots = [root for each in model.statements if each.clean for root in each.exprs]
        for expr in [expr for root in roots for expr in root.walk()]:
            assert expr.op is not Op.ERROR
            assert expr.type.base != UNKNOWN.base
            assert expr.op is not Op.NAME or expr.value not in unclean


def rechecked(monkeypatch, before, after):
    """The first word of each statement that the second check looks at again."""
    checker = QuickChecker(FileKind.MODEL)
    checker.check(before)
    words = []
    check_statement = remembered.check_statement

    def recording(context, node, parsed):
        words.append(TOKEN.match(after, node.start)[0])
        return check_statement(context, node, parsed=parsed)

    monkeypatch.setattr(remembered, "check_statement", recording)
    assert checker.check(after) == analyse(after).diagnostics
    return words


def test_a_change_of_value_rechecks_one_statement(monkeypatch):
    assert rechecked(monkeypatch, MODEL, MODEL.replace("[3, 4]", "[30, 40]")) == ["letting"]


def test_a_change_of_type_rechecks_the_users_of_the_name(monkeypatch):
    assert rechecked(monkeypatch, MODEL, MODEL.replace("b : bool", "b : D")) == ["find", "table"]


def test_uses_of_an_unknown_name_are_not_checked_again(monkeypatch):
    before, after = MODEL.replace("find queen", "find que"), MODEL.replace("find queen", "find q")
    assert rechecked(monkeypatch, before, after) == ["find"]


def test_typing_straight_before_such_that_leaves_the_constraints_alone(monkeypatch):
    glued = MODEL.replace("m[1]\nsuch that", "nsuch that")
    assert set(rechecked(monkeypatch, MODEL, glued)) <= {"minimising", "such"}
    [error] = analyse(glued).diagnostics
    assert error.message == "`such that` needs a space or a line break before it"
    assert analyse(apply_edits(glued, error.fixes[0].edits)).diagnostics == []
    assert analyse(MODEL.replace("m[1]\nsuch that", "12such that")).diagnostics == []


def test_memory_stays_flat():
    def live_nodes():
        gc.collect()
        return sum(type(each) is Node for each in gc.get_objects())

    checker = QuickChecker(FileKind.MODEL)
    checker.check(MODEL + ", y = 0")
    before = live_nodes()
    for number in range(100):
        checker.check(f"{MODEL}, y = {number}")
    assert live_nodes() <= before
