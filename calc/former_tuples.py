"""Named tuples that have gained trailing fields, made to unpack as in release 0.1."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

# The tables of results whose rows have grown, and how many fields they had.
_GROWN_TABLES = {"payments": 4, "balances": 2, "inquiries": 4, "capacity_losses": 15}


def shorten(record: Any, length: int) -> None:
    """Leave the later fields out of iteration, `len` and `_fields`. They stay there by name."""
    names = record._fields

    def first_values(self: tuple[Any, ...]) -> Iterator[Any]:
        return islice(_values(self), length)

    def count(self: tuple[Any, ...]) -> int:
        return length

    def as_dict(self: tuple[Any, ...]) -> dict[str, Any]:
        return dict(zip(names, _values(self), strict=True))

    def replaced(self: tuple[Any, ...], **changes: Any) -> Any:
        return record(**as_dict(self) | changes)

    def made(values: Iterable[Any]) -> Any:
        return record(*values)

    record.__iter__, record.__len__, record._fields = first_values, count, names[:length]
    record._asdict, record._replace, record._make = as_dict, replaced, staticmethod(made)
    record.__getnewargs__ = _values


def as_released(table: str, rows: Sequence[Any]) -> Sequence[Any]:
    """A table for a user's program. Our own code goes on seeing whole rows."""
    length = _GROWN_TABLES.get(table)
    if length is None or not rows:
        return rows
    return [
        _short_row(row.__class__, length, _values(row)) if len(row) > length else row
        for row in rows
    ]


def as_whole(table: str, rows: Sequence[Any]) -> Sequence[Any]:
    """Undoes `as_released`."""
    if table not in _GROWN_TABLES or not rows:
        return rows
    return [row.whole_class(*_values(row)) if hasattr(row, "whole_class") else row for row in rows]


@cache
def _short_class(record: Any, length: int) -> Any:
    def pickled(self: tuple[Any, ...]) -> tuple[Any, ...]:
        return _short_row, (record, length, _values(self))

    members: dict[str, Any] = {"__slots__": (), "whole_class": record, "__reduce__": pickled}
    short = type(record.__name__, (record,), members)
    shorten(short, length)
    return short


def _short_row(record: Any, length: int, values: tuple[Any, ...]) -> Any:
    return _short_class(record, length)(*values)


def _values(row: tuple[Any, ...]) -> tuple[Any, ...]:
    return row[:]
