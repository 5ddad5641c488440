"""Running the stages on a model, and keeping their outcomes for as long as they hold."""

import asyncio
from dataclasses import dataclass, field
from pathlib import Path

from inseam.source.files import real_path
from inseam.source.kinds import FileKind
from inseam_server.lsp.activities import Activities, State, verdict
from inseam_server.lsp.documents import Document
from inseam_server.lsp.events import Event, Tasks
from inseam_server.lsp.instances import instance_of, run_job
from inseam_server.lsp.session import Session
from inseam_server.lsp.work.counting import COUNTING_ON_SAVE
from inseam_server.lsp.work.job import Instance, Outcome
from inseam_server.lsp.work.stages import stages_for

_LAYER = "stages"
# A buffer without a file is never saved, so a longer pause in typing stands in.
_UNTITLED_PAUSE_SECONDS = 1.0


@dataclass(eq=False)
class Build:
    instance: Instance
    outcomes: list[Outcome] = field(default_factory=list)
    on_save_count: Outcome | None = None
    # What the command counted. It takes the place of the count on save.
    full_count: Outcome | None = None
    # The first stage's outcome, even if an edit has overtaken it. None if it was cancelled.
    compiled: asyncio.Future[Outcome | None] = field(default_factory=asyncio.Future)


class Builds:
    def __init__(self, session: Session, activities: Activities) -> None:
        self.changed = Event[Document]()
        self._session = session
        self._activities = activities
        self._tasks = Tasks()
        # Only builds whose texts and settings are still the current ones.
        self._current: dict[Document, Build] = {}
        session.opened.listen(self._opened)
        session.changed.listen(self._edited)
        session.saved.listen(self._saved)
        session.closed.listen(self._closed)
        session.reconfigured.listen(self._review)
        session.files_changed.listen(self._review)
        session.picked.listen(self._saved)

    def outcomes(self, model: Document) -> list[Outcome]:
        build = self._current.get(model)
        if build is None:
            return []
        count = build.full_count or build.on_save_count
        return [*build.outcomes, count] if count else build.outcomes

    def show_count(self, model: Document, instance: Instance, count: Outcome) -> None:
        instance = instance._replace(spare_folder=None)
        if self._session.holds(model.snapshot) and instance == instance_of(self._session, model):
            self._current.setdefault(model, Build(instance)).full_count = count
            self._show(model)

    def start(self, model: Document, spare_folder: Path | None = None) -> Build:
        """Supersedes the model's last build. Its outcomes stay on show if they still hold."""
        instance = instance_of(self._session, model)
        build, last = Build(instance), self._current.get(model)
        if last and last.instance == instance:
            build.outcomes = last.outcomes
            build.on_save_count, build.full_count = last.on_save_count, last.full_count
        else:
            self._forget(model)
        self._current[model] = build
        self._tasks.cancel((model, "pause"))
        task = self._tasks.start(model, self._run(model, build, spare_folder))
        task.add_done_callback(lambda _: self._finish(model, build, task.cancelled()))
        return build

    def cancel(self, model: Document) -> None:
        self._tasks.cancel(model)
        self._tasks.cancel((model, "pause"))

    async def _run(self, model: Document, build: Build, spare_folder: Path | None) -> None:
        instance = build.instance._replace(spare_folder=spare_folder)
        outcomes: list[Outcome] = []
        for stage in stages_for(instance.settings):
            if stage is COUNTING_ON_SAVE and build.full_count:
                return
            outcome = await run_job(self._activities, model, stage, instance, self._session.builder)
            if not build.compiled.done():
                build.compiled.set_result(outcome)
            # A command that waits for the outcome reports it by itself.
            if outcome.stopped and spare_folder is None:
                self._session.warn_once(outcome.summary)
            if self._current.get(model) is not build:
                return
            if stage is COUNTING_ON_SAVE:
                build.on_save_count = outcome
            else:
                build.outcomes = outcomes = [*outcomes, outcome]
            if outcome.summary or outcome.diagnostics or outcome.actions:
                self._show(model)
            if outcome.failed:
                return

    def _finish(self, model: Document, build: Build, cancelled: bool) -> None:
        if not build.compiled.done():
            build.compiled.set_result(None)
        if self._current.get(model) is build:
            self._activities.announce(model, *verdict([] if cancelled else self.outcomes(model)))
        elif model not in self._current:
            self._activities.announce(model, State.IDLE)

    def _show(self, model: Document) -> None:
        outcomes = self.outcomes(model)
        model.find_values = tuple(each for outcome in outcomes for each in outcome.hovers)
        found = tuple(each for outcome in outcomes for each in outcome.diagnostics)
        if found or model.findings[_LAYER]:
            model.findings[_LAYER] = found
            if self._session.holds(model.snapshot):
                self._session.publish(model)
        self.changed.fire(model)

    def _forget(self, model: Document) -> None:
        """A compilation that is under way still writes its output, but shows nothing."""
        build = self._current.pop(model, None)
        if build and (build.outcomes or build.full_count):
            self._show(model)

    def _affected(self, document: Document) -> list[Document]:
        """The model itself, or the open models that use this parameter file."""
        if document.kind is FileKind.MODEL:
            return [document]
        return [
            model
            for model in self._models()
            if (path := self._session.parameter_file(model))
            and real_path(path) == document.identity
        ]

    def _models(self) -> list[Document]:
        return [each for each in self._session.documents.values() if each.kind is FileKind.MODEL]

    def _renew(self, model: Document) -> None:
        if model.settings.compile_on_save:
            self.start(model)
        else:
            self._expire(model)

    def _expire(self, model: Document) -> None:
        self._forget(model)
        self._activities.announce(model, State.IDLE)

    async def _renew_after_pause(self, model: Document) -> None:
        await asyncio.sleep(_UNTITLED_PAUSE_SECONDS)
        self._renew(model)

    def _opened(self, document: Document) -> None:
        if document.kind is FileKind.MODEL:
            self._edited(document)
        else:
            self._review(document)

    def _edited(self, document: Document) -> None:
        for model in self._affected(document):
            self._expire(model)
            if model.path is None:
                self._tasks.start((model, "pause"), self._renew_after_pause(model))

    def _saved(self, document: Document) -> None:
        for model in self._affected(document):
            self._renew(model)

    def _closed(self, document: Document) -> None:
        self.cancel(document)
        self._current.pop(document, None)
        self._review(document)

    def _review(self, _: object) -> None:
        """Follow a change to the settings, or to a parameter file on disk."""
        for model in self._models():
            if (build := self._current.get(model)) is None:
                self._activities.follow_parameter_file(model)
            elif build.instance != instance_of(self._session, model):
                self._renew(model)
