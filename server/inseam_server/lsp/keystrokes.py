"""The check of syntax, names and types that runs in the server's own process."""

import asyncio
import time
from collections.abc import Callable

from inseam.diagnostics import Diagnostic
from inseam.semantics.incremental import ChunkTooLong, Excerpt, QuickChecker
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam_server.lsp.events import logger

# A longer text is left to the analysis process.
LONGEST_QUICK_TEXT = 1_000_000
# So is one with a longer statement or constraint, since that is parsed in one step.
LONGEST_QUICK_CHUNK = 200_000
# Each step that holds up the loop for so long halves that limit.
_SLOW_STEP_SECONDS = 0.75
# After this much work, waiting messages get their turn.
_SLICE_SECONDS = 0.03


class Keystrokes:
    """It follows one document. Its methods give None for a text that is too much for them."""

    def __init__(self, kind: FileKind) -> None:
        self._kind = kind
        self._checker = QuickChecker(kind, LONGEST_QUICK_CHUNK)

    async def check(self, text: str) -> list[Diagnostic] | None:
        """The caller must cancel this when the text changes. What is parsed by then is kept."""
        if len(text) > LONGEST_QUICK_TEXT:
            return None
        found: list[Diagnostic] = []
        started = time.thread_time()
        try:
            for _ in self._checker.steps(text, found):
                if time.thread_time() - started > _SLICE_SECONDS:
                    self._end_slice(started)
                    await asyncio.sleep(0)
                    started = time.thread_time()
        except ChunkTooLong:
            return None
        except Exception:
            logger.exception("The check of a keystroke failed")
            self._checker = QuickChecker(self._kind, LONGEST_QUICK_CHUNK)
            return None
        self._end_slice(started)
        return found

    def _end_slice(self, started: float) -> None:
        if time.thread_time() - started > _SLOW_STEP_SECONDS:
            self._checker.longest_chunk //= 2

    def excerpt(self, text: str, span: Span, in_full: Callable[[str], bool]) -> Excerpt | None:
        if len(text) > LONGEST_QUICK_TEXT:
            return None
        try:
            return self._checker.excerpt(text, span, in_full)
        except ChunkTooLong:
            return None
