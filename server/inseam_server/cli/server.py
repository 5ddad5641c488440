"""`inseam server`."""

from argparse import ArgumentParser, Namespace


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--stdio", action="store_true", help="accepted because editors pass it; changes nothing"
    )


def run(_: Namespace) -> int:
    from inseam_server.lsp.server import serve

    return serve()
