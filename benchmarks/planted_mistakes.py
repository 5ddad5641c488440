"""Plants one mistake at a time in correct models, and counts those found at the right place.

    python -m benchmarks.planted_mistakes FOLDER... [--show missed]

The right place is the constraint or statement that was changed. A mistake has no effect if the
solver gets the same input, with the parameter file beside the model.
"""

import argparse
import random
import re
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.tables import print_table
from inseam.checking import check_text
from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError
from inseam.compile.targets import compile_to
from inseam.diagnostics import Severity
from inseam.project import parameter_file_for
from inseam.rules.support.ranges import ends_of
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Form, Op
from inseam.settings import Settings, overridden
from inseam.source.files import read_source
from inseam.source.kinds import FileKind
from inseam.source.spans import Edit, Span, apply_edits

PER_MODEL = 4
OUTCOMES = ("as typed", "on save", "elsewhere", "no effect", "missed")
SETTINGS = overridden(
    Settings(), {"ignore": ["common-subexpression", "loop-invariant", "use-alldiff"]}
)
OPTIONS = Options(most_iterations=300_000, most_terms=100_000)
TOKEN = re.compile(r"\$[^\r\n]*|(\w+|\.\.|<->|->|/\\|\\/|[<>!]=|\*\*|\S)")


def expressions(model):
    for statement in model.of(Form.CONSTRAINT):
        yield from statement.exprs[0].walk()


def shifted_bounds(model):
    """A loop runs one step too far, where its variable is used in a constant index."""
    for expr in expressions(model):
        indices = [i for part in expr.walk() if part.op is Op.INDEX for i in part.args[1:]]
        indexing = {symbol for index in indices if not index.decision for symbol in index.free}
        for generator in expr.generators:
            ends = ends_of(generator.domain)
            if ends and indexing.intersection(generator.symbols):
                low, high = (end.outer.of(model.text) for end in ends)
                yield Edit(generator.domain.span, f"int({low}..({high}) + 1)")
                yield Edit(generator.domain.span, f"int(({low}) - 1..{high})")


def dropped_guards(model):
    for expr in expressions(model):
        if expr.op is Op.IMPLIES and expr.args[0].free and not expr.args[0].decision:
            yield Edit(Span(expr.args[0].outer.start, expr.args[1].outer.start), "")
        elif expr.op is Op.COMPREHENSION:
            for guard in expr.args[1:]:
                yield Edit(Span(model.text.rindex(",", 0, guard.outer.start), guard.outer.end), "")


def deleted_tokens(model):
    for token in TOKEN.finditer(model.text, model.statements[0].span.start):
        if token[1]:
            yield Edit(Span(*token.span()), " ")


MUTATIONS = {
    "Shift a bound": shifted_bounds,
    "Drop a guard": dropped_guards,
    "Delete a token": deleted_tokens,
}


def as_typed(text):
    found = check_text(text, FileKind.MODEL, SETTINGS).diagnostics
    return [each for each in found if each.severity is not Severity.HINT]


def on_save(text, parameters):
    """The warnings of a compilation, and the solver's input if there is one."""
    try:
        compiled, written = compile_to("gecode", text, parameters, OPTIONS)
    except CompileError:
        return [], None
    return [d for d in compiled.findings.model if d.severity is Severity.WARNING], written.text


def news(found, known):
    """Positions move with an edit, so findings are told apart by their words."""
    old = {each.message for each in known}
    return [each for each in found if each.message not in old]


def changed_statement(model, edit):
    """In the new text. A deleted comma or keyword belongs to the statements on both sides."""
    spans = [statement.span for statement in model.statements]
    start = max((span.start for span in spans if span.start < edit.span.start), default=0)
    end = min((span.end for span in spans if span.end > edit.span.end), default=len(model.text))
    return Span(start, end + len(edit.text) - (edit.span.end - edit.span.start))


def outcome(model, parameters, known, solver_input, edit):
    text, place = apply_edits(model.text, [edit]), changed_statement(model, edit)
    typed = news(as_typed(text), known)
    if any(found.span.touches(place) for found in typed):
        return "as typed"
    saved, new_input = on_save(text, parameters)
    if any(found.span.touches(place) for found in news(saved, known)):
        return "on save"
    if typed:
        return "elsewhere"
    return "no effect" if solver_input and new_input == solver_input else "missed"


def correct_models(folders):
    for path in sorted(path for folder in folders for path in folder.rglob("*.eprime")):
        model = analyse(read_source(path).text)
        if model.statements and not any(d.severity is Severity.ERROR for d in model.diagnostics):
            partner = parameter_file_for(path, SETTINGS)
            partner = partner or min(path.parent.glob(f"{path.stem}*.param"), default=None)
            yield path, model, read_source(partner).text if partner else None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--show", choices=OUTCOMES, nargs="*", default=[])
    arguments = parser.parse_args()
    counts = defaultdict(Counter)
    for path, model, parameters in correct_models(arguments.folders):
        saved, solver_input = on_save(model.text, parameters)
        known = [*as_typed(model.text), *saved]
        for name, mutation in MUTATIONS.items():
            edits = list(mutation(model))
            for edit in random.Random(path.name).sample(edits, min(len(edits), PER_MODEL)):
                result = outcome(model, parameters, known, solver_input, edit)
                counts[name][result] += 1
                if result in arguments.show:
                    start, end = edit.span
                    text = model.text
                    around = f"{text[start - 40 : start]}«{text[start:end]}|{edit.text}»"
                    print(result, name, path.name, *(around + text[end : end + 120]).split())
    print_table(
        ("Mistake", "Planted", *map(str.capitalize, OUTCOMES)),
        ((name, tally.total(), *(tally[o] for o in OUTCOMES)) for name, tally in counts.items()),
    )


if __name__ == "__main__":
    main()
