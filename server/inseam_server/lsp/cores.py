"""The cores that commands find: in their results, and as diagnostics while they hold."""

from inseam.solve.cores.report import Core, values_of
from inseam.source.spans import Span
from inseam_server.lsp.documents import Document, Snapshot
from inseam_server.lsp.findings import MOST_PUBLISHED
from inseam_server.lsp.instances import instance_of
from inseam_server.lsp.session import Session
from inseam_server.lsp.work.job import Instance, Outcome

_LAYER = "core"
# The server encodes a result while typing waits.
_MOST_INSTANCES = 20


class Cores:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._shown: dict[Document, Instance] = {}
        session.changed.listen(self._review)
        session.closed.listen(self._review)
        session.opened.listen(self._review)
        session.picked.listen(self._review)
        session.reconfigured.listen(self._review)
        session.files_changed.listen(self._review)

    def show(self, model: Document, instance: Instance, outcome: Outcome) -> None:
        instance = instance._replace(spare_folder=None)
        if outcome.core and outcome.diagnostics and self._holds(model, instance):
            self._shown[model] = instance
            model.findings[_LAYER] = outcome.diagnostics
            self._session.publish(model)

    def fields(self, core: Core, snapshot: Snapshot) -> dict[str, object]:
        converter = self._session.converter(snapshot)

        def quoted(span: Span) -> dict[str, object]:
            return {"text": span.of(snapshot.text), "range": converter.range(span)}

        members = [
            {
                **quoted(member.span),
                "instanceCount": len(member.origins),
                "instances": [
                    quoted(origin.site.span) | {"values": values_of(origin)}
                    for origin in member.origins[:_MOST_INSTANCES]
                ],
            }
            for member in core.members[:MOST_PUBLISHED]
        ]
        return {"core": members, "coreMinimal": core.minimal}

    def _holds(self, model: Document, instance: Instance) -> bool:
        return self._session.holds(model.snapshot) and instance == instance_of(self._session, model)

    def _review(self, _: object) -> None:
        for model, instance in list(self._shown.items()):
            if not self._holds(model, instance):
                del self._shown[model]
                model.findings[_LAYER] = ()
                if self._session.holds(model.snapshot):
                    self._session.publish(model)
