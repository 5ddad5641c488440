"""`inseam explain`."""

import sys
from argparse import ArgumentParser, Namespace

from inseam.rules.catalog import explanation, rule_names
from inseam.settings import unknown_name
from inseam_server.cli.status import SUCCESS, CommandError
from inseam_server.cli.terminal import wants_colour


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("rule", nargs="?", metavar="RULE", help="leave it out to list the rules")


def run(arguments: Namespace) -> int:
    names = sorted(rule_names())
    if arguments.rule is None:
        width = max(map(len, names))
        for name in names:
            print(f"{name:{width}}  {summary(name)}")
    elif arguments.rule in names:
        _show(f"# {arguments.rule}\n\n{explanation(arguments.rule)}")
    else:
        raise CommandError(unknown_name("rule", arguments.rule, names))
    return SUCCESS


def summary(rule: str) -> str:
    """The first paragraph of the rule's explanation, on one line."""
    return " ".join(explanation(rule).strip().partition("\n\n")[0].split())


def _show(markdown: str) -> None:
    if not wants_colour(sys.stdout):
        print(markdown)
        return
    from rich.console import Console
    from rich.markdown import Markdown

    Console().print(Markdown(markdown))
