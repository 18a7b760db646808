"""The inside of a job's process: it reports progress, and stops when it is told to."""

import _thread
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ....language import speaking
from ...collector import seldom_collecting
from ...progress import Progress, watched_by
from .outcomes import Cancelled, failure_of

_SECONDS_BETWEEN_REPORTS = 0.2


class _Watcher:
    """Cancels as Ctrl+C would, but never within a document, and never after the last one."""

    def __init__(self, orders: Any, reports: Any) -> None:
        self._orders, self._reports = orders, reports
        self._is_cancelled = False
        self._reported_at = 0.0
        self.may_interrupt = True
        """True while the work only reads."""

    def wait_for_cancel(self) -> None:
        with suppress(EOFError, OSError):  # The server closes its end, or has ended.
            self._orders.recv()
        self._is_cancelled = True
        if self.may_interrupt:
            _thread.interrupt_main()

    def report(self, progress: Progress) -> None:
        self.may_interrupt = False
        if self._is_cancelled:
            raise KeyboardInterrupt
        if time.monotonic() - self._reported_at > _SECONDS_BETWEEN_REPORTS:
            self._reported_at = time.monotonic()
            self._reports.send(progress)


def perform(work: Callable[[], object], orders: Any, reports: Any) -> None:
    """Send the work's progress to `reports`, and last its outcome."""
    watcher = _Watcher(orders, reports)
    with speaking("ru"), suppress(OSError, KeyboardInterrupt):  # The server may be gone.
        try:
            threading.Thread(target=watcher.wait_for_cancel, daemon=True).start()
            with watched_by(watcher.report), seldom_collecting():
                outcome = work()
        except KeyboardInterrupt:
            outcome = Cancelled()
        except Exception as error:
            outcome = failure_of(error)
        watcher.may_interrupt = False
        reports.send(outcome)
