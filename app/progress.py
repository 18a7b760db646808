"""The progress of long work: a bar on a terminal, or calls to whoever watches."""

import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

from ..language import current_language, tr
from .wording import named

T = TypeVar("T")


class Progress(NamedTuple):
    done: int
    total: int | None
    what: str


_silent = ContextVar("silent", default=False)
_watcher: ContextVar[Callable[[Progress], None] | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Callable[[Progress], None]) -> Generator[None]:
    """Call `watcher` before each item of the block's long work. It may raise, to stop the work."""
    before = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(before)


@contextmanager
def silently() -> Generator[None]:
    """Show no bar within the block, whose caller has one already."""
    before = _silent.set(True)
    try:
        yield
    finally:
        _silent.reset(before)


def shows_progress() -> bool:
    return not _silent.get() and (_watcher.get() is not None or sys.stderr.isatty())


def with_progress(items: Iterable[T], total: int | None, what: str) -> Iterable[T]:
    if not shows_progress():
        return items
    if watcher := _watcher.get():
        return _watched(items, total, what, watcher)
    from tqdm import tqdm

    layout = _russian_bar(what, total) if current_language() == "ru" else None
    return tqdm(items, total=total, unit=f" {what}", bar_format=layout, delay=0.5, leave=False)


def _russian_bar(what: str, total: int | None) -> str:
    """tqdm's format with no rate, whose units it writes in English. The noun needs no case."""
    name = named(
        what,
        tr("documents", sense="progress"),
        tr("files", sense="progress"),
        tr("months", sense="progress"),
        tr("inputs", sense="progress"),
    )
    if not total:
        return name + ": {n}, прошло {elapsed}"
    return name + ": {percentage:3.0f}%|{bar}| {n} из {total}, осталось {remaining}"


def _watched(
    items: Iterable[T], total: int | None, what: str, watcher: Callable[[Progress], None]
) -> Iterator[T]:
    for done, item in enumerate(items):
        watcher(Progress(done=done, total=total, what=what))
        yield item
