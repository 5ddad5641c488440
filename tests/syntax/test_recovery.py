import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inseam.source.kinds import FileKind
from inseam.source.spans import Span, apply_edits
from inseam.syntax.chunks import Chunk, split
from inseam.syntax.parser import parse, parse_chunk
from inseam.syntax.tree import Kind
from tests.syntax.shapes import HEADER, constraints, declarations, descendants, model, shape

TYPED = "forAll i, j : int(1..n) . (i < j) -> |q[i] - q[j]| != sum([m[i, k] | k : {1, 2}])"
SAMPLE = f"""{HEADER}given n : int(1..) $ size
letting D be domain int(1..n)
letting m : matrix indexed by [D, D] of int be [[1, 2; D], [3, -4]]
find q, r : matrix indexed by [D] of D
branching on [q] heuristic sdf
minimising q[1]
such that
  {TYPED},
  exists i : D . q[i] = 1 /\\ !(r[..] <=lex q)
"""
PIECES = [
    *"()[]{}|,;:.`$#'\n\r\t -+=<>!^&≠∀é\u00a0\u200b\x00\ud800",
    *["..", "//", "||", " such that ", " find ", " letting ", " be ", " in ", " forAll ", " x "],
    *[" param ", " minimizing ", " language ", " where ", " and ", " domain ", "9" * 20],
]


@pytest.mark.parametrize("length", range(1, len(TYPED)))
def test_a_half_typed_constraint_gives_at_most_one_error_and_spares_the_rest(length):
    typed = TYPED[:length]
    tree = model(constraints(f"  a = 1,\n  {typed},\n  f(b,\n    c) = 2,\n  d"))
    first, middle, third, last = tree.statements[2:]
    assert [node.span.of(tree.text) for node in (first, third, last)] == [
        "a = 1",
        "f(b,\n    c) = 2",
        "d",
    ]
    assert len(tree.errors) == (middle.kind is Kind.BROKEN)
    assert all(middle.span.contains(error.span) for error in tree.errors)


def test_an_unclosed_bracket_ends_at_a_statement():
    tree = model(declarations("find x : int(1..\nfind y : bool"))
    assert list(map(shape, tree.statements[1:3])) == ["(find x)", "(find (names y) (bool_domain))"]
    assert len(tree.errors) == 1


@pytest.mark.parametrize(
    ("source", "keyword", "names"),
    [
        ("find a, b : matrix of", "find", ["a", "b"]),
        ("given a, b", "given", ["a", "b"]),
        ("letting n be [i | i : D", "letting", ["n"]),
        ("letting n : D be sum i : D .", "letting", ["n"]),
        ("find a : A\nvar b : B +", "find", ["a", "b"]),
        ("where n >", "where", []),
    ],
)
def test_a_broken_statement_lists_what_it_seems_to_declare(source, keyword, names):
    node = model(declarations(source)).statements[1]
    assert (node.kind, node.text) == (Kind.BROKEN, keyword)
    assert [name.text for name in node.children] == names


def test_several_slips_in_one_constraint_are_each_reported():
    tree = model(constraints("forAll i in D x[i] == 1 || b"))
    assert [error.span.of(tree.text) for error in tree.errors] == ["in", "D", "==", "||"]
    fixed = apply_edits(tree.text, [edit for e in tree.errors for edit in e.fixes[0].edits])
    assert fixed == constraints("forAll i : D . x[i] = 1 \\/ b")


def test_the_names_of_a_quantifier_may_span_lines():
    text = constraints("forAll i, $ row\n j,\n k : D . a,\nsum(x) = 1, b")
    assert [chunk.is_constraint for chunk in split(text)] == [False, False, True, True, True]
    assert model(text).errors == []


def check_sound(text):
    whole = Span(0, len(text))
    for kind in (FileKind.MODEL, FileKind.PARAMETERS):
        tree = parse(text, kind)
        for node in descendants(tree.statements):
            assert whole.contains(node.span) and node.start <= node.end
        for error in tree.errors:
            assert whole.contains(error.span) and error.span.start <= error.span.end
            assert not any(name in error.message for name in ("NAME", "$END", "INTEGER", "``"))
            assert all(apply_edits(text, fix.edits) != text for fix in error.fixes)
        assert tree.errors or all(node.kind is not Kind.BROKEN for node in tree.statements)


def test_every_prefix_parses():
    assert model(SAMPLE).errors == []
    for length in range(len(SAMPLE)):
        check_sound(SAMPLE[:length])


@st.composite
def edited_samples(draw):
    text = SAMPLE
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        new = "".join(draw(st.lists(st.sampled_from(PIECES), max_size=3)))
        text = text[:start] + new + text[start + draw(st.integers(0, 12)) :]
    return text


@settings(max_examples=400, derandomize=True, deadline=None)
@given(edited_samples() | st.text())
def test_any_edit_parses(text):
    check_sound(text)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(edited_samples())
def test_a_chunk_parses_the_same_without_its_surroundings(text):
    def outcome(text, chunk):
        nodes, errors = parse_chunk(text, chunk)
        return (
            [(shape(node), node.start - chunk.start, node.end - chunk.start) for node in nodes],
            [(error.message, error.span.start - chunk.start) for error in errors],
            [edit.text.strip() for error in errors for fix in error.fixes for edit in fix.edits],
        )

    for chunk in split(text):
        alone = text[chunk.start : chunk.end]
        assert outcome(text, chunk) == outcome(alone, Chunk(0, len(alone), chunk.is_constraint))
