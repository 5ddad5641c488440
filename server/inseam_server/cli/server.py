"""`inseam server`."""

import gc
from argparse import ArgumentParser, Namespace

from inseam.garbage import no_collection


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--stdio", action="store_true", help="accepted because editors pass it; changes nothing"
    )


def run(_: Namespace) -> int:
    with no_collection():
        from inseam_server.lsp.loading import load_protocol

        load_protocol()
        from inseam_server.lsp.server import serve

        gc.freeze()

    return serve()
