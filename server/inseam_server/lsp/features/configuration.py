"""Each document's settings: `inseam.toml`, the initialization options, the editor's settings."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from inseam.rules.catalog import rule_names
from inseam.settings import SETTINGS_FILE, Settings, SettingsError, overridden, settings_for
from inseam_server.lsp.documents import Document
from inseam_server.lsp.events import Tasks
from inseam_server.lsp.session import Session
from inseam_server.lsp.uris import path_of

_SECTION = "inseam"
# Editors keep these in the same section, for their own use.
_CLIENT_KEYS = {"server", "trace", "resultsPanel"}
_WATCHED = ("**/" + SETTINGS_FILE, "**/*.eprime", "**/*.param", "**/*.eprime-param")
# Not every editor watches files, and none does above its workspace.
_REREAD_SECONDS = 2.0


def register(session: Session) -> None:
    configuration = _Configuration(session)
    session.started.listen(configuration.start)
    session.connected.listen(lambda _: configuration.connect())
    session.opened.listen(configuration.assign)
    session.saved.listen(lambda _: configuration.refresh())
    session.files_changed.listen(lambda _: configuration.refresh())
    session.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)(
        lambda params: configuration.change(params.settings)
    )


class _Configuration:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._tasks = Tasks()
        self._root: Path | None = None
        self._initial: object = None
        self._editor: object = None
        self._complaints: set[str] = set()

    def start(self, params: types.InitializeParams) -> None:
        options = params.initialization_options
        self._initial = options.get(_SECTION, options) if isinstance(options, dict) else options
        folders = params.workspace_folders
        self._root = path_of(folders[0].uri if folders else params.root_uri or "")

    def connect(self) -> None:
        self._tasks.start("subscribe", self._subscribe())
        self._tasks.start("reread", self._keep_rereading())
        self.change(None)

    def change(self, pushed: object) -> None:
        if isinstance(pushed, Mapping) and _SECTION in pushed:
            self._tasks.cancel("ask")
            self._editor = pushed[_SECTION]
            self.refresh()
        elif self._session.supports("workspace.configuration"):
            self._tasks.start("ask", self._ask())

    def assign(self, document: Document) -> None:
        document.settings = self._read(document, set())

    def refresh(self) -> None:
        complaints: set[str] = set()
        for document in self._session.documents.values():
            settings = self._read(document, complaints)
            if settings != document.settings:
                document.settings = settings
                self._session.reconfigured.fire(document)
        # A fault that is repaired and then made again deserves a new message.
        self._complaints = complaints

    def _read(self, document: Document, complaints: set[str]) -> Settings:
        """A faulty source of settings is left out, and the others still apply."""
        settings = Settings()
        try:
            if place := document.path or self._root:
                settings = settings_for(place, rule_names())
        except SettingsError as failure:
            self._complain(f"{failure} (the file is ignored)", complaints)
        folder = self._root or (document.path.parent if document.path else Path())
        for choices in filter(None, (self._initial, self._editor)):
            try:
                settings = overridden(settings, _ours(choices), rule_names(), folder)
            except SettingsError as failure:
                self._complain(f"editor settings: {failure} (they are ignored)", complaints)
        return settings

    def _complain(self, message: str, complaints: set[str]) -> None:
        complaints.add(message)
        if message not in self._complaints:
            self._complaints.add(message)
            self._session.tell(message, types.MessageType.Error)

    async def _ask(self) -> None:
        question = types.ConfigurationParams([types.ConfigurationItem(section=_SECTION)])
        with suppress(JsonRpcException):
            answers = await self._session.workspace_configuration_async(question)
            self._editor = answers[0] if answers else None
            self.refresh()

    async def _subscribe(self) -> None:
        watchers = [
            types.FileSystemWatcher(pattern) for pattern in (*_WATCHED, *map(str.upper, _WATCHED))
        ]
        wanted = {
            "did_change_configuration": (types.WORKSPACE_DID_CHANGE_CONFIGURATION, None),
            "did_change_watched_files": (
                types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
                types.DidChangeWatchedFilesRegistrationOptions(watchers),
            ),
        }
        registrations = [
            types.Registration(name, method, options)
            for name, (method, options) in wanted.items()
            if self._session.supports(f"workspace.{name}.dynamic_registration")
        ]
        if registrations:
            with suppress(JsonRpcException):
                await self._session.client_register_capability_async(
                    types.RegistrationParams(registrations)
                )

    async def _keep_rereading(self) -> None:
        while True:
            await asyncio.sleep(_REREAD_SECONDS)
            self.refresh()


def _ours(choices: object) -> Mapping[str, object]:
    if not isinstance(choices, Mapping):
        raise SettingsError('expected an object, such as {"ignore": ["use-alldiff"]}')
    # Lua has one empty table for both, so Neovim can send a list in place of an object.
    return {key: value for key, value in choices.items() if key not in _CLIENT_KEYS and value != []}
