"""How long a user waits for the real server process."""

import random
import subprocess
import time
from statistics import median, quantiles

from benchmarks.client import Client
from benchmarks.inputs import hand_written_models, long_model, model_text, parameter_text
from benchmarks.tables import Result, figure, print_table

LARGEST = "csplib/plotting_s_symm.eprime"
_CONSTRAINT = "\n  forAll zq : int(1..3) . (zq + 1) * 2 > zq,"
_DECLARATION = "letting zq = 12\n"


def _ms(seconds):
    return 1000 * seconds


def _percentile_95(values):
    return quantiles(values, n=20)[-1]


def _first_constraint(text):
    return text.index("\nsuch that") + len("\nsuch that")


def _keystrokes(client):
    """Type and rub out a constraint, then a declaration. Yields the offset after each key."""
    start = _first_constraint(client.text)
    for offset, text in ((start, _CONSTRAINT), (start - len("such that"), _DECLARATION)):
        for at, character in enumerate(text, offset):
            yield client.edit(at, at, character), at + 1
        for at in reversed(range(offset, offset + len(text))):
            yield client.edit(at, at + 1, ""), at


def _typing_delays(text):
    """With the requests of an editor: completion at each word, and colours after a pause."""
    chance, delays, errors = random.Random(0), [], 0
    with Client(text) as client:
        client.code_actions()
        for sent, offset in _keystrokes(client):
            if client.text[offset - 1].isalpha() and not client.text[offset - 2].isalpha():
                client.request("textDocument/completion", client.at(offset))
            arrival, diagnostics = client.diagnostics()
            delays.append(arrival - sent)
            errors += any(each["severity"] == 1 for each in diagnostics)
            time.sleep(max(0, sent + chance.uniform(0.08, 0.25) - time.perf_counter()))
            if chance.random() < 0.1:
                client.request("textDocument/semanticTokens/full", client.at(0))
                time.sleep(chance.uniform(0.2, 0.6))
    if not errors:
        raise RuntimeError("half-typed text got no error, so nothing was measured")
    return _ms(_percentile_95(delays))


def typing():
    measure = "Edit to diagnostics, 95th percentile"
    if text := hand_written_models().get(LARGEST):
        yield Result(f"{measure}, on {LARGEST}", _typing_delays(text), "at most", 50, "ms")
    delay = _typing_delays(long_model(5000))
    yield Result(f"{measure}, on 5,000 lines", delay, "at most", 100, "ms")


def rule_findings():
    """For each model, the median of three edits of its first constraint."""
    delays = {}
    if not (models := hand_written_models()):
        return
    with Client(model_text("queens")) as client:
        for name, text in models.items():
            client.edit(0, len(client.text), text.encode("ascii", "replace").decode())
            client.code_actions()
            waits = []
            for _ in range(3):
                at = max(client.text.rfind("such that"), 0) + len("such that")
                sent = client.edit(at, at, " true,")
                waits.append(client.code_actions()[0] - sent)
            delays[name] = _ms(median(waits))
    slowest = sorted(delays, key=delays.get, reverse=True)[:3]
    rows = ((name, f"{figure(delays[name])} ms") for name in slowest)
    print_table(("Model with the latest findings", "After an edit"), rows)
    measure = f"Edit to all findings, the slowest of {len(delays)} hand-written models"
    yield Result(measure, max(delays.values()), "at most", 500, "ms")


def requests_during_a_compilation():
    with Client(model_text("queens"), parameter_text({"n": 1500})) as client:
        offset = client.text.rindex("queen[") + 2
        requests = {
            "Hover": lambda: client.ask("textDocument/hover", client.at(offset)),
            "Completion": lambda: client.ask("textDocument/completion", client.at(offset)),
            "Code actions": lambda: client.code_actions(offset),
        }
        client.code_actions()
        client.notify("textDocument/didSave", {"textDocument": client.document})
        client.wait(lambda each: each.get("params", {}).get("state") == "running")
        delays = {name: [] for name in requests}
        for _ in range(40):
            for name, request in requests.items():
                sent = time.perf_counter()
                arrival, answer = request()
                if not answer:
                    raise RuntimeError(f"{name} gave nothing")
                delays[name].append(arrival - sent)
                time.sleep(0.01)
        abort = {"command": "inseam.abort", "arguments": [client.document["uri"]]}
        client.request("workspace/executeCommand", abort)
        # Only a compilation that was still running is cancelled.
        client.wait(lambda each: each.get("params", {}).get("state") == "cancelled")
    for name, waits in delays.items():
        measure = f"{name} while compiling, 95th percentile"
        yield Result(measure, _ms(_percentile_95(waits)), "at most", 50, "ms")


def start_up():
    waits = []
    for _ in range(5):
        with Client(model_text("queens") + ", quen = 1") as client:
            arrival, diagnostics = client.diagnostics()
            if not diagnostics:
                raise RuntimeError("the mistake was not reported")
            waits.append(arrival - client.started)
    yield Result("Start to first diagnostics", median(waits), "at most", 1, "s")


def _resident_megabytes(pid):
    """Of the process and its children."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,rss="], text=True)
    rows = [list(map(int, line.split())) for line in listing.splitlines()]
    return sum(kilobytes for *pids, kilobytes in rows if pid in pids) / 1024


def memory():
    """After every 200 edits, the rules and the colours get their turn."""
    sizes = {}
    with Client(hand_written_models().get(LARGEST) or long_model(400)) as client:
        while client.version <= 10_000:
            for _ in _keystrokes(client):
                client.diagnostics()
                if client.version % 200 == 0:
                    client.code_actions()
                    client.ask("textDocument/semanticTokens/full", client.at(0))
                if client.version in (2000, 10_000):
                    sizes[client.version] = _resident_megabytes(client.process.pid)
    measure = "Memory of the server and its workers after 10,000 edits"
    yield Result(measure, sizes[10_000], "at most", 250, "MB")
    yield Result("Its ratio to that after 2,000 edits", sizes[10_000] / sizes[2000], "at most", 1.1)
