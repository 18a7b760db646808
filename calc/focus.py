"""Settling a month for only some of its contracts, which is all that an explanation needs.

Every point is still settled and every matrix balanced, so these contracts get the very figures
of a whole run. What is saved is the rows of all the others.
"""

from collections.abc import Generator, Iterable
from contextlib import contextmanager
from contextvars import ContextVar


class Focus:
    """The pairs of a seller and a buyer whose rows are wanted."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self.pairs = frozenset(pairs)
        self.sellers = frozenset(seller for seller, _ in self.pairs)


_FOCUS: ContextVar[Focus | None] = ContextVar("focus", default=None)


@contextmanager
def focusing(focus: Focus) -> Generator[None]:
    """Inside the block, the rows of other pairs may be missing or wrong: they must be dropped."""
    before = _FOCUS.set(focus)
    try:
        yield
    finally:
        _FOCUS.reset(before)


def current_focus() -> Focus | None:
    """None in a run, which wants every row."""
    return _FOCUS.get()


def is_pair_wanted(seller: str, buyer: str) -> bool:
    focus = _FOCUS.get()
    return focus is None or (seller, buyer) in focus.pairs


def is_seller_wanted(seller: str) -> bool:
    focus = _FOCUS.get()
    return focus is None or seller in focus.sellers
