"""Everything that the library does with a text, whatever state that is in."""

from contextlib import suppress

from inseam.checking import check_parameters, check_text
from inseam.editing import colouring, completion, hover, outline, regions, signatures, skeleton
from inseam.editing.names import Names
from inseam.editing.references import File
from inseam.editing.rename import RenameError, rename
from inseam.editing.valuation import evaluate
from inseam.semantics.analysis import analyse
from inseam.settings import Settings
from inseam.source.kinds import FileKind
from inseam.source.spans import apply_edits
from inseam.syntax.formatting import format_text
from inseam.syntax.parser import parse


def assert_inside(text, spans):
    for start, end in spans:
        assert 0 <= start <= end <= len(text)


def check(text, kind):
    """A rule's exception is logged, not raised, so the caller has to watch the log."""
    diagnostics = check_text(text, kind, Settings()).diagnostics
    assert_inside(text, [found.span for found in diagnostics])
    for fix in (fix for found in diagnostics for fix in found.fixes):
        assert_inside(text, [edit.span for edit in fix.edits])
        assert apply_edits(text, fix.edits) != text, fix.title
    return diagnostics


def reformat(text, kind):
    if not parse(text, kind).errors:
        formatted = format_text(text, kind)
        assert format_text(formatted, kind) == formatted


def assist(text, kind, offsets):
    names = Names(analyse(text, kind))
    model = names.model
    assert_inside(text, [each.span for each in colouring.colours(names)])
    assert_inside(text, [each.span for each in outline.outline(model)])
    regions.folds(model)
    for offset in offsets:
        assert_inside(text, regions.selections(model, offset))
        if kind is FileKind.MODEL:
            assert_inside(text, [completion.complete_model(names, offset).span])
        signatures.call_at(text, offset)
        hover.about_language(text, offset)
        if occurrence := names.at(offset):
            assert hover.about_name(occurrence.symbol, model)
        with suppress(RenameError):
            [edits] = rename([File("file", kind, text)], offset, "fresh_name")
            assert_inside(text, [edit.span for edit in edits])


def pair(model_text, parameter_text, offsets=()):
    report = check_parameters(model_text, parameter_text, Settings())
    assert_inside(model_text, [found.span for found in report.model])
    assert_inside(parameter_text, [found.span for found in report.parameters])
    model, values = analyse(model_text), analyse(parameter_text, FileKind.PARAMETERS)
    valuation = evaluate(model, values)
    for symbol in model.symbols.values():
        assert hover.about_name(symbol, model, valuation)
    skeleton.missing_lettings(model, parameter_text)
    for offset in offsets:
        completion.complete_parameters(parameter_text, offset, Names(values), model)
        hover.given_set_at(model, parameter_text, offset)


def everything(text, kind, offsets):
    check(text, kind)
    if kind is not FileKind.LISTS:
        reformat(text, kind)
        assist(text, kind, offsets)
