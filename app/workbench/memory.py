"""What pages need and is slow to read: it is read in the background, and then remembered."""

import threading
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from ...language import speaking
from ..collector import seldom_collecting

T = TypeVar("T")

_SECONDS_TO_WAIT = 0.5


class NotReadyError(Exception):
    """The page must be asked for again in a moment."""


class Memory:
    """Holds one value under each name, for as long as the same version of it is asked for."""

    def __init__(self) -> None:
        self._held: dict[str, tuple[Hashable, Future[Any]]] = {}
        self._lock = threading.Lock()

    def get(self, name: str, version: Hashable, read: Callable[[], T]) -> T:
        return self.get_all([(name, version, read)])[0]

    def get_all(self, wanted: Sequence[tuple[str, Hashable, Callable[[], T]]]) -> list[T]:
        """The values. Raises NotReadyError if a page cannot wait for them."""
        futures = {name: self.begin(name, version, read) for name, version, read in wanted}
        if wait(futures.values(), _SECONDS_TO_WAIT).not_done:
            raise NotReadyError
        if any(future.exception() for future in futures.values()):
            self._forget_failures()
        return [future.result() for future in futures.values()]

    def begin(self, name: str, version: Hashable, read: Callable[[], T]) -> Future[T]:
        """Start reading, unless that version is held or is being read."""
        with self._lock:
            if name not in self._held or self._held[name][0] != version:
                future: Future[T] = Future()
                threading.Thread(target=_fill, args=(future, read), daemon=True).start()
                self._held[name] = version, future
            return self._held[name][1]

    def _forget_failures(self) -> None:
        """Their causes may be mended by the next time."""
        with self._lock:
            for name, (_, future) in list(self._held.items()):
                if future.done() and future.exception():
                    del self._held[name]


def _fill(future: Future[T], read: Callable[[], T]) -> None:
    try:
        with speaking("ru"), seldom_collecting():
            future.set_result(read())
    except Exception as error:
        future.set_exception(error)
