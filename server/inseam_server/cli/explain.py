"""`inseam explain`."""

from argparse import ArgumentParser, Namespace

from inseam.rules.catalog import explanation, rule_names
from inseam.settings import unknown_name
from inseam_server.cli.status import SUCCESS, CommandError


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("rule", nargs="?", metavar="RULE", help="leave it out to list the rules")


def run(arguments: Namespace) -> int:
    names = sorted(rule_names())
    if arguments.rule is None:
        width = max(map(len, names))
        for name in names:
            print(f"{name:{width}}  {summary(name)}")
    elif arguments.rule in names:
        print(f"{arguments.rule}\n\n{explanation(arguments.rule).strip()}")
    else:
        raise CommandError(unknown_name("rule", arguments.rule, names))
    return SUCCESS


def summary(rule: str) -> str:
    """The first paragraph of the rule's explanation, on one line."""
    return " ".join(explanation(rule).strip().partition("\n\n")[0].split())
