"""Where the work is done: here, in other processes, or on a Dask cluster."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ...calc.errors import OremError
from ...language import current_language, speaking, tr
from ..collector import THRESHOLDS

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

CONNECT_SECONDS = 20
_MOST_ON_WINDOWS = 61  # A pool there can wait for no more processes than this.
_WORKER_NICENESS = 5  # The parent feeds every worker, so it must not wait for a core.


class Workers(NamedTuple):
    executor: Executor | None = None
    size: int = 1
    is_own_pool: bool = False

    @contextmanager
    def writing_in(self, folder: Path) -> Generator[Path | None]:
        """The folder, if the workers can leave files there instead of sending them back."""
        try:
            yield folder if self.is_own_pool else None
        except BaseException:
            if self.executor and self.is_own_pool:  # Or they would write on while it is removed.
                self.executor.shutdown(cancel_futures=True)
            raise

    def map(
        self, function: Callable[[Task], Outcome], tasks: Iterable[tuple[Task, float]]
    ) -> Iterator[Outcome]:
        """Yield each task's outcome, in order. A task comes with its share of a worker's memory."""
        if self.executor is None:
            yield from (function(task) for task, _ in tasks)
            return
        pending: deque[tuple[Future[Outcome], float]] = deque()
        language = current_language()

        def is_full(share: float) -> bool:
            return len(pending) > 1 and share + sum(each for _, each in pending) > self.size

        try:
            for task, share in tasks:
                while pending and (pending[0][0].done() or is_full(share)):
                    yield pending.popleft()[0].result()
                pending.append((self.executor.submit(_perform, function, task, language), share))
            while pending:
                yield pending.popleft()[0].result()
        except Exception as error:
            if not type(error).__module__.startswith(("distributed", "concurrent")):
                raise
            raise OremError(
                tr(
                    "a worker was lost ({error}), and no folder was left half written. If memory"
                    " ran out, try fewer --jobs",
                    error=type(error).__name__,
                )
            ) from None
        finally:
            for future, _ in pending:
                future.cancel()


def _perform(function: Callable[[Task], Outcome], task: Task, language: str) -> Outcome:
    with speaking(language):
        return function(task)


@contextmanager
def workers_for(
    jobs: int | None, scheduler: str | Executor | None, is_long: bool, makes_documents: bool = True
) -> Generator[Workers]:
    """Start the workers. Do so before reading the input, or a forked one holds a copy of it."""
    if jobs is not None and jobs < 1:
        raise OremError(tr("the number of jobs must be 1 or more"))
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    count = jobs or (cores if is_long else 1)
    if sys.platform == "win32":
        count = min(count, _MOST_ON_WINDOWS)
    if isinstance(scheduler, Executor):
        yield Workers(scheduler, jobs or cores)
    elif scheduler is not None:
        with _dask_client(scheduler) as client:
            if not (threads := sum(client.nthreads().values())):
                raise OremError(tr("the scheduler at {address} has no workers", address=scheduler))
            yield Workers(client.get_executor(pure=False), threads)
    elif count == 1:
        yield Workers()
    else:
        pool = ProcessPoolExecutor(count, initializer=_prepare_worker, initargs=(makes_documents,))
        try:
            for _ in range(count):  # Where there is no fork, each task starts one process.
                pool.submit(int)
            yield Workers(pool, count, is_own_pool=True)
        finally:
            pool.shutdown(cancel_futures=True)


def _dask_client(address: str) -> Any:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise OremError(tr("--scheduler needs Dask: pip install 'dask[distributed]'")) from None
    try:
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise OremError(
            tr("no Dask scheduler answers at {address}: {error}", address=address, error=error)
        ) from None


def _prepare_worker(makes_documents: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl+C for all.
    gc.set_threshold(*THRESHOLDS)
    if hasattr(os, "nice"):
        os.nice(_WORKER_NICENESS)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if makes_documents:
        for name in ("excel.xls", "xml"):  # While the parent is still settling.
            import_module(f"...generators.{name}", __package__)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
