"""Keeping Python's cycle collector out of work that makes millions of objects and no cycles."""

import gc
from collections.abc import Generator
from contextlib import contextmanager

THRESHOLDS = (200_000, 50, 1000)


@contextmanager
def seldom_collecting() -> Generator[None]:
    thresholds = gc.get_threshold()
    gc.set_threshold(*THRESHOLDS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
