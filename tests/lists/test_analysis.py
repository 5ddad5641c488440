import gc

import pytest

from inseam.cancellation import Cancelled
from inseam.lists import cores
from inseam.lists.analysis import analyse
from inseam.lists.findings import diagnostics


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("car(x) = car(y); cdr(x) = cdr(y); !atom(x); !atom(y); f(x) != f(y)", "unsatisfiable"),
        ("car(x) = car(y); cdr(x) = cdr(y); f(x) != f(y)", "satisfiable"),
        ("x = cons(a, x)", "satisfiable"),
        ("", "satisfiable"),
        ("a = b, c =", "unknown"),
    ],
)
def test_verdicts(text, verdict):
    assert analyse(text).verdict == verdict


def test_classes_hold_the_written_terms_alone():
    text = "a = b, !atom(f(a)), P(f( b ))"
    analysis = analyse(text)
    assert analysis.classes() == [["a", "b"], ["f(a)", "f(b)"]]
    span, members = analysis.class_at(text.rindex("f"))
    assert (span.of(text), members) == ("f( b )", ["f(a)", "f(b)"])
    assert analysis.class_at(text.rindex("a"))[1] == ["a", "b"]
    assert [analysis.class_at(text.index(at)) for at in ("=", "atom", "P")] == [None] * 3


def test_a_core_is_linked_and_explained():
    first, second = diagnostics(analyse("a = b, c = d, f(a) != f(b)"))
    assert [related.span for related in first.related] == [second.span]
    assert not first.fixes[0].safe
    assert first.message == (
        "this is one of 2 literals that cannot all hold: `a = b` is given; "
        "`f(a) = f(b)`, because `a = b`; so `f(a) = f(b)`, but the formula says that they differ"
    )


def test_arrays_are_uninterpreted():
    found = diagnostics(analyse("select(store(a, i, v), i) != v"))
    assert [each.rule for each in found] == ["uninterpreted-function"] * 2


def test_terms_nest_100_000_deep():
    opening, closing = "f(" * 100_000, ")" * 100_000
    analysis = analyse(f"{opening}a{closing} != a, c = d, f(a) = a")
    assert len(analysis.core) == 2 and analysis.core_is_minimal
    assert len(analyse(f"{opening}a{closing} = a").class_at(200_000)[1]) == 2


@pytest.mark.parametrize("link", ["x{0} = x{1}, y{0} = y{1}", "x{1} = f(x{0}), y{1} = f(y{0})"])
def test_a_long_chain_is_shown_to_be_minimal(link):
    links = [link.format(n, n + 1) for n in range(10_000)]
    analysis = analyse("\n".join(["x0 = y0", *links, "x10000 != y10000"]))
    assert len(analysis.core) == 20_002 and analysis.core_is_minimal


def test_a_core_says_when_the_budget_ended(monkeypatch):
    monkeypatch.setattr(cores, "_BUDGET", -1000)
    analysis = analyse("a = b, b = c, g(f(a), f(b)) != g(f(c), f(c))")
    assert analysis.verdict == "unsatisfiable" and not analysis.core_is_minimal
    assert "may not be minimal" in diagnostics(analysis)[0].message


def test_progress_and_cancelling():
    text = "a = b\n" * 20_000
    reports = []
    with pytest.raises(Cancelled):
        analyse(text, lambda: len(reports) == 3, lambda *report: reports.append(report))
    assert [(phase, total) for phase, _, total in reports] == [("read", len(text))] * 3
    assert gc.isenabled()
