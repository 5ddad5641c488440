"""The server's entry point, and the list of its features."""

import asyncio
import gc
import sys

from inseam.worker.stdio import take_standard_streams
from inseam_server.lsp.features import (
    checks,
    code_actions,
    compiling,
    completion,
    configuration,
    disk,
    formatting,
    hover,
    inlay_hints,
    logs,
    navigation,
    parameters,
    renaming,
    semantic_tokens,
    structure,
    synchronisation,
)
from inseam_server.lsp.session import Session
from inseam_server.lsp.transport import converse

# Listeners run in this order, and the checks need a document's settings.
FEATURES = (
    logs,
    synchronisation,
    configuration,
    disk,
    checks,
    parameters,
    code_actions,
    formatting,
    hover,
    compiling,
    completion,
    inlay_hints,
    navigation,
    renaming,
    structure,
    semantic_tokens,
)

# A full collection walks the tree of every open model, and typing would wait for it. The trees
# hold few cycles, so reference counting frees nearly all.
_COLLECTION_THRESHOLDS = 50_000, 20, 100
# A message passes between threads several times, and waits this long for a busy one at each.
_SWITCH_SECONDS = 0.001


def serve() -> int:
    """Serve one client over the standard streams. The status is 0 if it asked for a shutdown."""
    try:
        return asyncio.run(_serve())
    except KeyboardInterrupt:
        return 1


async def _serve() -> int:
    gc.set_threshold(*_COLLECTION_THRESHOLDS)
    sys.setswitchinterval(_SWITCH_SECONDS)
    session = Session()
    for feature in FEATURES:
        feature.register(session)
    gc.freeze()
    try:
        return 0 if await converse(session.protocol, *take_standard_streams()) else 1
    finally:
        session.close()
