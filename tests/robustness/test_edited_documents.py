"""However a document came to have its text, the real server says the same about it."""

import asyncio
import os
from random import Random

from inseam.source.kinds import FileKind
from tests.lsp.editor import on_shared_loop
from tests.robustness.asking import ask_everything
from tests.robustness.damage import sample_of, splice

pytestmark = on_shared_loop

SEEDS = range(int(os.environ.get("INSEAM_ROBUSTNESS_SEEDS", 10)))
FILES = [
    *[(FileKind.MODEL, "eprime")] * 3,
    (FileKind.PARAMETERS, "param"),
    (FileKind.LISTS, "lists"),
]


def said(buffer, diagnostics):
    """Links into the document hold its name, which is all that may differ."""
    return sorted(repr(each).replace(buffer.uri, "") for each in diagnostics)


async def edit(buffer, rng):
    """A change, perhaps its undoing, and perhaps time for one tier of checks or for all."""
    start, end, new = splice(buffer.text, rng)
    old = buffer.text[start:end]
    buffer.splice((start, end, new))
    if rng.random() < 0.3:
        await rng.choice([buffer.lenses, buffer.settled])()
    if rng.random() < 0.5 and "\r" not in new + buffer.text:
        buffer.splice((start, start + len(new), old))
    await asyncio.sleep(0)


async def test_diagnostics_after_edits_are_those_of_a_fresh_open(start):
    editor = await start()
    findings = 0
    for seed in SEEDS:
        rng = Random(seed)
        kind, suffix = FILES[seed % len(FILES)]
        edited = editor.open(sample_of(kind, rng), f"edited{seed}.{suffix}")
        for _ in range(rng.randint(1, 8)):
            await edit(edited, rng)
        await ask_everything(edited, len(edited.text[: rng.randint(0, len(edited.text))].rstrip()))
        fresh = editor.open(edited.text, f"fresh{seed}.{suffix}")
        expected = said(fresh, await fresh.settled())
        assert said(edited, await edited.settled()) == expected, seed
        findings += len(expected)
        log = await editor.reset()
        assert [line for line in log if ": syntax error at line" not in line] == [], seed
    assert findings
