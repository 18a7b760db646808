"""Keeping Python's cycle collector out of work that makes millions of objects and no cycles."""

import gc
from collections.abc import Generator
from contextlib import contextmanager

THRESHOLDS = (700_000, 50, 1000)


@contextmanager
def seldom_collecting() -> Generator[None]:
    thresholds = gc.get_threshold()
    gc.set_threshold(*THRESHOLDS)
    try:
        yield
    finally:
        _promote_all()
        gc.set_threshold(*thresholds)


@contextmanager
def not_collecting() -> Generator[None]:
    """For making what will live until the run ends."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        _promote_all()
        if was_enabled:
            gc.enable()


def _promote_all() -> None:
    """Moves every object to the oldest generation without visiting it."""
    if not gc.get_freeze_count():
        gc.freeze()
        gc.unfreeze()
