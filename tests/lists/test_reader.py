import random
from importlib.resources import files

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lark import Lark, UnexpectedInput

from inseam.lists import reader
from inseam.lists.analysis import analyse
from inseam.lists.literals import Kind
from inseam.lists.removal import removal
from inseam.lists.wording import term_texts
from inseam.source.spans import apply_edits

GRAMMAR = Lark(files("inseam.lists").joinpath("grammar.lark").read_text("utf-8"), parser="lalr")

GAPS = ["", "", "", " ", "\n", "\r\n", "\r", "\t", " $ a = b, #\n"]
SEPARATORS = [",", ";", "&", "∧", "/\\", "\n", "\n# c, d\n", ", # c\n", "\n# c\n&"]
TERMS = ["a", "é_1", "f ( b )", "g ( a , f ( b ) )", "cons ( a ; b )"]
LITERALS = [
    *[f"{s} {r} {t}" for s in TERMS for t in TERMS[:3:2] for r in ["=", "!=", "≠", "~\t="]],
    *[f"{sign} {name} ( {t} )" for sign in ["", *"!~-¬"] for name in ["P", "atom"] for t in TERMS],
]


@st.composite
def formulas(draw, damage=0):
    chance = draw(st.randoms(use_true_random=True))
    tokens = chance.choice([[], ["# c\n"]])
    for _ in range(chance.randint(1, 4)):
        tokens += [*chance.choice(LITERALS).split(" "), chance.choice(SEPARATORS)]
    del tokens[len(tokens) - chance.randrange(2) :]
    for _ in range(chance.randint(0, damage)):
        at = chance.randrange(len(tokens) + 1)
        tokens[at : at + chance.randrange(2)] = [chance.choice(["", *"()=!#$,&a1|\n\f"])]
    return "".join(token + chance.choice(GAPS) for token in tokens)


def by_lark(text):
    def term(tree):
        name, *args = tree.children
        return f"{name}({', '.join(map(term, args))})" if args else str(name)

    try:
        literals = GRAMMAR.parse(text).children
    except UnexpectedInput:
        return None
    return [(each.data in ("equal", "holds"), *map(term, each.children)) for each in literals]


def by_reader(analysis):
    texts = term_texts(analysis.closure.terms)
    return [
        (positive, texts[left], texts[right])
        if kind is Kind.EQUAL
        else (positive, f"atom({texts[left]})" if kind is Kind.ATOM else texts[left])
        for kind, positive, left, right, _, _ in analysis.literals
    ]


@settings(max_examples=2000, derandomize=True, deadline=None)
@given(formulas(damage=2))
def test_the_reader_agrees_with_the_grammar(text):
    analysis, expected = analyse(text), by_lark(text)
    if expected is None:
        assert analysis.errors
    elif analysis.errors:
        first = analysis.errors[0].message
        assert " takes " in first or "is a function" in first or "is a predicate" in first
    else:
        assert by_reader(analysis) == expected


def plain_formula(chance):
    def term(depth):
        name = chance.choice(["f", "g", "cons", "car", "select", "P", "atom"])
        if depth == 0 or chance.random() < 0.4:
            return chance.choice(["a", "b", "x_1"] * 9 + ["car", "f"])
        args = [term(depth - 1) for _ in range(1 + (name in ("g", "cons")))]
        return f"{name}({chance.choice([',', ', ']).join(args)})"

    text = "".join(
        f"{term(2)}{chance.choice([' = ', '!=', ' != '])}{term(2)}"
        + chance.choice([";", ";\n", ",\n", "\r\n", "\n", ", "])
        for _ in range(12)
    )
    for _ in range(chance.randrange(4)):
        at = chance.randrange(len(text))
        text = text[:at] + chance.choice(["", *"(),;= \n#$"]) + text[at + chance.randrange(2) :]
    return text


def test_the_short_cut_reads_as_the_reader_does(monkeypatch):
    def read(text):
        analysis = analyse(text)
        return by_reader(analysis), analysis.literals, analysis.errors, analysis.array_functions

    texts = [plain_formula(random.Random(seed)) for seed in range(1000)]
    assert sum(bool(reader.plain_equation(text)) for text in texts) > 500
    with_short_cut = list(map(read, texts))
    monkeypatch.setattr(reader, "plain_equation", lambda *_: None)
    assert list(map(read, texts)) == with_short_cut


@settings(max_examples=500, derandomize=True, deadline=None)
@given(formulas(), st.sets(st.integers(0, 3)))
def test_any_literals_can_be_removed_together(text, chosen):
    literals = enumerate(analyse(text).literals)
    fixed = apply_edits(text, [removal(text, each.span) for n, each in literals if n in chosen])
    assert by_lark(fixed) == [each for n, each in enumerate(by_lark(text)) if n not in chosen]
    assert fixed.count("$") == text.count("$") and fixed.count("#") == text.count("#")


@pytest.mark.parametrize("separator", [", ", "\n", " & "])
@pytest.mark.parametrize(
    ("broken", "place", "cause"),
    [
        ("f(a) # b", "#", "`#` opens a comment only"),
        ("cons(a) = b", "cons(a)", "takes 2 arguments, but has 1"),
        ("cons(a) =\nb", "cons(a)", "takes 2 arguments, but has 1"),
        ("car = b", "car", "takes 1 argument, but has 0"),
        ("f(a) = f(a, b)", "f(a, b)", "where it is first used"),
        ("f(atom(a)) = b", "atom(a)", "cannot be a term"),
        ("car(a)", "car(a)", "not a predicate"),
        ("!a = b", "!", "only a predicate can be negated"),
        ("f(a = b", "=", "closes `f(`"),
        ("g(?, h(a)) = b", "?", "expected a term"),
        ("a = b | c = d", "|", "disjunction"),
        ("a = 1", "1", "begins with a letter"),
        ("a b = c", "b", "expected `=`"),
    ],
)
def test_an_error_names_its_cause_and_costs_one_literal(broken, place, cause, separator):
    text = separator.join(["x = y", broken, "x != y"])
    analysis = analyse(text)
    (error,) = analysis.errors
    assert error.span.of(text) == place and cause in error.message
    assert [span.of(text) for span in analysis.core] == ["x = y", "x != y"]
