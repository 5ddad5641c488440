"""Definition, references and highlights."""

import logging
from collections.abc import Callable
from functools import partial

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from inseam.editing.names import Names, Occurrence
from inseam.editing.references import Reference, is_shared, parameter_references
from inseam.source.kinds import FileKind
from inseam.worker import WorkerError
from inseam_server.lsp.convert import Converter
from inseam_server.lsp.documents import Document
from inseam_server.lsp.models import answer_from_names, expect_current, off_loop, requested_names
from inseam_server.lsp.relatives import relatives_of
from inseam_server.lsp.session import Session


def register(session: Session) -> None:
    session.feature(types.TEXT_DOCUMENT_DEFINITION)(_definition)
    session.feature(types.TEXT_DOCUMENT_REFERENCES)(_references)
    session.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)(_highlights)
    # pygls would print a traceback for each outdated request and each refused name.
    logging.getLogger("pygls.protocol.json_rpc").addFilter(
        lambda record: not (record.exc_info and isinstance(record.exc_info[1], JsonRpcException))
    )


async def name_at(
    session: Session, uri: str, position: types.Position
) -> tuple[Document, Names, Occurrence] | None:
    if not (found := await requested_names(session, uri)):
        return None
    document, names = found
    occurrence = names.at(session.converter(document.snapshot).offset(position))
    return (document, names, occurrence) if occurrence else None


async def _definition(
    session: Session, params: types.DefinitionParams
) -> list[types.Location] | None:
    """From a `given` it leads on to the values, and from a value to its `given`."""
    if not (found := await name_at(session, params.text_document.uri, params.position)):
        return None
    document, _, occurrence = found
    here = session.converter(document.snapshot).location(occurrence.symbol.span)
    if not occurrence.is_declaration:
        return [here]
    elsewhere = await _in_other_files(
        session,
        document,
        occurrence,
        lambda kind, reference: kind is not document.kind and reference.is_declaration,
    )
    return elsewhere or [here]


async def _references(
    session: Session, params: types.ReferenceParams
) -> list[types.Location] | None:
    if not (found := await name_at(session, params.text_document.uri, params.position)):
        return None
    document, names, occurrence = found
    converter = session.converter(document.snapshot)

    def wanted(kind: FileKind, place: Reference | Occurrence) -> bool:
        # To a model, the `letting` of a parameter file is a use.
        declares = place.is_declaration and kind in (FileKind.MODEL, document.kind)
        return params.context.include_declaration or not declares

    elsewhere = await _in_other_files(session, document, occurrence, wanted)
    places = [each.span for each in names.of(occurrence.symbol) if wanted(document.kind, each)]
    return await off_loop(lambda: list(map(converter.location, places))) + elsewhere


async def _in_other_files(
    session: Session,
    document: Document,
    occurrence: Occurrence,
    wanted: Callable[[FileKind, Reference], bool],
) -> list[types.Location]:
    if not is_shared(occurrence.symbol, document.kind):
        return []
    relatives = await relatives_of(session, document)
    files, snapshots = relatives.files[1:], relatives.snapshots[1:]
    try:
        found = await relatives.run(partial(parameter_references, files, occurrence.symbol.name))
    except WorkerError as failure:
        session.warn_once(f"searching the files that belong to {document.name} {failure}")
        return []
    locations = await off_loop(
        lambda: [
            session.converter(snapshot).location(reference.span)
            for file, snapshot, references in zip(files, snapshots, found, strict=True)
            for reference in references
            if wanted(file.kind, reference)
        ]
    )
    expect_current(session, *relatives.snapshots)
    return locations


async def _highlights(
    session: Session, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    def answer(names: Names, converter: Converter) -> list[types.DocumentHighlight]:
        occurrence = names.at(converter.offset(params.position))
        kinds = types.DocumentHighlightKind
        return [
            types.DocumentHighlight(
                converter.range(each.span), kinds.Write if each.is_declaration else kinds.Read
            )
            for each in (names.of(occurrence.symbol) if occurrence else ())
        ]

    return await answer_from_names(session, params.text_document.uri, answer)
