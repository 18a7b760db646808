"""A progress bar on standard error, for long work on a terminal only."""

import sys
from collections.abc import Generator, Iterable
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_silent = ContextVar("silent", default=False)


@contextmanager
def silently() -> Generator[None]:
    """Show no bar within the block, whose caller has one already."""
    before = _silent.set(True)
    try:
        yield
    finally:
        _silent.reset(before)


def shows_progress() -> bool:
    return not _silent.get() and sys.stderr.isatty()


def with_progress(items: Iterable[T], total: int | None, what: str) -> Iterable[T]:
    if not shows_progress():
        return items
    from tqdm import tqdm

    return tqdm(items, total=total, unit=f" {what}", delay=0.5, leave=False)
