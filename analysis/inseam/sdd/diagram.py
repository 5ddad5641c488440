"""A manager of SDDs that tidies up after Apply, and keeps the figures of a compilation.

PySDD holds a reference to a node for as long as Python holds its wrapper. So a diagram is live
exactly while some variable or list has it: drop what is no longer needed.
"""

import os
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from pysdd.sdd import SddManager, SddNode, Vtree

from inseam.sdd.result import OnProgress, Progress, Request
from inseam.source.files import SourceError, write_file

# Dead nodes still answer repeated calls of Apply, so a few of them are worth their memory.
_DEAD_ALLOWANCE = 200_000
_SECONDS_BETWEEN_REPORTS = 0.05


class Diagram:
    """Diagrams over the variables of `vtree`, which are numbered from 1.

    `peak_size` is the most elements that were live after any Apply. `minimise` lets the
    library search for a better vtree as it goes, which costs time and saves memory.
    """

    def __init__(
        self, vtree: Vtree, on_progress: OnProgress | None = None, *, minimise: bool = False
    ) -> None:
        self.manager = SddManager.from_vtree(vtree)
        self.true: SddNode = self.manager.true()
        self.false: SddNode = self.manager.false()
        self.peak_size = 0
        if minimise:
            self.manager.auto_gc_and_minimize_on()
        self._on_progress = on_progress
        self._phase = "compiling"
        self._done = self._total = 0
        self._next_report = 0.0

    def literal(self, literal: int) -> SddNode:
        return self.manager.literal(literal)

    def clause(self, literals: Iterable[int]) -> SddNode:
        node = self.false
        for literal in sorted(literals, key=self._position, reverse=True):
            node = self.apply(node, self.literal(literal), conjunction=False)
        return node

    def apply(self, first: SddNode, second: SddNode, conjunction: bool) -> SddNode:
        manager = self.manager
        node = manager.conjoin(first, second) if conjunction else manager.disjoin(first, second)
        live = manager.live_size()
        self.peak_size = max(self.peak_size, live)
        if manager.dead_size() > _DEAD_ALLOWANCE + live:
            manager.garbage_collect()
        if self._on_progress and time.monotonic() >= self._next_report:
            self._report()
        return node

    def conjoin(self, first: SddNode, second: SddNode) -> SddNode:
        return self.apply(first, second, conjunction=True)

    def disjoin(self, first: SddNode, second: SddNode) -> SddNode:
        return self.apply(first, second, conjunction=False)

    def begin(self, phase: str, total: int = 0) -> None:
        """Report the start of a phase of `total` parts."""
        self._phase, self._done, self._total = phase, 0, total
        self._report()

    def advance(self, parts: int = 1) -> None:
        self._done += parts

    def save(self, node: SddNode, request: Request) -> None:
        """Write the files that `request` names, or raise `SourceError`."""
        for path, write in (
            (request.sdd_path, node.save),
            (request.vtree_path, self.manager.vtree().save),
            (request.dot_path, node.save_as_dot),
        ):
            if path is not None:
                _save(Path(path), write)

    def _position(self, literal: int) -> int:
        return int(self.manager.vtree_of_var(abs(literal)).position())

    def _report(self) -> None:
        if self._on_progress:
            size = self.manager.live_size()
            self._on_progress(Progress(self._phase, self._done, self._total, size))
            self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS


def _save(path: Path, write: Callable[[bytes], None]) -> None:
    # The library crashes on a file that it cannot open, so it is given one that it can.
    try:
        with tempfile.TemporaryDirectory() as folder:
            draft = Path(folder, "draft")
            write(os.fsencode(draft))
            content = draft.read_bytes()
            # It also ignores a full disk, which one more byte reveals.
            with draft.open("ab") as probe:
                probe.write(b"\n")
    except OSError as failure:
        raise SourceError.caused_by(failure, "write", path) from failure
    write_file(path, content)
