"""What the features share: documents, events, workers and the way to the client."""

import math
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from inseam.project import parameter_file_for
from inseam.source.files import real_path
from inseam.source.kinds import FileKind
from inseam.source.names import namesake
from inseam.worker import Worker
from inseam.worker.scratch import Scratch
from inseam_server.lsp.convert import SOURCE, Converter
from inseam_server.lsp.documents import Document, Documents, Snapshot
from inseam_server.lsp.events import Event, logger
from inseam_server.lsp.transport import notify
from inseam_server.lsp.uris import is_stand_in, uri_near

# How long the user must stop typing before slower checks start.
PAUSE_SECONDS = 0.12
# A longer formula shows its progress, and holds up the checks of no other text.
_LONGEST_SMALL_FORMULA = 100_000


class Session(LanguageServer):
    def __init__(self) -> None:
        super().__init__(SOURCE, version("inseam"))
        self.documents = Documents()

        self.started = Event[types.InitializeParams]()
        self.connected = Event[None]()
        self.opened = Event[Document]()
        self.changed = Event[Document]()
        self.saved = Event[Document]()
        self.closed = Event[Document]()
        self.reconfigured = Event[Document]()
        # The user chose another parameter file for this model.
        self.picked = Event[Document]()
        # A settings file, model or parameter file changed on disk.
        self.files_changed = Event[None]()

        # Separate processes, so that heavier work never delays lighter work.
        self.analyser = Worker(grace=2.0)
        self.heavy_worker = Worker(grace=0.5)
        self.builder = Worker(grace=0.5)
        # Its process holds the parsed parameters, so it is not ended for a job that is outdated.
        self.evaluator = Worker(grace=math.inf)
        self._formula_worker = Worker(grace=0.5)
        self._told: set[str] = set()
        self._picks: dict[Path, Path | None] = {}
        self._scratch: Scratch | None = None

    def close(self) -> None:
        self.analyser.close()
        self.heavy_worker.close()
        self.builder.close()
        self.evaluator.close()
        self._formula_worker.close()
        if self._scratch:
            self._scratch.remove()

    @property
    def spare_folder(self) -> Path | None:
        """For results that cannot be written beside their model. It ends with the server."""
        with suppress(OSError):
            self._scratch = self._scratch or Scratch()
        return self._scratch.path if self._scratch else None

    def analyser_for(self, document: Document) -> Worker:
        large = len(document.snapshot.text) > _LONGEST_SMALL_FORMULA
        return self._formula_worker if large and document.kind is FileKind.LISTS else self.analyser

    def document_at(self, path: Path) -> Document | None:
        identity = real_path(path)
        return next((each for each in self.documents.values() if each.identity == identity), None)

    def uri_of(self, path: Path) -> str:
        """As the client spells it, or would."""
        if document := self.document_at(path):
            return document.snapshot.uri
        nearby = (uri_near(path, each.snapshot.uri) for each in self.documents.values())
        return next(filter(None, nearby), None) or path.as_uri()

    def pick(self, model: Document, parameters: Path | None) -> None:
        self._picks[model.identity] = parameters
        self.picked.fire(model)

    def parameter_file(self, model: Document) -> Path | None:
        """The user's pick, else the settings' choice, else the sibling with the same stem."""
        if model.kind is FileKind.LISTS:
            return None
        picked = self._picks.get(model.identity)
        # A buffer without a file is gone once it is closed.
        if picked and (not is_stand_in(picked) or self.document_at(picked)):
            return picked
        if model.path and (stored := parameter_file_for(model.path, model.settings)):
            return stored
        # A new file is not on the disk until it is saved.
        buffers = (each.place for each in self.documents.values())
        beside = [place for place in buffers if place.parent == model.place.parent]
        return namesake(model.place, FileKind.PARAMETERS, beside)

    def supports(self, capability: str) -> Any:
        """A capability of the client by its dotted name, or None."""
        value: Any = self.client_capabilities
        for name in capability.split("."):
            value = getattr(value, name, None)
        return value

    def converter(self, snapshot: Snapshot) -> Converter:
        return Converter(
            snapshot,
            self.workspace.position_encoding or "utf-16",
            bool(self.supports("workspace.workspace_edit.document_changes")),
        )

    def holds(self, snapshot: Snapshot) -> bool:
        """Whether `snapshot` is still what the editor shows."""
        document = self.documents.get(snapshot.uri)
        return document is not None and document.snapshot is snapshot

    def publish(self, document: Document) -> None:
        params = self.converter(document.snapshot).publication_json(*document.findings.to_publish())
        notify(self.protocol, types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def tell(self, message: str, level: types.MessageType) -> None:
        self.window_show_message(types.ShowMessageParams(level, f"Inseam: {message}"))

    def warn_once(self, message: str) -> None:
        """For a failure that each further keystroke would repeat."""
        if message not in self._told:
            self._told.add(message)
            self.tell(message, types.MessageType.Warning)

    def report_server_error(self, error: Exception, source: object) -> None:
        # For an unknown, faulty or outdated request, the refusal is answer enough.
        refusals = (
            types.ErrorCodes.MethodNotFound,
            types.ErrorCodes.InvalidParams,
            types.LSPErrorCodes.ContentModified,
        )
        if getattr(error, "code", None) not in refusals:
            logger.error("Internal error", exc_info=error)
