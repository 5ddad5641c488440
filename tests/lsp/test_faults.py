"""Killed workers, full disks and editors that vanish."""

import os
import resource
import signal
import subprocess
import sys

import pytest
import pytest_asyncio

from tests.lsp.editor import CLEAN, PAIRS, on_shared_loop, with_n
from tests.worker.processes import children_of, survivors

pytestmark = on_shared_loop


def descendants(pid):
    return [each for child in children_of(pid) for each in (child, *descendants(child))]


@pytest.fixture
def temporary(tmp_path):
    (tmp_path / "temporary").mkdir()
    return tmp_path / "temporary"


@pytest_asyncio.fixture(loop_scope="session")
async def solving(start, tmp_path, temporary):
    """An editor waits for an external solver that never answers."""
    solver, started = tmp_path / "fzn-gecode", tmp_path / "started"
    solver.write_text(f"#!/bin/sh\necho $$ $PPID > '{started}'\nexec sleep 600\n")
    solver.chmod(0o755)
    env = {**os.environ, "TMPDIR": str(temporary), "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as process:
        editor = await start(env=env, options={"solver": "gecode"}, process_id=process.pid)
        model = editor.open(CLEAN)
        answer = model.run("solve")
        await editor.until(lambda: started.exists() and started.read_text())
        yield editor, process, model, answer, list(map(int, started.read_text().split()))
        answer.close()


@pytest.mark.parametrize("ending", ["hang up", "process gone", "terminate"])
async def test_nothing_is_left_of_a_solve_whose_editor_vanishes(solving, temporary, ending):
    editor, process, *_ = solving
    server = editor.process
    family = descendants(server.pid)
    assert list(temporary.iterdir())
    if ending == "hang up":
        server.stdin.close()
    elif ending == "terminate":
        server.terminate()
    else:
        process.kill()
        process.wait()
    await editor.until(lambda: server.returncode is not None)
    assert not survivors(family)
    assert not list(temporary.iterdir())


async def test_a_killed_worker_takes_its_solver_along_and_the_next_request_works(
    solving, temporary
):
    _, _, model, answer, (solver, worker) = solving
    os.kill(worker, signal.SIGKILL)
    assert "Solving model.eprime stopped unexpectedly" in (await answer)["summary"]
    assert not survivors([solver])
    assert not list(temporary.rglob("*.fzn"))
    assert (await model.run("count"))["count"] == "36"


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
async def test_a_full_disk_costs_only_the_output(start, tmp_path):
    editor = await start(env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"})
    model = editor.open(PAIRS)
    editor.write("model.param", with_n(3))
    output = tmp_path / ".inseam"
    output.mkdir()
    stored = {output / ".gitignore": "*\n", output / "model.fzn": "the last output"}
    for path, text in stored.items():
        path.write_text(text)

    def limit_files(size):
        for pid in editor.process.pid, *children_of(editor.process.pid):
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    await model.settled()
    limit_files(0)
    model.save()
    assert "File too large" in (await model.reaches("failed")).summary
    assert {path: path.read_text() for path in output.iterdir()} == stored
    limit_files(resource.RLIM_INFINITY)
    model.save()
    await model.reaches("done")
    assert "solve" in (output / "model.fzn").read_text()
    assert editor.client.log_messages == []
