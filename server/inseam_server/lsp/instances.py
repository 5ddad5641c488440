"""Gathering what a job on a model needs, and running it within its limits."""

from collections.abc import Awaitable, Callable

from inseam.cancellation import Cancelled
from inseam.settings.advice import with_limit_advice
from inseam.source.files import SourceError, read_source
from inseam.worker import Worker, WorkerError, run_async
from inseam_server.lsp.activities import Activities
from inseam_server.lsp.documents import Document
from inseam_server.lsp.events import logger
from inseam_server.lsp.session import Session
from inseam_server.lsp.work.job import Instance, Job, Outcome, perform


def instance_of(session: Session, model: Document) -> Instance:
    """Open buffers take the place of the files on disk."""
    path = session.parameter_file(model)
    instance = Instance(model.snapshot.text, model.path, model.settings, path)
    if path is None:
        return instance
    if buffer := session.document_at(path):
        return instance._replace(parameter_text=buffer.snapshot.text)
    try:
        return instance._replace(parameter_text=read_source(path).text)
    except SourceError as failure:
        return instance._replace(unreadable=str(failure))


async def run_job(
    activities: Activities,
    model: Document,
    job: Job,
    instance: Instance,
    worker: Worker | None = None,
) -> Outcome:
    """Without a worker, the job gets a process of its own."""
    if instance.unreadable:
        return Outcome(instance.unreadable, failed=True)
    run: Callable[..., Awaitable[Outcome]] = worker.run_async if worker else run_async
    limits = job.limits(instance.settings)
    try:
        with activities.watch(model, job.title) as report:
            return await run(perform, job.function, instance, limits=limits, on_progress=report)
    except WorkerError as failure:
        cause = with_limit_advice(str(failure))
    except OSError as failure:
        cause = f"failed: {failure.strerror or failure}"
    except Cancelled:
        raise
    except Exception:
        logger.exception("%s %s failed", job.title, model.name)
        cause = "met an internal error; see the log"
    return Outcome(f"{job.title} {model.name} {cause}", failed=True, stopped=True)
