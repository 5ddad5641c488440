"""Measures Inseam against its peers and its targets.

SAVILEROW names Savile Row's launcher, and INSEAM_CONFORMANCE the folder of the public corpus.
What needs one of them is left out without it.
"""

import argparse
import os
import platform

from benchmarks import apply_orders, compiling, editing, list_formulas
from benchmarks.tables import print_table

PARTS = {
    "compile": compiling.five_models,
    "scaling": compiling.scaling,
    "corpus": compiling.whole_corpus,
    "check": compiling.checking,
    "typing": editing.typing,
    "rules": editing.rule_findings,
    "requests": editing.requests_during_a_compilation,
    "start": editing.start_up,
    "memory": editing.memory,
    "lists": list_formulas.measure,
    "sdd": apply_orders.measure,
}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; all unless given")
    chosen = parser.parse_args().parts or list(PARTS)
    if unknown := set(chosen) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    if not compiling.savile_row():
        print("SAVILEROW is not set: Savile Row's columns and the ratios to it are left out.")
    if not os.environ.get("INSEAM_CONFORMANCE"):
        print("INSEAM_CONFORMANCE is not set: the measures on the public corpus are left out.")
    results = [result for part in chosen for result in PARTS[part]()]
    print_table(("Measure", "Target", "Measured", "Verdict"), (each.cells() for each in results))


if __name__ == "__main__":
    main()
