"""The commands of `workspace/executeCommand`. Each takes the URI of an open model first."""

import asyncio
import inspect
import os
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from inseam.diagnostics import Diagnostic
from inseam.project import find_files
from inseam.source.kinds import FileKind, kind_of
from inseam_server.lsp.activities import Activities, verdict
from inseam_server.lsp.builds import Builds
from inseam_server.lsp.cores import Cores
from inseam_server.lsp.documents import Document, Snapshot
from inseam_server.lsp.events import Tasks
from inseam_server.lsp.findings import MOST_PUBLISHED
from inseam_server.lsp.instances import instance_of, run_job
from inseam_server.lsp.session import Session
from inseam_server.lsp.uris import path_of
from inseam_server.lsp.work.comparing import COMPARING
from inseam_server.lsp.work.counting import COUNT, COUNTING, EXPLAIN
from inseam_server.lsp.work.formulas import DECIDING
from inseam_server.lsp.work.job import Instance, Job, Outcome
from inseam_server.lsp.work.solving import EXPLAINING, SOLVING, SOLVING_ALL

SOLVE = "inseam.solve"
COMPARE = "inseam.compare"
SHOW_FLAT_MODEL = "inseam.showFlatModel"
_ABORT = "inseam.abort"
_FOR_FORMULAS = SOLVE, _ABORT

Json = dict[str, Any]


def offer(session: Session, activities: Activities, builds: Builds) -> None:
    commands = _Commands(session, activities, builds)
    handlers: dict[str, Callable[..., Awaitable[Json | None]]] = {
        SOLVE: commands.solve,
        EXPLAIN: commands.explain,
        COUNT: commands.count,
        COMPARE: commands.compare,
        SHOW_FLAT_MODEL: commands.show_flat_model,
        "inseam.parameterFiles": commands.parameter_files,
        "inseam.pickParameters": commands.pick_parameters,
        _ABORT: commands.abort,
    }

    async def execute(params: types.ExecuteCommandParams) -> Json | None:
        if params.command not in handlers:
            raise JsonRpcInvalidParams(f"unknown command `{params.command}`")
        handler = handlers[params.command]
        uri, *others = params.arguments or [None]
        model = session.documents.get(uri) if isinstance(uri, str) else None
        kinds = [FileKind.MODEL, *[FileKind.LISTS] * (params.command in _FOR_FORMULAS)]
        if model is None or model.kind not in kinds:
            raise JsonRpcInvalidParams(f"`{params.command}` takes the URI of an open model first")
        if len(others) >= len(inspect.signature(handler).parameters):
            raise JsonRpcInvalidParams(f"too many arguments for `{params.command}`")
        return await handler(model, *others)

    # pygls' own handler leaves a command running when its request is cancelled.
    session.protocol.fm.builtin_features.pop(types.WORKSPACE_EXECUTE_COMMAND)
    session.feature(types.WORKSPACE_EXECUTE_COMMAND)(execute)
    session.protocol.fm.commands.update(handlers)


class _Commands:
    def __init__(self, session: Session, activities: Activities, builds: Builds) -> None:
        self._session = session
        self._activities = activities
        self._builds = builds
        self._cores = Cores(session)
        self._tasks = Tasks()
        self._has_panel = False
        session.started.listen(self._start)

    def _start(self, params: types.InitializeParams) -> None:
        options = params.initialization_options
        self._has_panel = isinstance(options, dict) and options.get("resultsPanel") is True

    async def solve(self, model: Document, options: object = None) -> Json:
        if options not in (None, {}, [], {"all": False}, {"all": True}):
            raise JsonRpcInvalidParams(f'`{SOLVE}` takes no option but {{"all": true}}')
        if model.kind is FileKind.LISTS:
            return await self._search(model, DECIDING)
        return await self._search(model, SOLVING_ALL if options == {"all": True} else SOLVING)

    async def explain(self, model: Document) -> Json:
        return await self._search(model, EXPLAINING)

    async def count(self, model: Document) -> Json:
        return await self._search(model, COUNTING)

    async def compare(self, model: Document) -> Json:
        return await self._search(model, COMPARING)

    async def show_flat_model(self, model: Document) -> Json:
        snapshot = model.snapshot
        build = self._builds.start(model, self._session.spare_folder)
        outcome = await asyncio.shield(build.compiled)
        return self._deliver(snapshot, build.instance, outcome)

    async def parameter_files(self, model: Document) -> Json:
        current = self._session.parameter_file(model)
        folders = [model.path.parent] if model.path else []
        found = await asyncio.to_thread(find_files, folders, lambda _: None)
        paths = [current, *(path for path in found if kind_of(path) is FileKind.PARAMETERS)]
        buffers = self._session.documents.values()
        paths += [each.place for each in buffers if each.kind is FileKind.PARAMETERS]
        return {
            "current": current and self._session.uri_of(current),
            "candidates": list(dict.fromkeys(map(self._session.uri_of, filter(None, paths)))),
        }

    async def pick_parameters(self, model: Document, uri: object = None) -> None:
        path = path_of(uri) if isinstance(uri, str) else None
        buffer = self._session.documents.get(uri) if isinstance(uri, str) else None
        if buffer and buffer.kind is FileKind.PARAMETERS:
            path = buffer.place
        elif uri is not None and not (
            path and kind_of(path) is FileKind.PARAMETERS and os.path.isfile(path)
        ):
            raise JsonRpcInvalidParams(f"{uri} is not a parameter file (.param, .eprime-param)")
        self._session.pick(model, path)

    async def abort(self, model: Document) -> None:
        self._builds.cancel(model)
        self._activities.abort(model)

    async def _search(self, model: Document, job: Job) -> Json:
        snapshot, instance = model.snapshot, instance_of(self._session, model)
        if not self._has_panel:
            instance = instance._replace(spare_folder=self._session.spare_folder)
        # A task of its own, so that the request gets an answer when the user cancels the work.
        work = run_job(self._activities, model, job, instance)
        task = self._tasks.start((model, job.title), work)
        outcome = None
        try:
            outcome = await task
        except asyncio.CancelledError:
            if (request := asyncio.current_task()) and request.cancelling():
                raise
        finally:
            self._activities.announce(model, *verdict([outcome] if outcome else []))
        if outcome:
            self._cores.show(model, instance, outcome)
            if job is COUNTING and not outcome.failed:
                self._builds.show_count(model, instance, outcome)
        return self._deliver(snapshot, instance, outcome)

    def _deliver(self, snapshot: Snapshot, instance: Instance, outcome: Outcome | None) -> Json:
        state, summary = verdict([outcome] if outcome else [])
        path = instance.parameter_path
        result: Json = {
            "state": state.value,
            "summary": summary,
            "parameterFile": path and self._session.uri_of(path),
            "errors": [],
        }
        if outcome is None:
            return result
        result["errors"] += self._located(outcome.model_errors, snapshot)
        if path and instance.parameter_text is not None:
            values = Snapshot(self._session.uri_of(path), None, instance.parameter_text)
            result["errors"] += self._located(outcome.parameter_errors, values)
        if outcome.core:
            result |= self._cores.fields(outcome.core, snapshot)
        if outcome.output:
            result["output"] = self._session.uri_of(outcome.output)
        if not self._has_panel:
            self._tasks.start(object(), self._present(outcome))
        return result | dict(outcome.fields)

    def _located(self, errors: tuple[Diagnostic, ...], snapshot: Snapshot) -> list[Json]:
        converter = self._session.converter(snapshot)
        return [
            {"uri": snapshot.uri, "range": converter.range(error.span), "message": error.message}
            for error in errors[:MOST_PUBLISHED]
        ]

    async def _present(self, outcome: Outcome) -> None:
        if outcome.output and await self._show_file(outcome.output):
            return
        level = types.MessageType.Error if outcome.failed else types.MessageType.Info
        place = f" (see {outcome.output})" if outcome.output else ""
        self._session.tell(outcome.summary + place, level)

    async def _show_file(self, path: Path) -> bool:
        if self._session.supports("window.show_document.support"):
            with suppress(JsonRpcException):
                request = types.ShowDocumentParams(self._session.uri_of(path), take_focus=True)
                answer = await self._session.window_show_document_async(request)
                return bool(answer and answer.success)
        return False
