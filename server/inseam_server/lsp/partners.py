"""The model that an open parameter file belongs to."""

from functools import lru_cache
from pathlib import Path

from inseam.project import model_for
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Model
from inseam.source.files import SourceError, read_source, real_path
from inseam.source.kinds import FileKind
from inseam_server.lsp.documents import Document
from inseam_server.lsp.models import LONGEST_TEXT, declarations_of, off_loop
from inseam_server.lsp.session import Session

_analysed = lru_cache(maxsize=2)(analyse)


async def model_of(session: Session, parameters: Document) -> Model | None:
    """An open model that uses the file, else the one that the folder or the settings suggest."""
    users = (each for each in session.documents.values() if _uses(session, each, parameters))
    buffer = next(users, None)
    if buffer is None:
        path = parameters.path and model_for(parameters.path, parameters.settings)
        if path is None:
            return None
        buffer = session.document_at(path)
        if buffer is None:
            return await off_loop(lambda: _stored_model(path))
    return await declarations_of(session, buffer)


def _uses(session: Session, model: Document, parameters: Document) -> bool:
    path = session.parameter_file(model) if model.kind is FileKind.MODEL else None
    return path is not None and real_path(path) == parameters.identity


def _stored_model(path: Path) -> Model | None:
    try:
        return _analysed(read_source(path).text) if path.stat().st_size <= LONGEST_TEXT else None
    except (SourceError, OSError):
        return None
