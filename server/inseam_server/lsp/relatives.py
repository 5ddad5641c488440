"""The files that share names with a document. Open buffers take the place of those on disk."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from inseam.editing.families import Relations
from inseam.editing.references import File
from inseam.source.files import SourceError, read_source, real_path
from inseam.source.kinds import FileKind
from inseam.worker import run_async
from inseam_server.lsp.documents import Document, Snapshot
from inseam_server.lsp.jobs import LIMITS
from inseam_server.lsp.models import off_loop
from inseam_server.lsp.session import Session

Result = TypeVar("Result")

_MOST_IN_THE_SERVER = 200_000  # characters


class Relatives(NamedTuple):
    """`files` starts with the document itself, and `snapshots` has the same order."""

    files: list[File]
    snapshots: list[Snapshot]
    other_models: list[File]
    unreadable: list[SourceError]

    @classmethod
    def alone(cls, document: Document) -> "Relatives":
        snapshot = document.snapshot
        return cls([File(document.name, document.kind, snapshot.text)], [snapshot], [], [])

    async def run(self, job: Callable[[], Result]) -> Result:
        """Much data gets a process of its own, so `job` must pickle. Raises `WorkerError`."""
        if sum(len(file.text) for file in self.files + self.other_models) > _MOST_IN_THE_SERVER:
            return await run_async(job, limits=LIMITS)
        return await off_loop(job)


async def relatives_of(session: Session, document: Document) -> Relatives:
    found = Relatives.alone(document)
    stored = [(each.place, each) for each in session.documents.values()]
    buffers = {each.identity: each.snapshot for _, each in stored}
    picks = {
        path: chosen
        for path, each in stored
        if each.kind is FileKind.MODEL and (chosen := session.parameter_file(each))
    }
    relations = Relations(document.settings, picks, [path for path, _ in stored])

    def read(path: Path | None, kind: FileKind) -> tuple[File, Snapshot] | None:
        if path is None or real_path(path) == document.identity:
            return None
        try:
            snapshot = buffers.get(real_path(path))
            if snapshot is None and os.path.isfile(path):
                snapshot = Snapshot(session.uri_of(path), None, read_source(path).text)
        except SourceError as failure:
            found.unreadable.append(failure)
        return (File(path.name, kind, snapshot.text), snapshot) if snapshot else None

    def gather() -> None:
        if document.kind is FileKind.MODEL:
            family = relations.of_model(document.place, session.parameter_file(document))
        else:
            family = relations.of_parameter_file(document.place)
        members = [read(family.model, FileKind.MODEL)]
        members += [read(path, FileKind.PARAMETERS) for path in family.parameter_files]
        for file, snapshot in filter(None, members):
            found.files.append(file)
            found.snapshots.append(snapshot)
        others = [read(path, FileKind.MODEL) for path in family.other_models]
        found.other_models.extend(file for file, _ in filter(None, others))

    await off_loop(gather)
    return found
