"""How long a user waits for the real server process."""

import random
import re
import subprocess
import time
from contextlib import contextmanager
from statistics import median, quantiles

from benchmarks.client import Client
from benchmarks.inputs import hand_written_models, long_model, model_text, parameter_text
from benchmarks.tables import Result, figure, print_table

LARGEST = "csplib/plotting_s_symm.eprime"
_CONSTRAINT = "\n  forAll zq : int(1..3) . (zq + 1) * 2 > zq,"
_AND = " /\\\n    "
_CONJUNCT = " /\\ (forAll zq : int(1..3) . x1[zq] * 2 > zq)"
_DECLARATION = "letting zq = 12\n"


def _ms(seconds):
    return 1000 * seconds


def _percentile_95(values):
    return quantiles(values, n=20)[-1]


def _first_constraint(text):
    return text.index("\nsuch that") + len("\nsuch that")


def _typed_and_rubbed_out(client, offset, text):
    """Yields the time of each key, and the offset after it."""
    for at, character in enumerate(text, offset):
        yield client.edit(at, at, character), at + 1
    for at in reversed(range(offset, offset + len(text))):
        yield client.edit(at, at + 1, ""), at


def _keystrokes(client):
    """A new constraint, then a new declaration."""
    start = _first_constraint(client.text)
    yield from _typed_and_rubbed_out(client, start, _CONSTRAINT)
    yield from _typed_and_rubbed_out(client, start - len("such that"), _DECLARATION)


def _keystrokes_in_a_conjunction(client):
    offset = client.text.index(_AND, len(client.text) // 2)
    yield from _typed_and_rubbed_out(client, offset, _CONJUNCT)


def _conjoined(text, count):
    """The model with each run of so many constraints joined into one."""
    start = _first_constraint(text)
    parts = [f"({part.strip()})" for part in text[start:].split(",\n")]
    runs = (_AND.join(parts[at : at + count]) for at in range(0, len(parts), count))
    return text[:start] + "\n  " + ",\n  ".join(runs) + "\n"


def _with_long_names(text):
    return re.sub(r"\bx(?=\d)", "occupant_of_position_in_row_", text)


def _typing_delays(text, keystrokes=_keystrokes):
    """With the requests of an editor: completion at each word, and colours after a pause."""
    chance, delays, errors = random.Random(0), [], 0
    with Client(text) as client:
        client.code_actions()
        for sent, offset in keystrokes(client):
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
    text, inside = long_model(5000), _keystrokes_in_a_conjunction
    cases = {
        "": (text, _keystrokes),
        " with long names": (_with_long_names(text), _keystrokes),
        ", inside a constraint of 30": (_conjoined(text, 23), inside),
        ", inside a constraint of 500": (_conjoined(text, 380), inside),
    }
    for name, case in cases.items():
        yield Result(
            f"{measure}, on 5,000 lines{name}", _typing_delays(*case), "at most", 100, "ms"
        )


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


def _requests(client, offset):
    return {
        "Hover": lambda: client.ask("textDocument/hover", client.at(offset)),
        "Completion": lambda: client.ask("textDocument/completion", client.at(offset)),
        "Code actions": lambda: client.code_actions(offset),
    }


def _request_delays(case, requests, before):
    delays = {name: [] for name in requests}
    for _ in range(40):
        for name, request in requests.items():
            before()
            sent = time.perf_counter()
            arrival, answer = request()
            if not answer:
                raise RuntimeError(f"{name} gave nothing")
            delays[name].append(arrival - sent)
    return [
        Result(f"{name} {case}, 95th percentile", _ms(_percentile_95(waits)), "at most", 50, "ms")
        for name, waits in delays.items()
    ]


def _on_a_name(text):
    """In the last constraint that indexes a matrix."""
    code = re.sub(r"\$.*", lambda comment: " " * len(comment[0]), text)
    return [*re.finditer(r"\w\[", code)][-1].start()


def _after_edits(client, case):
    """Code actions are left out, since they wait for the findings of the new text."""

    def edit():
        time.sleep(0.03)
        at = _first_constraint(client.text)
        client.edit(at, at + 1, " " if client.text[at] == "\n" else "\n")

    requests = _requests(client, _on_a_name(client.text))
    del requests["Code actions"]
    return _request_delays(f"straight after an edit, {case}", requests, edit)


def _at_rest(client, finding, case):
    requests = _requests(client, _on_a_name(client.text))
    requests["Code actions"] = lambda: client.code_actions(finding)
    return _request_delays(case, requests, lambda: time.sleep(0.01))


@contextmanager
def _compiling(client, document):
    client.notify("textDocument/didSave", {"textDocument": document})
    client.wait(lambda each: each.get("params", {}).get("state") == "running")
    yield
    abort = {"command": "inseam.abort", "arguments": [document["uri"]]}
    client.request("workspace/executeCommand", abort)
    # Only a compilation that was still running is cancelled.
    client.wait(lambda each: each.get("params", {}).get("state") == "cancelled")


def requests_during_a_compilation():
    """The first model is the one that is compiled. The others are edited beside it."""
    queens = model_text("queens"), parameter_text({"n": 1500})
    with Client(*queens) as client:
        client.code_actions()
        requests = _requests(client, client.text.rindex("queen[") + 2)
        with _compiling(client, client.document):
            yield from _request_delays("while compiling", requests, lambda: time.sleep(0.01))
    models = {LARGEST: hand_written_models().get(LARGEST), "5,000 lines": long_model(5000)}
    for name, text in models.items():
        if text:
            with Client(text) as client:
                finding = client.last_finding()
                compiled = client.open("queens", *queens)
                with _compiling(client, compiled):
                    yield from _at_rest(client, finding, f"while compiling, on {name}")
                with _compiling(client, compiled):
                    yield from _after_edits(client, f"while compiling, on {name}")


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
