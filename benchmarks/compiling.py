"""`inseam compile` and `inseam check` against Savile Row, each as a whole process."""

import os
import re
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.inputs import large_instance, model_text, parameter_text
from benchmarks.processes import INSEAM, in_turn
from benchmarks.tables import Result, figure, print_table
from tests.support.conformance import corpus

RUNS = 3
LARGE = (
    ("queens", {"n": 150}),
    ("golomb", {"n": 20}),
    ("armies", {"n": 20}),
    ("triples", {"n": 150}),
    ("bibd", {"v": 25, "k": 5, "lambda": 2}),
)
SMALL = ("queens", {"n": 8})
# Each gives about ten times the output of its size above.
TENFOLD = {
    "queens": {"n": 474},
    "golomb": {"n": 35},
    "armies": {"n": 57},
    "triples": {"n": 1000},
    "bibd": {"v": 45, "k": 5, "lambda": 2},
}


class Compilation(NamedTuple):
    seconds: float
    megabytes: float
    constraints: int
    characters: int


def savile_row():
    return os.environ.get("SAVILEROW")


def _write(folder, model, parameters):
    files = [Path(folder, "model.eprime"), Path(folder, "model.param")][: 2 if parameters else 1]
    for file, text in zip(files, (model, parameters), strict=False):
        file.write_text(text)
    return files


def _savile_row_command(files, output):
    return [savile_row(), *files, "-O1", "-gecode", "-out-flatzinc", output]


def compile_in_turn(model, parameters, runs=RUNS, peer=True):
    """Ours, and then Savile Row's if it is there."""
    with tempfile.TemporaryDirectory() as folder:
        files = _write(folder, model, parameters)
        outputs = Path(folder, "ours.fzn"), Path(folder, "theirs.fzn")
        commands = [[INSEAM, "compile", *files, "-o", outputs[0]]]
        if peer and savile_row():
            commands.append(_savile_row_command(files, outputs[1]))
        usages = in_turn(commands, runs)
        texts = [output.read_text() if output.exists() else "" for output in outputs]
    return [
        Compilation(*usage[:2], len(re.findall(r"(?m)^constraint ", text)), len(text))
        for usage, text in zip(usages, texts, strict=False)
    ]


def _label(name, values):
    return f"{name}, {', '.join(f'{key} = {value}' for key, value in values.items())}"


def _cells(each):
    return f"{figure(each.seconds)} s", f"{each.megabytes:,.0f} MB", f"{each.constraints:,}"


def five_models():
    rows = {
        _label(name, values): compile_in_turn(model_text(name), parameter_text(values))
        for name, values in (*LARGE, SMALL)
    }
    header = ["Instance", "Time", "Memory", "Constraints"]
    if not savile_row():
        print_table(header, ((label, *_cells(ours)) for label, (ours,) in rows.items()))
        return
    header += ["Savile Row's time", "Its memory", "Its constraints", "Times faster"]
    speedups = [theirs.seconds / ours.seconds for ours, theirs in rows.values()]
    print_table(
        header,
        (
            (label, *_cells(ours), *_cells(theirs), figure(speedup))
            for (label, (ours, theirs)), speedup in zip(rows.items(), speedups, strict=True)
        ),
    )
    large = list(rows.values())[:-1]
    memory = max(ours.megabytes / theirs.megabytes for ours, theirs in large)
    size = max(ours.constraints / theirs.constraints for ours, theirs in large)
    mean = geometric_mean(speedups[:-1])
    yield Result("Five large models: times faster, geometric mean", mean, "at least", 5)
    yield Result("Five large models: times faster, the least", min(speedups[:-1]), "at least", 2)
    yield Result("Five large models: share of the memory, the most", memory, "at most", 0.25)
    yield Result("Five large models: share of the constraints, the most", size, "at most", 1)
    yield Result("Eight queens: times faster", speedups[-1], "at least", 1)


def scaling():
    rows = {}
    for name, values in LARGE:
        (before,), (after,) = (
            compile_in_turn(model_text(name), parameter_text(each), peer=False)
            for each in (values, TENFOLD[name])
        )
        rows[_label(name, TENFOLD[name])] = (
            after.characters / before.characters,
            after.seconds / before.seconds,
            after.megabytes / before.megabytes,
        )
    header = ("Larger instance", "Times the output", "Times the time", "Times the memory")
    print_table(header, ((label, *map(figure, growth)) for label, growth in rows.items()))
    for column, name in ((1, "time"), (2, "memory")):
        worst = max(10 * growth[column] / growth[0] for growth in rows.values())
        yield Result(f"Growth of {name} for ten times the output, the most", worst, "at most", 11)


def whole_corpus():
    """One run each, since the mean is over many instances."""
    entries = [e for e in corpus() if not {"rejected", "parses"} & e.expect.keys()]
    if not entries or not savile_row():
        return
    speedups, refused = {}, []
    for entry in entries:
        try:
            ours, theirs = compile_in_turn(entry.model_text, entry.param_text, runs=1)
        except RuntimeError:
            refused.append(entry.name)
        else:
            speedups[entry.name] = theirs.seconds / ours.seconds
    ranked = sorted(speedups.items(), key=lambda item: item[1])
    header = ("Corpus instance with the least lead", "Times faster")
    print_table(header, ((name, figure(speedup)) for name, speedup in ranked[:5]))
    if refused:
        print(f"\nLeft out, as one of the two does not write it for Gecode: {', '.join(refused)}")
    measure = f"{len(speedups)} corpus instances: times faster, geometric mean"
    yield Result(measure, geometric_mean(speedups.values()), "at least", 1)


def checking():
    with tempfile.TemporaryDirectory() as folder:
        files = _write(folder, model_text(SMALL[0]), parameter_text(SMALL[1]))
        commands = [[INSEAM, "check", files[0]]]
        if savile_row():
            commands.append(_savile_row_command(files, Path(folder, "theirs.fzn")))
        ours, *theirs = in_turn(commands, 7, statuses=(0, 1))
        limit = round(theirs[0].seconds, 3) if theirs else None
        if limit:
            measure = "`inseam check` on queens, against Savile Row's time"
            yield Result(measure, ours.seconds, "at most", limit, "s")
        else:
            print(f"\n`inseam check` on queens takes {figure(ours.seconds)} s.")
        (large,) = in_turn([[INSEAM, "check", *_write(folder, *large_instance(5))]], RUNS)
    yield Result("A 5 MB parameter file, read and checked", large.seconds, "at most", 2, "s")
