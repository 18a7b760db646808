"""Patterns that take in a whole run of an xls stream's records (BIFF8).

Hot path: a match costs a small part of what a turn of a Python loop for each record would.
A record is its type and its size, in two bytes each, and then its body. No pattern takes every
record, so a caller reads by itself the one at which a match stops.
"""

import re
import struct
from collections.abc import Callable, Iterable
from typing import NamedTuple

_LONGEST_BODY = 120
_SIZE_AND_BODY = b"|".join(rb"\x%02x\0.{%d}" % (size, size) for size in range(_LONGEST_BODY + 1))

_NUMBER, _LABELSST, _RK = rb"\x03\x02\x0e\0", rb"\xfd\0\x0a\0", rb"\x7e\x02\x0a\0"
_BLANK, _ROW = rb"\x01\x02\x06\0.{6}", rb"\x08\x02\x10\0"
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


# The commonest records, if their cells are within the 256 columns. The last are MULRKs.
CELLS_WITHIN_SHEET = _run_of(
    _NUMBER + rb"...\0.{10}",
    _LABELSST + rb"...\0.{6}",
    _RK + rb"...\0.{6}",
    _ROW + rb".{16}",
    _BLANK,
    *(rb"\xbd\0\x%02x\0...\0.{%d}\0" % (6 * n + 6, 6 * n + 1) for n in range(2, 9)),
)
SHOWN_CELLS = _run_of(_NUMBER + b".{14}", _LABELSST + b".{10}", _RK + b".{10}", _SHOWN_ROW, _BLANK)
# Within such a run, a record's first byte tells its type. The group is a row's cells.
_ADJOINING_CELLS = re.compile(
    rb"(?:\x08.{19}|\x01.{9})*+((?:\x03.{17}|[\xfd\x7e].{13}){0,256}+)", re.DOTALL
)


class _Shape(NamedTuple):
    """How to unpack cells of certain types, one after another."""

    first_bytes: tuple[int, ...]
    read_first_bytes: Callable[[bytes], tuple[int, ...]]
    read_addresses: Callable[[bytes], tuple[int, ...]]


# A table's rows have one shape, so the last one of each length is tried first.
_last_shapes: dict[int, _Shape] = {}


def addresses(run: re.Match[bytes]) -> list[int]:
    """The row, column and style of one cell after another, in a match of `SHOWN_CELLS`."""
    numbers: list[int] = []
    for cells in _ADJOINING_CELLS.findall(run.string, run.start(), run.end()):
        shape = _last_shapes.get(len(cells))
        if shape is None or shape.read_first_bytes(cells) != shape.first_bytes:
            shape = _last_shapes[len(cells)] = _shape_of(cells)
        numbers += shape.read_addresses(cells)
    return numbers


def _shape_of(cells: bytes) -> _Shape:
    of_first_bytes = of_addresses = "<"
    position = 0
    while position < len(cells):
        size = cells[position + 2]
        of_first_bytes += f"B{size + 3}x"
        of_addresses += f"4x3H{size - 6}x"
        position += 4 + size
    read_first_bytes = struct.Struct(of_first_bytes).unpack
    return _Shape(read_first_bytes(cells), read_first_bytes, struct.Struct(of_addresses).unpack)
