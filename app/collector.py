"""Tuning Python's cycle collector for work that makes millions of objects and few cycles.

Its settings belong to the whole process, so only the command line and our own workers change them.
"""

import gc
import threading
from collections.abc import Callable, Generator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

THRESHOLDS = (700_000, 50, 1000)

_Undo: TypeAlias = Callable[[], None]
_may_tune = ContextVar("may_tune", default=False)


class _SharedChange:
    """A change that the first of several overlapping blocks makes, and the last one undoes."""

    def __init__(self, make: Callable[[], _Undo]) -> None:
        self._make = make
        self._undo: _Undo = lambda: None
        self._blocks = 0
        self._lock = threading.Lock()

    @contextmanager
    def in_force(self) -> Generator[None]:
        with self._lock:
            if self._blocks == 0:
                self._undo = self._make()
            self._blocks += 1
        try:
            yield
        finally:
            with self._lock:
                self._blocks -= 1
                if self._blocks == 0:
                    _promote_all()
                    self._undo()


def _raise_thresholds() -> _Undo:
    before = gc.get_threshold()
    gc.set_threshold(*THRESHOLDS)
    return lambda: gc.set_threshold(*before)


def _disable() -> _Undo:
    was_enabled = gc.isenabled()
    gc.disable()
    return gc.enable if was_enabled else gc.disable


_HIGH_THRESHOLDS = _SharedChange(_raise_thresholds)
_DISABLED = _SharedChange(_disable)


@contextmanager
def seldom_collecting() -> Generator[None]:
    """Make collections rare within the block. Blocks may nest, or overlap in threads."""
    token = _may_tune.set(True)
    try:
        with _HIGH_THRESHOLDS.in_force():
            yield
    finally:
        _may_tune.reset(token)


@contextmanager
def making_long_lived_objects() -> Generator[None]:
    """Stop collections within the block, but only if the caller is in `seldom_collecting`."""
    if _may_tune.get():
        with _DISABLED.in_force():
            yield
    else:
        yield


def _promote_all() -> None:
    """Move every object to the oldest generation without visiting it."""
    if not gc.get_freeze_count():
        gc.freeze()
        gc.unfreeze()
