"""A column's values as bytes, so that a whole market fits in memory and leaves a worker quickly."""

import pickle
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import overload

from .reading import Listing, Value

_FEWEST_ROWS = 16


class PackedValues(Sequence[Value]):
    """Reads like a list. To go through it by index, make a list of it first: that is quicker."""

    __slots__ = ("_bytes", "_count")

    def __init__(self, values: Sequence[Value]) -> None:
        self._bytes = pickle.dumps(values, pickle.HIGHEST_PROTOCOL)
        self._count = len(values)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Value]:
        return iter(pickle.loads(self._bytes))

    @overload
    def __getitem__(self, index: int) -> Value: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Value]: ...
    def __getitem__(self, index: int | slice) -> Value | Sequence[Value]:
        return _lately_unpacked(self._bytes)[index]

    def __eq__(self, other: object) -> bool:
        return list(self) == other

    def __repr__(self) -> str:
        return repr(list(self))


@lru_cache(maxsize=2**5)
def _lately_unpacked(packed: bytes) -> list[Value]:
    return pickle.loads(packed)


def pack_columns(listing: Listing) -> None:
    """Packs the long columns of a table whose values have their types."""
    for cells in listing.columns.values():
        if len(cells.values) >= _FEWEST_ROWS:
            cells.values = PackedValues(cells.values)
