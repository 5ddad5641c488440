"""What each apply order costs, on random 3-CNFs and on models.

`cnfs` and `models` draw docs/images/apply-orders-*.png, `finalists` runs the best orders on larger
formulas, and `minimisation` prices the library's vtree search. Times are CPU time.
"""

import argparse
import json
import multiprocessing
import random
import resource
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import combinations
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.inputs import model_text, parameter_text
from benchmarks.tables import Result, figure, print_table
from inseam.compile.options import Options
from inseam.sdd.cnf import count_cnf
from inseam.sdd.counting import model_count
from inseam.sdd.diagram import Diagram
from inseam.sdd.instance import count_instance
from inseam.sdd.orders import combine
from inseam.sdd.result import Request
from inseam.sdd.vtrees import derive, plain
from inseam.settings.choices import ORDER_NAMES

IMAGES = Path(__file__).parent.parent / "docs" / "images"
PLOT_VARIABLES, PLOT_RATIOS, PLOT_CAP = 22, (1, 2, 3, 4, 5, 6), 1.5
PLOT_SHAPES = ("derived", "right", "balanced", "vertical")
TARGET_VARIABLES, TARGET_RATIOS, TARGET_CAP = 42, (1, 2, 3, 4, 5), 5
MODELS = {
    "queens": {"n": 8},
    "golomb": {"n": 5},
    "armies": {"n": 4},
    "bibd": {"v": 7, "k": 3, "lambda": 1},
    "triples": {"n": 80},
}


class Run(NamedTuple):
    """A run that reached its cap has the cap as its time, and nothing else."""

    seconds: float
    count: int | None = None
    peak_size: int | None = None


def random_clauses(variables, ratio):
    rng = random.Random(f"{variables} {ratio}")
    return [
        [variable * rng.choice((1, -1)) for variable in rng.sample(range(1, variables + 1), 3)]
        for _ in range(round(variables * ratio))
    ]


def random_dimacs(variables, ratio):
    lines = ["{} {} {} 0\n".format(*clause) for clause in random_clauses(variables, ratio)]
    return f"p cnf {variables} {len(lines)}\n{''.join(lines)}"


def board_dimacs(side, queens):
    """A piece in every row and none attacked: many short clauses meet at each vtree node."""
    lines = [" ".join(str(row * side + k + 1) for k in range(side)) + " 0\n" for row in range(side)]
    for first, second in combinations(range(side * side), 2):
        down, across = second // side - first // side, abs(second % side - first % side)
        if not down or not across or (queens and down == across):
            lines.append(f"{-first - 1} {-second - 1} 0\n")
    return f"p cnf {side * side} {len(lines)}\n{''.join(lines)}"


def capped(job, cap):
    """Run `job`, which gives a count and a peak size, in a process of its own."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def child():
        signal.setitimer(signal.ITIMER_PROF, cap)
        start = time.process_time()
        result = job()
        signal.setitimer(signal.ITIMER_PROF, 0)
        sender.send((time.process_time() - start, *result))

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    if process.exitcode not in (0, -signal.SIGPROF):
        raise RuntimeError(f"{job} ended with status {process.exitcode}")
    return Run(cap) if process.exitcode else Run(*receiver.recv())


def on_shape(shape, variables, ratio, order, minimise=False):
    clauses = random_clauses(variables, ratio)
    if shape == "derived":
        scopes = [{abs(literal) - 1 for literal in clause} for clause in clauses]
        vtree = derive([[variable + 1] for variable in range(variables)], scopes)
    else:
        vtree = plain(shape, variables)
    diagram = Diagram(vtree, minimise=minimise)
    root = combine(diagram, map(diagram.clause, clauses), True, order)
    return model_count(root), diagram.peak_size


def on_model(name, order):
    texts = model_text(name), parameter_text(MODELS[name])
    result = count_instance(*texts, Options(), Request(order))
    return result.count, result.peak_size


def on_text(text, order):
    result = count_cnf(text, Request(order))
    return result.count, result.peak_size


def agreeing(runs):
    if len({run.count for run in runs.values()} - {None}) > 1:
        raise RuntimeError(f"the counts differ: {runs}")
    return runs


def every_order(job, orders=ORDER_NAMES, cap=PLOT_CAP):
    return agreeing({order: capped(partial(job, order), cap) for order in orders})


def whole_process(command, cap, read_count):
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = used()
    done = subprocess.run(
        [Path(sys.executable).with_name(command[0]), *command[1:]],
        capture_output=True,
        text=True,
        preexec_fn=lambda: signal.setitimer(signal.ITIMER_PROF, cap),
    )
    if done.returncode == -signal.SIGPROF:
        return Run(cap)
    if not done.stdout:
        raise RuntimeError(f"{command} failed: {done.stderr}")
    return Run(used() - start, read_count(done.stdout))


def against_pysdd(text, cap=TARGET_CAP):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "random.cnf")
        path.write_text(text)
        ours = whole_process(
            ["inseam", "count", path, "--format", "json"],
            cap,
            lambda output: int(json.loads(output)["count"]),
        )
        theirs = whole_process(
            ["pysdd", "-c", path],
            cap,
            lambda output: int(output.split("sdd model count")[1].split()[1]),
        )
    return agreeing({"auto": ours, "pysdd": theirs})


def speedup(rows, rival):
    if any(row["auto"].count is None for row in rows):
        raise RuntimeError("auto reached its cap, so the ratio would be no lower bound")
    return geometric_mean(row[rival].seconds / row["auto"].seconds for row in rows)


def timing(run):
    return f"{'> ' if run.count is None else ''}{figure(run.seconds)} s"


def shown(label, runs):
    cells = (f"{name} {timing(run)} ({run.peak_size or '-'})" for name, run in runs.items())
    print(f"{label}: {', '.join(cells)}", flush=True)


def measure():
    """The two targets. A rival that reaches its cap counts as the cap, so both are lower bounds."""
    rows = []
    for ratio in TARGET_RATIOS:
        text = random_dimacs(TARGET_VARIABLES, ratio)
        orders = every_order(partial(on_text, text), ("auto", "random"), TARGET_CAP)
        rows.append((orders, against_pysdd(text)))
    print_table(
        ("Clauses per variable", "`auto`", "`random`", "`inseam count`", "`pysdd -c`"),
        (
            (ratio, *(timing(run) for runs in row for run in runs.values()))
            for ratio, row in zip(TARGET_RATIOS, rows, strict=True)
        ),
    )
    orders, commands = zip(*rows, strict=True)
    # Below a second, both commands mostly measure the start of Python.
    slow = [row for row in commands if row["pysdd"].seconds >= 1]
    yield Result("SDD: times faster than `random`", speedup(orders, "random"), "at least", 5)
    yield Result("SDD: times faster than `pysdd -c`", speedup(slow, "pysdd"), "at least", 2)


def finalists():
    orders = ("auto", "vtree-partition", "inverse-lr", "inverse-rl")
    texts = [random_dimacs(TARGET_VARIABLES, ratio) for ratio in TARGET_RATIOS]
    rows = [every_order(partial(on_text, text), orders, TARGET_CAP) for text in texts]
    print({order: round(geometric_mean(row[order].seconds for row in rows), 3) for order in orders})
    for name, text in {
        "9 queens": board_dimacs(9, True),
        "10 rooks": board_dimacs(10, False),
    }.items():
        shown(name, every_order(partial(on_text, text), orders, TARGET_CAP))


def minimisation():
    for ratio in TARGET_RATIOS:
        job = partial(on_shape, "derived", 32, ratio, "auto")
        shown(f"x=32 y/x={ratio}", every_order(job, (False, True), cap=3))


def draw(name, panels, x_label, joined):
    """`panels` maps a title to its rows; a row maps each order to its run."""
    from matplotlib.figure import Figure

    picture = Figure(figsize=(max(11, 3.3 * len(panels)), 7), layout="constrained")
    grid = picture.subplots(2, len(panels), sharex=True, sharey="row", squeeze=False)
    for (title, rows), (times, sizes) in zip(panels.items(), grid.T, strict=True):
        for index, (order, marker) in enumerate(zip(ORDER_NAMES, "osD^v<>Px", strict=True)):
            runs = [row[order] for row in rows.values()]
            places = [at + (0 if joined else (index - 4) / 14) for at in range(len(rows))]
            style = {"marker": marker, "linestyle": "-" if joined else "", "linewidth": 1}
            if order == "auto":
                style |= {"color": "black", "linewidth": 2, "zorder": 3}
            times.semilogy(places, [run.seconds for run in runs], label=order, **style)
            sizes.semilogy(places, [run.peak_size or float("nan") for run in runs], **style)
        times.axhline(PLOT_CAP, color="grey", linestyle=":", label="cap on time")
        times.set_title(title)
        sizes.set_xticks(range(len(rows)), list(rows))
        sizes.set_xlabel(x_label)
    grid[0, 0].set_ylabel("CPU seconds")
    grid[1, 0].set_ylabel("peak size (live elements)")
    picture.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    picture.savefig(IMAGES / f"apply-orders-{name}.png", dpi=80)
    for title, rows in panels.items():
        means = {
            order: round(geometric_mean(row[order].seconds for row in rows.values()), 3)
            for order in ORDER_NAMES
        }
        caps = {
            order: sum(row[order].count is None for row in rows.values()) for order in ORDER_NAMES
        }
        print(title, "geometric means:", means, "capped:", caps, flush=True)


def plot_cnfs():
    shapes = {
        f"{shape} vtree": {
            ratio: every_order(partial(on_shape, shape, PLOT_VARIABLES, ratio))
            for ratio in PLOT_RATIOS
        }
        for shape in PLOT_SHAPES
    }
    draw("cnf", shapes, f"clauses per variable, y/x (x = {PLOT_VARIABLES})", joined=True)


def plot_models():
    # The first model in a process pays for loading the grammar.
    on_model("queens", "auto")
    models = {name: every_order(partial(on_model, name)) for name in MODELS}
    draw("models", {"models, on the derived vtree": models}, "model", joined=False)


if __name__ == "__main__":
    parts = {
        "cnfs": plot_cnfs,
        "models": plot_models,
        "finalists": finalists,
        "minimisation": minimisation,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts, help="all of them unless given")
    chosen = parser.parse_args().part
    for part in [chosen] if chosen else parts:
        parts[part]()
