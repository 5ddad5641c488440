import shutil
from pathlib import Path

import pytest

NO_GECODE = pytest.mark.skipif(not shutil.which("fzn-gecode"), reason="needs fzn-gecode")


@pytest.mark.parametrize("solver", ["cp-sat", pytest.param("gecode", marks=NO_GECODE)])
@pytest.mark.parametrize("side", ["keep", "outside"])
def test_the_core_quotes_the_source_with_values(inseam, solver, side):
    flags = f"--solver={solver}", f"--invariants={side}", "--format=json"
    fields = inseam("solve", "rota.eprime", *flags).json
    assert (fields["status"], fields["core_minimal"]) == ("unsatisfiable", True)
    values = [[each["values"] for each in member["instances"]] for member in fields["core"]]
    assert values == [[{"day": 8}], [{"day": 8}, {"day": 9}], [{"day": 9}], [{}]]
    lines = Path("rota.eprime").read_text().splitlines()
    for member in fields["core"]:
        for entry in (member, *member["instances"]):
            start, end = entry["start"], entry["end"]
            line = lines[start["line"] - 1]
            assert line[start["column"] - 1 : end["column"] - 1] == entry["text"]


def test_the_text_has_excerpts_as_comments(inseam):
    status, out, _ = inseam("solve", "rota.eprime")
    assert status == 0
    assert "$ rota.eprime:6:28: this constraint, at day = 8\n" in out
    assert "onCall[8] < 4" in out
    assert "onCall[1] = 1" not in out
    assert all(line.startswith("$") for line in out.splitlines())
