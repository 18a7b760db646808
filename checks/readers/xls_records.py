"""Patterns that take in a whole run of an xls stream's records (BIFF8).

Hot path: a match costs a small part of what a turn of a Python loop for each record would.
A record is its type and its size, in two bytes each, and then its body. No pattern takes every
record, so a caller reads by itself the one at which a match stops.
"""

import re
import struct
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from .looks import Block, shape_of

_LONGEST_BODY = 120
_SIZE_AND_BODY = b"|".join(rb"\x%02x\0.{%d}" % (size, size) for size in range(_LONGEST_BODY + 1))

_ROWS = 65_536
_NUMBER, _LABELSST, _RK = rb"\x03\x02\x0e\0", rb"\xfd\0\x0a\0", rb"\x7e\x02\x0a\0"
_BLANK, _MULBLANK, _ROW = rb"\x01\x02\x06\0", rb"\xbe\0", rb"\x08\x02\x10\0"
# A ROW that is at least 60 twips high and lacks the flag that hides it.
_SHOWN_ROW = _ROW + rb".{6}(?:[\x3c-\xff].|.[^\0\x80]).{4}[\0-\x1f\x40-\x5f\x80-\x9f\xc0-\xdf]..."


def _run_of(*records: bytes) -> re.Pattern[bytes]:
    # Before Python 3.11.5, a run would end inside a record that half matches, but for the `(?!)`.
    return re.compile(b"(?:%b|(?!))++" % b"|".join(records), re.DOTALL)


def _any_of(kinds: Iterable[int]) -> bytes:
    return b"|".join(re.escape(struct.pack("<H", kind)) for kind in sorted(kinds))


def run_of_kinds(kinds: Iterable[int]) -> re.Pattern[bytes]:
    """Short records of these types."""
    return _run_of(b"(?:%b)(?:%b)" % (_any_of(kinds), _SIZE_AND_BODY))


def run_of_other_kinds(kinds: Iterable[int]) -> re.Pattern[bytes]:
    """Short records of any type but these."""
    return _run_of(b"(?!%b)..(?:%b)" % (_any_of(kinds), _SIZE_AND_BODY))


# The commonest records of one row, whose number is the group: its ROW, and its cells within the
# 256 columns. The `(?!)` is there for the same reason as in `_run_of`.
_PLAIN_ROW = re.compile(
    rb"(?=[\x01\x03\x08\x7e\xbe\xfd]...(..))(?:%b)?(?:%b|(?!)){0,256}+"
    % (
        _SHOWN_ROW,
        b"|".join(
            [
                _NUMBER + rb"\1.\0.{10}",
                _LABELSST + rb"\1.\0.{6}",
                _RK + rb"\1.\0.{6}",
                _BLANK + rb"\1.{4}",
                _MULBLANK + rb"(?=[^\0\x01]\0\1)(?:%b)" % _SIZE_AND_BODY,
            ]
        ),
    ),
    re.DOTALL,
)
_FIRST_BYTES_OF_VALUES = b"\x03\xfd\x7e"  # Among those records, it tells the type.

PlainRows: TypeAlias = tuple[list[Block], int]
"""The cells of a run of rows that are not hidden and lie within the sheet, and where it ends."""


class Stream(NamedTuple):
    """A Workbook stream."""

    content: bytes
    plain_rows: dict[int, PlainRows]
    """The runs that were read when it was checked, by where they start."""


class _Frame(NamedTuple):
    """How to read records of certain types and sizes, whose bytes are taken as one number."""

    heads_mask: int
    heads: int
    """The bits that hold the records' types and sizes."""
    all_but_values: int
    next_row: int
    """What is added to the number when each record's row grows by one."""
    read_columns_and_styles: Callable[[bytes], tuple[int, ...]]


# The frames that were lately met, by their length in bytes.
_frames: dict[int, list[_Frame]] = {}
_MOST_LENGTHS, _MOST_FRAMES_OF_A_LENGTH = 500, 8


def read_plain_rows(stream: bytes, position: int, end: int) -> PlainRows:
    """The run that starts at `position`, which may be empty.

    A table's row differs from the one above only in its values and its number. So once a row is
    read, each of the next is confirmed by one comparison, with its values masked out.
    """
    blocks: list[Block] = []
    from_bytes = int.from_bytes
    while (found := _PLAIN_ROW.match(stream, position, end)) and (records := found[0]):
        size, bits = len(records), from_bytes(records, "little")
        _, _, mask, next_row, read_columns_and_styles = _frame_of(records, bits)
        first = from_bytes(found[1], "little")
        stop, expected = first + 1, (bits & mask) + next_row
        position += size
        while (
            from_bytes(stream[position : position + size], "little") & mask == expected
            and position + size <= end
            and stop < _ROWS
        ):
            stop += 1
            expected += next_row
            position += size
        if columns_and_styles := read_columns_and_styles(records):
            blocks.append((range(first, stop), shape_of(columns_and_styles)))
    return blocks, position


def _frame_of(records: bytes, bits: int) -> _Frame:
    known = _frames.get(len(records), [])
    for frame in known:
        if bits & frame.heads_mask == frame.heads:
            return frame
    frame = _new_frame(records)
    if len(_frames) >= _MOST_LENGTHS:
        _frames.clear()
    _frames[len(records)] = [frame, *known][:_MOST_FRAMES_OF_A_LENGTH]
    return frame


def _new_frame(records: bytes) -> _Frame:
    heads, all_but_values, next_row = (bytearray(len(records)) for _ in range(3))
    unpacking = "<"
    start = 0
    while start < len(records):
        length = 4 + records[start + 2]
        # A cell begins with its type, size, row, column and style, in two bytes each.
        has_value = records[start] in _FIRST_BYTES_OF_VALUES
        compared = 10 if has_value else length
        heads[start : start + 4] = b"\xff" * 4
        all_but_values[start : start + compared] = b"\xff" * compared
        next_row[start + 4] = 1
        unpacking += f"6x2H{length - 10}x" if has_value else f"{length}x"
        start += length
    heads_mask = int.from_bytes(heads, "little")
    return _Frame(
        heads_mask=heads_mask,
        heads=int.from_bytes(records, "little") & heads_mask,
        all_but_values=int.from_bytes(all_but_values, "little"),
        next_row=int.from_bytes(next_row, "little"),
        read_columns_and_styles=struct.Struct(unpacking).unpack,
    )
