"""Short ways to evaluate a piece of a model."""

from inseam.evaluation.instance import constant_errors, instantiate
from inseam.evaluation.values import Matrix
from inseam.semantics.analysis import analyse
from inseam.source.kinds import FileKind

HEADER = "language ESSENCE' 1.0\n"


def model_text(body):
    return f"{HEADER}{body}" if "such that" in body else f"{HEADER}{body}\nsuch that true"


def model_of(body):
    model = analyse(model_text(body), FileKind.MODEL)
    assert model.diagnostics == []
    return model


def parameters_of(text):
    return analyse(text, FileKind.PARAMETERS)


def plain(value):
    return tuple(map(plain, value.items)) if isinstance(value, Matrix) else value


def value_of(expression, declarations="", **options):
    model = model_of(f"{declarations}\nletting result = {expression}")
    instance = instantiate(model, None, **options)
    assert instance.model_diagnostics == []
    return plain(instance.values[model.symbols["result"]])


def shown(diagnostics, text):
    """The rule, the marked text and the message of each."""
    return [(each.rule, each.span.of(text), each.message) for each in diagnostics]


def errors_in(body):
    model = model_of(body)
    return [found[1:] for found in shown(constant_errors(model), model.text)]
