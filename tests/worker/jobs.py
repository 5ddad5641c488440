"""Jobs for the tests, in a module that a child process can import."""

import ctypes
import logging
import os
import subprocess
import sys
import tempfile
import time

from inseam.cancellation import Cancelled
from inseam.worker import cancel_requested, report_progress


class NeedsTwoArguments(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


def raise_what_cannot_be_unpickled():
    raise NeedsTwoArguments("this", "that")


def count_to(last):
    for number in range(1, last + 1):
        report_progress(number)
    return "done"


def chatter():
    print("from Python", flush=True)
    os.write(1, b"from C\n")
    subprocess.run(["echo", "from a program"], check=True)
    return sys.stdin.read()


def log_a_failure():
    try:
        raise KeyError("100%s")
    except KeyError:
        logging.getLogger("inseam.rules").exception("a rule failed")


def exit_in_c():
    os.write(2, b"malloc failed\n")
    ctypes.CDLL(None).exit(3)


def hold_memory(megabytes):
    held = b"x" * (megabytes * 2**20)
    time.sleep(60)
    return len(held)


def hold_memory_in_a_program(megabytes):
    code = f"from tests.worker.jobs import hold_memory; hold_memory({megabytes})"
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)


def start_a_program():
    return [os.getpid(), subprocess.Popen(["sleep", "60"]).pid]


def start_a_program_and_hang():
    report_progress(start_a_program())
    # PyDLL keeps the interpreter's lock, as some solver libraries do.
    ctypes.PyDLL(None).sleep(60)


def make_a_folder_and_hang():
    report_progress(tempfile.mkdtemp())
    time.sleep(60)


def wait_for_cancellation():
    report_progress(os.getpid())
    while not cancel_requested():
        time.sleep(0.005)
    raise Cancelled
