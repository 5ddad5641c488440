import json
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from inseam_server.cli.main import main

EXAMPLES = Path(__file__).parents[2] / "examples"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def diagnostics(self):
        return self.json["diagnostics"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in its own copy of the examples."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("INSEAM_DEBUG", raising=False)
    return tmp_path


@pytest.fixture
def inseam(capsys):
    def run(*arguments):
        status = main(arguments)
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def found(inseam):
    """The file, severity and rule of everything that a check reports."""

    def run(*arguments):
        diagnostics = inseam("check", "--format=json", *arguments).diagnostics
        return {(entry["file"], entry["severity"], entry["rule"]) for entry in diagnostics}

    return run


@pytest.fixture
def write():
    def create(name, body):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(f"language ESSENCE' 1.0\n{body}\n", encoding="utf-8")

    return create
