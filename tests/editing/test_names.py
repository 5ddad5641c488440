from dataclasses import replace

import pytest

from inseam.editing.names import Names
from inseam.semantics.analysis import analyse
from inseam.source.spans import Edit, apply_edits
from tests.editing.cursors import SAMPLE, constraint, marked
from tests.support.conformance import corpus


@pytest.mark.parametrize(
    "source",
    [
        "forAll <i> : int(1..n) . x[@<i>] = 1, forAll i : int(1..n) . x[i] = 1",
        "forAll <i> : int(1..n) . x[@<i>] = ) * * <i>, forAll i : int(1..n) . x[i] = 1",
        "(forAll i : int(1..n) . x[i] = = ) /\\ exists <i> : int(1..n) . x[<i>@] + * (<i>",
        "and([x[@<j>] = = * | i, <j> : int(1..n), i < <j>]) /\\ * j",
        "and([ (@<j> + * | i : int(1..n), <j> : int(i..n)]) * * j",
        "forAll <on> : int(1..n) . * * x[@<on>] xor <on> $ on",
    ],
)
def test_the_occurrences_of_a_bound_variable(source):
    source = source.replace("i < ", "i != ")
    text, offset = constraint(source.replace("<", "").replace(">", ""))
    names = Names(analyse(text))
    found = names.of(names.at(offset).symbol)
    shown = apply_edits(text, [Edit(span, f"<{span.of(text)}>") for span, _ in found])
    assert shown == constraint(source)[0]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("forAll i, j : int(1..n) . x[@", "i j n x"),
        ("forAll i : int(1..n) . @", "i n x"),
        ("forAll i : int(1..n) . exists j : int(1..@", "i n x"),
        ("(forAll i : int(1..n) . x[i] = 1) /\\ @", "n x"),
        ("forAll i : int(1..n) . x[i] = 1, @", "n x"),
        ("forAll i : int(1..n) . x[i] = 1,\n@", "n x"),
        ("and([@ | i : int(1..n)])", "i n x"),
        ("and([true | i : int(1..n), j : int(@)])", "i n x"),
        ("and([true | i : int(1..@), j : int(1..n)])", "n x"),
    ],
)
def test_what_is_in_scope(source, expected):
    text, offset = constraint(source)
    assert [symbol.name for symbol in Names(analyse(text)).in_scope(offset)] == expected.split()


def test_a_declaration_sees_neither_itself_nor_later_ones():
    text, offset = marked("given n : int\nletting m = 1 + @\nfind x : bool")
    assert [symbol.name for symbol in Names(analyse(text)).in_scope(offset)] == ["n"]


def test_tokens_alone_resolve_names_as_the_type_checker_does():
    def bindings(model):
        return [(span, symbol.span) for span, symbol in Names(model).occurrences]

    for text in {SAMPLE, *(entry.model_text for entry in corpus())}:
        model = analyse(text)
        if not model.diagnostics:
            bare = [statement._replace(exprs=()) for statement in model.statements]
            assert bindings(replace(model, statements=bare)) == bindings(model)
    assert analyse(SAMPLE).diagnostics == []
