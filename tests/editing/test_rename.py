import pytest

from inseam.editing.families import Relations
from inseam.editing.rename import RenameError, rename
from inseam.settings import Settings
from inseam.source.spans import apply_edits
from tests.editing.cursors import SAMPLE, SAMPLE_PARAMETERS, constraint, marked, model, parameters
from tests.oracle.solve import solutions
from tests.support.rules import HEADER


def renamed(files, offset, new, others=()):
    edits = rename(files, offset, new, others)
    return [apply_edits(file.text, each) for file, each in zip(files, edits, strict=True)]


def values(texts, finds):
    return solutions(*texts).as_set(finds)


@pytest.mark.parametrize(
    ("source", "new", "cause"),
    [
        ("x[@n] = 1", "forAll", "keyword"),
        ("x[@n] = 1", "be", "keyword"),
        ("x[@n] = 1", "allDiff", "built-in"),
        ("x[@n] = 1", "", "a letter"),
        ("x[@n] = 1", "a b", "a letter"),
        ("x[@n] = 1", "é", "a letter"),
        ("x[n] =@ 1", "m", "no declared name"),
        ("x[@n] = 1", "x", "already declared .*line 3"),
        ("x[@n] = 1, forAll i : bool . i", "i", "already declared"),
        ("x[@n] = 1, forAll i : bool . * * (", "i", "already declared"),
        ("forAll @i : bool . i", "n", "already declared"),
        ("forAll @i, j : bool . * * (", "j", "already declared"),
        ("forAll @i : bool . exists j : bool . * * (", "j", "already declared"),
        ("forAll @i : bool . i = j", "j", "stands for"),
        ("x[1]<@n", "lexi", "misread as `<lex`"),
        ("x[1]>=@n", "lex", "misread as `>=lex`"),
    ],
)
def test_refusals(source, new, cause):
    text, offset = constraint(source)
    with pytest.raises(RenameError, match=cause):
        rename([model(text)], offset, new)


def test_a_name_may_repeat_in_another_scope():
    text, offset = constraint("(forAll @i : bool . i) /\\ exists j : bool . j")
    assert renamed([model(text)], offset, "j")[0].endswith("j : bool . j) /\\ exists j : bool . j")


def test_names_in_a_broken_constraint_are_renamed():
    text, offset = constraint("x[@n] * * (n + $ n")
    assert renamed([model(text)], offset, "size")[0].endswith("x[size] * * (size + $ n")


def test_a_parameter_file_leads_back_to_its_model():
    files = [parameters(SAMPLE_PARAMETERS), model(SAMPLE)]
    there = renamed(files[::-1], SAMPLE.index("n :"), "size")
    assert renamed(files, SAMPLE_PARAMETERS.index("n, 0"), "size") == there[::-1]
    assert there[1].endswith("letting size = k + 2\nletting w = [size, 0]\n")


def test_a_helper_in_a_parameter_file_stays_apart_from_the_model():
    text, offset = marked("letting @on = 1\nletting w = [on]")
    files = [parameters(text), model(SAMPLE)]
    assert renamed(files, offset, "D") == [text.replace("on", "D"), SAMPLE]
    with pytest.raises(RenameError, match="would take this value"):
        rename(files, offset, "n")


def test_a_clash_in_a_parameter_file_is_refused():
    text, offset = constraint("x[@n] = 1")
    with pytest.raises(RenameError, match=r"model\.param, line 2"):
        rename([model(text), parameters(SAMPLE_PARAMETERS)], offset, "k")


def test_another_reader_of_the_parameter_file_is_protected():
    files, offset = [model(SAMPLE), parameters(SAMPLE_PARAMETERS)], SAMPLE.index("n :")
    with pytest.raises(RenameError, match="needs `n`"):
        rename(files, offset, "size", [model(HEADER + "given n : int")])
    assert "size" in renamed(files, offset, "size", [model(HEADER + "given w : int")])[1]


def test_which_files_belong_together(tmp_path):
    for name in ["a.eprime", "a.param", "a-8.param", "ab.param", "b.eprime", "b.param", "c.param"]:
        (tmp_path / name).touch()
    relations = Relations(Settings(), {tmp_path / "b.eprime": tmp_path / "a-8.param"})
    family = relations.of_parameter_file(tmp_path / "a.param")
    assert family.model == tmp_path / "a.eprime"
    assert sorted(path.name for path in family.parameter_files) == ["a-8.param", "a.param"]
    assert family.other_models == [tmp_path / "b.eprime"]
    assert relations.of_parameter_file(tmp_path / "c.param").model is None


def test_every_rename_that_is_allowed_keeps_the_solutions():
    files = [model(SAMPLE), parameters(SAMPLE_PARAMETERS)]
    expected = values([SAMPLE, SAMPLE_PARAMETERS], ["x", "y"])
    assert len(expected) > 1
    allowed = 0
    for symbol in dict.fromkeys(symbol for _, symbol in files[0].names().occurrences):
        for new in ("fresh", "i", "j", "k", "n", "r", "lexi", "param"):
            try:
                texts = renamed(files, symbol.span.start, new)
            except RenameError:
                assert new != "fresh"
                continue
            allowed += 1
            finds = [new if name == symbol.name else name for name in ("x", "y")]
            assert values(texts, finds) == expected
    assert allowed > 30
