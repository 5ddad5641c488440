"""A small editor on pytest-lsp's client. It counts positions without the server's code."""

import asyncio
import re
import sys
from collections import defaultdict

import pytest
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES

COMMAND = [sys.executable, "-m", "inseam_server", "server"]
PATIENCE = 30
on_shared_loop = pytest.mark.asyncio(loop_scope="session")

HEADER = "language ESSENCE' 1.0\n"
CLEAN = HEADER + "find total, other : int(1..9)\nsuch that\n  total < other"
DUPLICATED = CLEAN + ",\n  other > total"
MISSPELT = CLEAN + ",\n  totla != 3"
QUEENS = (
    HEADER + "given n : int(1..)\nletting D be domain int(1..n)\n"
    "find q : matrix indexed by [D] of D\nsuch that\n"
    "  forAll i, j : D . (i != j) -> q[i]+i != q[j]+j\n"
)
# With n = 4, six pairs. `SLOW` takes far longer to unroll than any test waits.
PAIRS = (
    HEADER + "given n : int(1..)\nfind x : matrix indexed by [int(1..n)] of int(1..n)\nsuch that\n"
    "  forAll i, j : int(1..n) . i < j -> x[i] != x[j],\n  1 < 2\n"
)
SLOW = CLEAN + ",\n  forAll i, j : int(1..9000) . total * i + other != j % 7"


def with_n(value):
    return f"{HEADER}letting n = {value}\n"


def width(character, encoding):
    point = ord(character)
    if encoding == "utf-8":
        return 1 + (point >= 0x80) + (point >= 0x800) + (point >= 0x10000)
    return 1 + (encoding == "utf-16" and point >= 0x10000)


def position_of(text, offset, encoding):
    *earlier, last = re.split(r"\r\n|\r|\n", text[:offset])
    return types.Position(len(earlier), sum(width(character, encoding) for character in last))


def offset_of(text, position, encoding):
    offset = [0, *[end.end() for end in re.finditer(r"\r\n|\r|\n", text)]][position.line]
    remaining = position.character
    while remaining > 0:
        assert text[offset] not in "\r\n", "the position is past the end of its line"
        remaining -= width(text[offset], encoding)
        offset += 1
    assert remaining == 0, "the position is inside a character"
    return offset


def rules(diagnostics):
    return [diagnostic.code for diagnostic in diagnostics]


class Editor:
    def __init__(self, folder):
        self.folder = folder
        self.published = defaultdict(list)
        self.registered = []
        self.statuses = defaultdict(list)
        self.refreshes = []
        self.buffers = []

    async def start(
        self, profile="neovim@v0.11.0", encoding="utf-16", options=None, env=None, process_id=None
    ):
        self.encoding = encoding
        self.client = await ClientServerConfig(COMMAND, self._make_client, env).start()
        capabilities = client_capabilities(profile)
        capabilities.general = types.GeneralClientCapabilities(position_encodings=[encoding])
        answer = await self.client.initialize_session(
            types.InitializeParams(
                capabilities,
                process_id,
                root_uri=self.folder.as_uri(),
                initialization_options=options,
            )
        )
        self.capabilities = answer.capabilities
        self.process = self.client._server
        return self

    async def stop(self):
        if self.process.returncode is None:
            await asyncio.wait_for(self.client.shutdown_session(), PATIENCE)
        await self.client.stop()

    def open(self, text, name="model.eprime", language="", uri=None):
        self.buffers.append(Buffer(self, uri or (self.folder / name).as_uri(), language, text))
        return self.buffers[-1]

    async def reset(self):
        """Close every buffer and forget what the server has said. Returns its log."""
        for buffer in self.buffers:
            buffer.close()
        await self.buffers[-1].ask()
        log = [entry.message for entry in self.client.log_messages]
        for record in self.buffers, self.published, self.client.messages, self.client.log_messages:
            record.clear()
        self.client.shown_documents.clear()
        return log

    def shown(self, uri):
        return list(self.published[uri][-1].diagnostics) if self.published[uri] else []

    async def until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not (answer := condition()):
                await asyncio.sleep(0.005)
        return answer

    def configure(self, settings):
        self.client.set_configuration(settings, section="inseam")
        self.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(None))

    def write(self, name, text):
        """Change a file behind the editor's back, and report it as a watcher would."""
        path = self.folder / name
        path.write_text(text)
        event = types.FileEvent(path.as_uri(), types.FileChangeType.Changed)
        self.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
        return path.as_uri()

    def _make_client(self):
        client = LanguageClient()
        handlers = {
            **DEFAULT_CLIENT_FEATURES,
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: lambda params: self.published[
                params.uri
            ].append(params),
            "inseam/status": lambda status: self.statuses[status.uri].append(status),
            types.WORKSPACE_CODE_LENS_REFRESH: lambda _: self.refreshes.append(None),
            types.CLIENT_REGISTER_CAPABILITY: lambda params: self.registered.extend(
                params.registrations
            ),
        }
        for method, handler in handlers.items():
            client.feature(method)(handler)
        return client


class Buffer:
    def __init__(self, editor, uri, language, text):
        self.editor, self.client = editor, editor.client
        self.uri, self.text, self.version = uri, text, 1
        self.identifier = types.TextDocumentIdentifier(uri)
        item = types.TextDocumentItem(uri, language, 1, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    @property
    def shown(self):
        return self.editor.shown(self.uri)

    def range(self, start, end):
        return types.Range(
            *[position_of(self.text, at, self.editor.encoding) for at in (start, end)]
        )

    def span(self, range_):
        return [offset_of(self.text, at, self.editor.encoding) for at in (range_.start, range_.end)]

    def under(self, range_):
        return self.text[slice(*self.span(range_))]

    def splice(self, *splices):
        """One notification with a change for each `(start, end, text)`."""
        changes = []
        for start, end, text in splices:
            changes.append(types.TextDocumentContentChangePartial(self.range(start, end), text))
            self.text = self.text[:start] + text + self.text[end:]
        self._changed(changes)

    def replace(self, old, new):
        start = self.text.rindex(old)
        self.splice((start, start + len(old), new))

    def type(self, text):
        for character in text:
            self.splice((len(self.text), len(self.text), character))

    def set(self, text):
        self.text = text
        self._changed([types.TextDocumentContentChangeWholeDocument(text)])

    def save(self):
        self.client.text_document_did_save(types.DidSaveTextDocumentParams(self.identifier))

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.identifier))

    def ask(self, range_=None, only=None, **request):
        """Send a code action request at once."""
        context = types.CodeActionContext([], only)
        params = types.CodeActionParams(
            self.identifier, range_ or self.range(0, len(self.text)), context
        )
        answer = self.client.protocol.send_request(
            types.TEXT_DOCUMENT_CODE_ACTION, params, **request
        )
        return asyncio.wait_for(asyncio.wrap_future(answer), PATIENCE)

    async def actions(self, range_=None, only=None):
        return list(await self.ask(range_, only))

    async def settled(self):
        """The diagnostics after the rules have run, for which a code action request waits."""
        await self.ask(self.range(0, 0))
        assert self.editor.published[self.uri][-1].version == self.version
        return self.shown

    async def shows(self, expected):
        await self.editor.until(lambda: rules(self.shown) == expected)

    async def lenses(self):
        """The line and the title of each."""
        lenses = await self.client.text_document_code_lens_async(
            types.CodeLensParams(self.identifier)
        )
        return [(lens.range.start.line, lens.command.title) for lens in lenses]

    async def reaches(self, state):
        """The status, once the server has read all that was sent and is in `state`."""
        await self.lenses()
        await self.lenses()
        statuses = self.editor.statuses[self.uri]
        await self.editor.until(lambda: statuses and statuses[-1].state == state)
        return statuses[-1]

    def run(self, command, *arguments, **request):
        """Send a command at once."""
        params = types.ExecuteCommandParams(f"inseam.{command}", [self.uri, *arguments])
        answer = self.client.protocol.send_request(
            types.WORKSPACE_EXECUTE_COMMAND, params, **request
        )
        return asyncio.wait_for(asyncio.wrap_future(answer), PATIENCE)

    def edits(self, action):
        if action.edit.changes:
            return action.edit.changes[self.uri]
        [change] = action.edit.document_changes
        assert (change.text_document.uri, change.text_document.version) == (self.uri, self.version)
        return change.edits

    def apply(self, action):
        self.splice(*[(*self.span(edit.range), edit.new_text) for edit in self.edits(action)][::-1])

    def _changed(self, changes):
        self.version += 1
        identifier = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(identifier, changes))
