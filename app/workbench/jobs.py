"""Long work. It runs in a process of its own, so pages stay quick and a closed tab is harmless."""

import multiprocessing
import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..progress import Progress
from .folder import remove_scratch
from .work.outcomes import Cancelled, Failed, Remark
from .work.process import perform

MOST_KEPT = 20
_SECONDS_TO_END = 30


class BusyError(Exception):
    """Another job is running."""


@dataclass
class Job:
    id: str
    section: str
    """The page of the menu that it belongs to."""
    title: str
    folder: Path
    """For its uploads and its files, which last as long as the job is remembered."""
    back: str
    """The address of the page on which it was started."""
    progress: Progress | None = None
    outcome: object = None
    is_cancelling: bool = False
    sequel: str = ""
    """The job that carries out what this one has previewed."""
    ended: threading.Event = field(default_factory=threading.Event)
    orders: Any = None
    """The end of the pipe whose closing cancels it."""

    def cancel(self) -> None:
        self.is_cancelling = True
        with suppress(OSError):  # It has just ended.
            self.orders.close()


class Jobs:
    """The latest jobs. One runs at a time, so that a second click never sends anything twice."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()

    def get(self, job_id: str) -> Job | None:
        return self._jobs.get(job_id)

    def latest_first(self) -> list[Job]:
        return list(self._jobs.values())[::-1]

    def running(self) -> Job | None:
        return next((job for job in self.latest_first() if not job.ended.is_set()), None)

    def start(
        self, section: str, title: str, back: str, work_in: Callable[[Path], Callable[[], object]]
    ) -> Job:
        """`work_in` is given the job's folder, and returns the work, which must pickle."""
        with self._lock:
            if self.running():
                raise BusyError
            job_id = secrets.token_hex(6)
            folder = self._scratch / job_id
            folder.mkdir(parents=True)
            job = Job(id=job_id, section=section, title=title, folder=folder, back=back)
            try:
                self._launch(job, work_in(folder))
            except BaseException:
                remove_scratch(folder)
                raise
            self._jobs[job_id] = job
            for old in self.latest_first()[MOST_KEPT:]:
                remove_scratch(self._jobs.pop(old.id).folder)
            return job

    def close(self) -> None:
        if job := self.running():
            job.cancel()
            job.ended.wait(_SECONDS_TO_END)

    def _launch(self, job: Job, work: Callable[[], object]) -> None:
        # Forking is unsafe among a server's threads, and Windows has none.
        context = multiprocessing.get_context("spawn")
        reports, their_reports = context.Pipe(duplex=False)
        their_orders, job.orders = context.Pipe(duplex=False)
        process = context.Process(target=perform, args=(work, their_orders, their_reports))
        process.start()  # It then forgets its arguments, which may hold a passphrase.
        their_orders.close()
        their_reports.close()
        threading.Thread(target=_follow, args=(job, process, reports), daemon=True).start()


def _follow(job: Job, process: Any, reports: Any) -> None:
    """Take the job's reports until the last, which is its outcome."""
    try:
        while isinstance(report := reports.recv(), Progress):
            job.progress = report
        job.outcome = report
    except (EOFError, OSError):
        lost = "Работа оборвалась: возможно, не хватило памяти. Повторите ее."
        job.outcome = Cancelled() if job.is_cancelling else Failed([Remark(text=lost)])
    finally:
        job.ended.set()
        reports.close()
        process.join()
        with suppress(OSError):
            job.orders.close()
