import os
from pathlib import Path

import pytest

from inseam.project import find_files, model_for, parameter_file_for
from inseam.settings import Settings, overridden


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def create(*names):
    for path in map(Path, names):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()


def found(*names):
    return [str(path) for path in find_files(map(Path, names), pytest.fail)]


def pairing(model, parameters):
    return overridden(Settings(), {"parameters": {model: parameters}})


def test_folders_are_searched_in_order_without_hidden_or_foreign_files():
    create("b.eprime", "a.param", "z/c.eprime-param", "notes.txt", ".git/d.eprime", ".#b.eprime")
    os.mkfifo("pipe.eprime")
    assert found(".") == ["a.param", "b.eprime", "z/c.eprime-param"]


def test_a_file_is_found_once_and_link_loops_end():
    create("a/m.eprime")
    Path("a/twin.eprime").symlink_to("m.eprime")
    Path("a/loop").symlink_to(".")
    assert found("a", "a/m.eprime") == ["a/m.eprime"]


def test_named_files_are_kept_even_if_hidden_or_missing():
    create(".hidden/m.eprime")
    assert found(".hidden", "gone.eprime") == [".hidden/m.eprime", "gone.eprime"]


def test_a_folder_that_cannot_be_listed_is_reported(monkeypatch):
    def refuse(path):
        raise PermissionError(13, "Permission denied", path)

    create("a/m.eprime")
    failures = []
    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", refuse)
        assert find_files([Path("a")], failures.append) == []
    assert list(map(str, failures)) == ["cannot list a: Permission denied"]


def test_parameter_file_of_a_model(tmp_path):
    model = Path("m.v2.eprime")
    create(model, "m.param")
    assert parameter_file_for(model, Settings()) is None
    create("m.v2.eprime-param")
    assert parameter_file_for(model, Settings()) == Path("m.v2.eprime-param")
    assert parameter_file_for(model, pairing("m.v2.eprime", "m.param")) == tmp_path / "m.param"


def test_model_of_a_parameter_file(tmp_path):
    parameters = Path("p.param")
    assert model_for(parameters, Settings()) is None
    create("a.eprime")
    assert model_for(parameters, Settings()) == Path("a.eprime")
    create("b.eprime")
    assert model_for(parameters, Settings()) is None
    assert model_for(parameters, pairing("b.eprime", "p.param")) == tmp_path / "b.eprime"
    create("p.eprime")
    assert model_for(parameters, pairing("b.eprime", "p.param")) == Path("p.eprime")
    assert model_for(Path("gone/p.param"), Settings()) is None


@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        ("QUEENS.EPRIME", "QUEENS.PARAM"),
        ("Queens.eprime", "queens.Eprime-Param"),
        ("caf\u00e9.eprime", "cafe\u0301.param"),
    ],
)
def test_partners_are_found_in_any_spelling(model, parameters):
    create(model, parameters, "other.eprime")
    assert parameter_file_for(Path(model), Settings()) == Path(parameters)
    assert model_for(Path(parameters), Settings()) == Path(model)


def test_a_file_with_a_partner_of_its_own_spelling_is_nobody_elses():
    create("a.eprime", "A.eprime", "a.param")
    if len(os.listdir()) < 3:
        pytest.skip("this file system ignores case")
    assert parameter_file_for(Path("A.eprime"), Settings()) is None
    assert model_for(Path("a.param"), Settings()) == Path("a.eprime")


def test_a_partner_that_appears_in_a_long_unchanged_folder_is_found():
    create("a.eprime")
    os.utime(".", (0, 0))
    assert parameter_file_for(Path("a.eprime"), Settings()) is None
    create("a.PARAM")
    assert parameter_file_for(Path("a.eprime"), Settings()) == Path("a.PARAM")
