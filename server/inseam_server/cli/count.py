"""`inseam count` for a model."""

from argparse import ArgumentParser, Namespace
from functools import partial

from inseam.compile.pipeline import Findings
from inseam.sdd.driver import count_model
from inseam.sdd.result import Count
from inseam.settings.options import options_from
from inseam_server.cli.count_run import configure_counting, count_and_report
from inseam_server.cli.instance import Instance, configure_instance, run_on_instance


def configure(parser: ArgumentParser) -> None:
    configure_instance(parser)
    configure_counting(parser)


def run(arguments: Namespace) -> int:
    return run_on_instance(arguments, _count)


def _count(instance: Instance, arguments: Namespace) -> int:
    counter = partial(count_model, *instance.texts, options_from(instance.settings))
    inputs = [source.path for source in (instance.model, instance.parameters) if source]

    def report(found: Count, fields: dict[str, object]) -> None:
        instance.report(found.findings or Findings([], []), fields)

    return count_and_report(counter, arguments, instance.settings, inputs, report)
