"""Inseam against Z3 on a large satisfiable list formula, each as a whole process.

A term here is a name, or a tuple of a function and its arguments. A literal is a tuple of
whether it is positive, its relation (`=` or a predicate) and its arguments.
"""

import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

ARITIES = {"f": 1, "g": 2, "cons": 2, "car": 1, "cdr": 1}

# A child's peak memory starts at its parent's, so a small process stands between.
_METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
per_megabyte = 2**20 if sys.platform == "darwin" else 1024
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / per_megabyte)
"""


def written(term):
    return term if isinstance(term, str) else f"{term[0]}({','.join(map(written, term[1:]))})"


def formula_text(literals):
    return "".join(
        f"{written(args[0])} {'=' if positive else '!='} {written(args[1])};\n"
        if relation == "="
        else f"{'' if positive else '!'}{written((relation, *args))};\n"
        for positive, relation, *args in literals
    )


def smt_lib(literals):
    """Declarations, the instances of the axioms, and one assertion text for each literal."""
    declarations = {name: f"({' U' * arity}) U" for name, arity in ARITIES.items()}
    declarations["atom"] = "(U) Bool"
    axioms = {}

    def term(tree):
        if isinstance(tree, str):
            declarations[tree] = "() U"
            return tree
        args = [term(arg) for arg in tree[1:]]
        text = f"({tree[0]} {' '.join(args)})"
        if tree[0] == "cons":
            axioms[text] = (
                f"(and (= (car {text}) {args[0]}) (= (cdr {text}) {args[1]}) (not (atom {text})))"
            )
        return text

    claims = []
    for positive, relation, *args in literals:
        texts = [term(arg) for arg in args]
        claim = f"({relation} {' '.join(texts)})"
        if relation != "=":
            declarations[relation] = f"({' U' * len(args)}) Bool"
        if relation == "atom" and not positive:
            (text,) = texts
            axioms[claim] = f"(or {claim} (= {text} (cons (car {text}) (cdr {text}))))"
        claims.append(claim if positive else f"(not {claim})")
    lines = ["(declare-sort U 0)"]
    lines += [f"(declare-fun {name} {sort})" for name, sort in declarations.items()]
    lines += [f"(assert {axiom})" for axiom in axioms.values()]
    return "\n".join(lines), claims


def large_formula(size, seed=0):
    """Satisfiable, since it is true of the atoms 0 and 1 and of their pairs."""
    chance = random.Random(seed)

    def term(value, depth):
        """A term that is `value` when names are their number's parity, f is `not`, g is `xor`."""
        if isinstance(value, tuple):
            return ("cons", term(value[0], 0), term(value[1], 0))
        shape = chance.random() if depth else 0
        other = chance.randrange(2)
        if shape < 0.25:
            return f"x{2 * chance.randrange(size // 2) + value}"
        if shape < 0.6:
            return ("f", term(1 - value, depth - 1))
        if shape < 0.92:
            return ("g", term(other, depth - 1), term(other ^ value, depth - 1))
        if shape < 0.96:
            return ("car", term((value, other), 0))
        return ("cdr", term((other, value), 0))

    def literal():
        shape, value = chance.random(), chance.randrange(2)
        if shape < 0.65:
            return (True, "=", term(value, 2), term(value, 2))
        if shape < 0.9:
            return (False, "=", term(value, 2), term(1 - value, 2))
        if shape < 0.95:
            return (True, "atom", term(value, 2))
        pair = f"p{2 * chance.randrange(size // 20 + 1) + value}"
        return (False, "atom", pair) if shape < 0.975 else (True, "=", pair, term((value, 0), 0))

    return [literal() for _ in range(size)]


def _run(command, expected):
    output = subprocess.run(
        [sys.executable, "-c", _METER, *command], check=True, capture_output=True, text=True
    ).stdout
    lines = output.splitlines()
    verdict, (seconds, megabytes) = lines[0], lines[-1].split()
    if verdict != expected:
        raise RuntimeError(f"{command[0]} answered {verdict}")
    return float(seconds), float(megabytes)


def measure(size=100_000, runs=3):
    """Median CPU seconds and peak megabytes. Z3 is handed the instances of the axioms."""
    z3 = shutil.which("z3", path=Path(sys.executable).parent) or "z3"
    literals = large_formula(size)
    preamble, claims = smt_lib(literals)
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = Path(folder, "large.lists"), Path(folder, "large.smt2")
        characters = ours.write_text(formula_text(literals))
        theirs.write_text("\n".join([preamble, *(f"(assert {c})" for c in claims), "(check-sat)"]))
        our_runs, z3_runs = [], []
        for _ in range(runs):
            our_runs.append(
                _run([sys.executable, "-m", "inseam_server", "solve", ours], "satisfiable")
            )
            z3_runs.append(_run([z3, "model=false", "tactic.default_tactic=smt", theirs], "sat"))
    seconds, megabytes = map(median, zip(*our_runs, strict=True))
    z3_seconds, z3_megabytes = map(median, zip(*z3_runs, strict=True))
    return {
        "literals": size,
        "text_megabytes": characters / 1e6,
        "inseam_seconds": seconds,
        "inseam_megabytes": megabytes,
        "z3_seconds": z3_seconds,
        "z3_megabytes": z3_megabytes,
        "speedup": z3_seconds / seconds,
    }


if __name__ == "__main__":
    for name, figure in measure().items():
        print(f"{name}: {round(figure, 2)}")
