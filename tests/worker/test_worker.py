import asyncio
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time

import pytest

from inseam.cancellation import Cancelled
from inseam.worker import Died, Limits, OutOfMemory, TimedOut, Worker, WorkerError, run, run_async
from inseam.worker.posix import Family
from inseam.worker.process import ChildProcess
from tests.worker import jobs
from tests.worker.processes import children_of, survivors


@pytest.fixture
def worker():
    with Worker(grace=30) as worker:
        yield worker


def test_large_arguments_and_results_pass():
    assert run(bytes.upper, b"a" * 3_000_000) == b"A" * 3_000_000


def test_progress_arrives_in_order():
    seen = []
    assert run(jobs.count_to, 3, on_progress=seen.append) == "done"
    assert seen == [1, 2, 3]


def test_a_job_also_runs_outside_a_worker():
    assert jobs.count_to(2) == "done"


def test_an_exception_is_raised_again_and_the_process_stays(worker):
    process = worker.run(os.getpid)
    with pytest.raises(ValueError, match="invalid literal"):
        worker.run(int, "x")
    with pytest.raises(RuntimeError, match="NeedsTwoArguments: this and that"):
        worker.run(jobs.raise_what_cannot_be_unpickled)
    with pytest.raises(TypeError, match="pickle"):
        worker.run(threading.Lock)
    assert worker.run(os.getpid) == process


def test_the_standard_streams_are_out_of_reach(capfd):
    assert run(jobs.chatter) == ""
    assert capfd.readouterr() == ("", "")


def test_logs_reach_the_caller(caplog):
    run(jobs.log_a_failure)
    [record] = caplog.records
    assert (record.name, record.levelname) == ("inseam.rules", "ERROR")
    assert "KeyError: '100%s'" in record.getMessage()


def test_a_job_past_its_time_is_killed_and_the_next_one_runs(worker):
    process = worker.run(os.getpid)
    with pytest.raises(TimedOut, match=r"within 0\.1 s"):
        worker.run(time.sleep, 60, limits=Limits(seconds=0.1))
    assert not survivors([process])
    assert worker.run(abs, -1) == 1


def test_a_flood_of_progress_does_not_hide_the_time_limit():
    with pytest.raises(TimedOut):
        run(jobs.count_to, 10**9, limits=Limits(seconds=0.5))


@pytest.mark.parametrize("job", [jobs.hold_memory, jobs.hold_memory_in_a_program])
def test_memory_is_limited(job):
    with pytest.raises(OutOfMemory, match="over 100 MB"):
        run(job, 150, limits=Limits(seconds=30, megabytes=100))


def test_a_job_within_its_limits_is_left_alone():
    assert run(time.sleep, 0.3, limits=Limits(seconds=30, megabytes=100)) is None


def test_a_refused_allocation_is_out_of_memory():
    with pytest.raises(OutOfMemory):
        run(bytearray, 2**60)


def test_both_ways_to_measure_memory_agree(worker):
    family = Family(worker.run(os.getpid))
    measured, listed = family.memory(), family._memory_from_ps()
    family.kill()
    assert measured > 2**20
    assert listed == pytest.approx(measured, rel=0.2)


@pytest.mark.parametrize(
    ("job", "message"),
    [
        ((jobs.exit_in_c,), r"\(exit status 3\): malloc failed"),
        ((sys.exit, 0), r"\(exit status 0\)$"),
        ((signal.raise_signal, signal.SIGKILL), "Killed"),
    ],
)
def test_a_death_is_explained(job, message):
    with pytest.raises(Died, match=message):
        run(*job)


def test_a_process_that_died_between_jobs_is_replaced(worker):
    process = worker.run(os.getpid)
    os.kill(process, signal.SIGKILL)
    os.waitid(os.P_PID, process, os.WEXITED | os.WNOWAIT)
    assert worker.run(os.getpid) != process


def test_a_job_that_heeds_cancellation_saves_its_process(worker):
    seen = []
    with pytest.raises(Cancelled):
        worker.run(jobs.wait_for_cancellation, on_progress=seen.append, cancelled=lambda: seen)
    assert [worker.run(os.getpid)] == seen
    assert not worker.run(jobs.cancel_requested)


def test_cancelling_kills_a_deaf_job_and_its_programs():
    pids = []
    with pytest.raises(Cancelled):
        run(jobs.start_a_program_and_hang, on_progress=pids.extend, cancelled=lambda: pids)
    assert not survivors(pids)


def test_programs_end_with_a_job_that_returns():
    assert not survivors(run(jobs.start_a_program))


def test_a_wait_ends_even_if_its_time_is_up_before_it_starts():
    # As when the system holds the thread up. Limits and `close` depend on each wait ending.
    child = ChildProcess()
    answers = []

    def poll():
        for _ in range(10_000):
            child._replies = type(child._replies)()  # Only the first wait on a queue was at risk.
            answers.append(child.receive(1e-9))

    waiter = threading.Thread(target=poll, daemon=True)
    waiter.start()
    waiter.join(30)
    answered = answers.count(None)
    child.kill()
    assert answered == 10_000


def test_temporary_files_end_with_a_killed_job():
    folders = []
    with pytest.raises(Cancelled):
        run(jobs.make_a_folder_and_hang, on_progress=folders.append, cancelled=lambda: folders)
    assert not os.path.exists(folders[0])


def test_jobs_need_no_temporary_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert run(pow, 2, 10) == 1024
    with pytest.raises(Died, match="exit status 3"):
        run(jobs.exit_in_c)


def test_a_process_that_cannot_start_is_explained_and_tried_again(worker, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with monkeypatch.context() as broken:
        broken.setattr(sys, "executable", str(tmp_path / "missing"))
        with pytest.raises(WorkerError, match="could not start: No such file"):
            worker.run(pow, 2, 10)
    assert not list(tmp_path.iterdir())
    assert worker.run(pow, 2, 10) == 1024


def test_nothing_outlives_a_killed_parent():
    code = (
        f"import sys; sys.path[:] = {sys.path!r}\n"
        "from inseam.worker import run\n"
        "from tests.worker.jobs import start_a_program_and_hang as job\n"
        "run(job, on_progress=lambda pids: print(*pids, flush=True))"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        pids = [*map(int, parent.stdout.readline().split()), *children_of(parent.pid)]
        parent.kill()
    assert len(set(pids)) == 4
    assert not survivors(pids)


async def test_progress_arrives_on_the_loop_before_the_result():
    seen = []

    def note(number):
        seen.append((number, threading.current_thread()))

    assert await run_async(jobs.count_to, 2, on_progress=note) == "done"
    assert seen == [(1, threading.current_thread()), (2, threading.current_thread())]


async def test_cancelling_the_task_kills_the_job():
    started = asyncio.Future()
    task = asyncio.create_task(
        run_async(jobs.start_a_program_and_hang, on_progress=started.set_result)
    )
    pids = await started
    task.cancel()
    with pytest.raises(asyncio.CancelledError):
        await task
    assert not survivors(pids)


async def test_concurrent_jobs_get_their_own_answers(worker):
    answers = await asyncio.gather(*[worker.run_async(abs, -number) for number in range(5)])
    assert answers == [0, 1, 2, 3, 4]


async def test_closing_cancels_the_running_job_and_later_ones(worker):
    with pytest.raises(Cancelled):
        await worker.run_async(jobs.start_a_program_and_hang, on_progress=lambda _: worker.close())
    with pytest.raises(Cancelled):
        await worker.run_async(abs, 1)
