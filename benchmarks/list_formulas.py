"""Inseam against Z3 on a large satisfiable list formula, each as a whole process.

A term here is a name, or a tuple of a function and its arguments. A literal is a tuple of
whether it is positive, its relation (`=` or a predicate) and its arguments.
"""

import random
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.processes import INSEAM, in_turn
from benchmarks.tables import Result, figure, print_table

ARITIES = {"f": 1, "g": 2, "cons": 2, "car": 1, "cdr": 1}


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


def measure(size=100_000, runs=3):
    """Z3 is handed the instances of the axioms."""
    z3 = shutil.which("z3", path=Path(sys.executable).parent) or "z3"
    literals = large_formula(size)
    preamble, claims = smt_lib(literals)
    with tempfile.TemporaryDirectory() as folder:
        formula, script = Path(folder, "large.lists"), Path(folder, "large.smt2")
        characters = formula.write_text(formula_text(literals))
        script.write_text("\n".join([preamble, *(f"(assert {c})" for c in claims), "(check-sat)"]))
        peer = [z3, "model=false", "tactic.default_tactic=smt", script]
        ours, theirs = in_turn([[INSEAM, "solve", formula], peer], runs)
    if (verdicts := [each.output.split()[0] for each in (ours, theirs)]) != ["satisfiable", "sat"]:
        raise RuntimeError(f"the verdicts were {verdicts}")
    print_table(
        (f"{size:,} literals in {characters / 1e6:.1f} MB", "Time", "Memory"),
        (
            (name, f"{figure(usage.seconds)} s", f"{usage.megabytes:,.0f} MB")
            for name, usage in (("`inseam solve`", ours), ("Z3", theirs))
        ),
    )
    yield Result("List formula: times faster than Z3", theirs.seconds / ours.seconds, "at least", 2)
    share = ours.megabytes / theirs.megabytes
    yield Result("List formula: share of Z3's memory", share, "at most", 1)
