"""The records of rows and cells ([MS-XLS] 2.4.221, 2.4.149, 2.4.180, 2.4.20).

Every row of a band has the same records at the same places. So a long band is one row repeated,
into which each column's values are then copied with a stride.
"""

import struct
import sys
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from ...forms.figures import Figures
from ...forms.layout import PLACES, Kind
from .sheets import Band, Look, SheetPlan, Slot
from .xls_strings import SharedStrings

_ROW, _TEXT = struct.Struct("<8HL"), struct.Struct("<5HL")
_NUMBER, _BLANK = struct.Struct("<5Hd"), struct.Struct("<5H")
_ROW_ID, _TEXT_ID, _NUMBER_ID, _BLANK_ID = 0x0208, 0x00FD, 0x0203, 0x0201
_DEFAULT_HEIGHT, _PLAIN_ROW, _OWN_HEIGHT = 0xFF, 0x000F0100, 0x40
_EPOCH = date(1899, 12, 30).toordinal()
_SHORT_BAND = 4
# Places within a record, in words of two bytes.
_ROW_AT, _VALUE_AT, _HEIGHT_AT, _FLAGS_AT = 2, 5, 5, 8


def cell_records(
    plan: SheetPlan, styles: Mapping[Look, int], strings: SharedStrings
) -> Iterator[bytes]:
    written = 0
    for band in plan.bands:
        for row in range(written, band.top):
            yield _row(row, 1, plan.heights.get(row))
        if band.height <= _SHORT_BAND or sys.byteorder == "big":
            for row, values in enumerate(zip(*band.columns, strict=True), start=band.top):
                yield _single_row(row, band.slots, values, plan.heights.get(row), styles, strings)
        else:
            yield _band(band, plan.heights, styles, strings)
        written = band.top + band.height


def _row(row: int, width: int, points: float | None) -> bytes:
    height, flags = (round(points * 20), _OWN_HEIGHT) if points else (_DEFAULT_HEIGHT, 0)
    return _ROW.pack(_ROW_ID, 16, row, 0, width, height, 0, 0, _PLAIN_ROW | flags)


def _single_row(
    row: int,
    slots: Sequence[Slot],
    values: Sequence[Any],
    points: float | None,
    styles: Mapping[Look, int],
    strings: SharedStrings,
) -> bytes:
    records = [_row(row, slots[-1].column + slots[-1].span, points)]
    for (column, look, _, span, _), value in zip(slots, values, strict=True):
        style = styles[look]
        is_text = isinstance(value, str)
        if is_text and value:
            records.append(_TEXT.pack(_TEXT_ID, 10, row, column, style, strings.index(value)))
        elif is_text or value is None:
            records.append(_blanks(row, column, 1, style))
        else:
            number = value.toordinal() - _EPOCH if isinstance(value, date) else value
            records.append(_NUMBER.pack(_NUMBER_ID, 14, row, column, style, number))
        if span > 1:
            records.append(_blanks(row, column + 1, span - 1, style))
    return b"".join(records)


@lru_cache(maxsize=2**10)
def _blanks(row: int, first: int, count: int, style: int) -> bytes:
    return b"".join(_BLANK.pack(_BLANK_ID, 6, row, first + n, style) for n in range(count))


def _band(
    band: Band, heights: Mapping[int, float], styles: Mapping[Look, int], strings: SharedStrings
) -> bytes:
    top, count = band.top, band.height
    template, starts, cells = _template(tuple((slot, styles[slot.look]) for slot in band.slots))
    words, stride = template * count, len(template)
    rows = array("H", range(top, top + count))
    for start in starts:
        words[start + _ROW_AT :: stride] = rows
    for row, points in heights.items():
        if top <= row < top + count:
            words[(row - top) * stride + _HEIGHT_AT] = round(points * 20)
            words[(row - top) * stride + _FLAGS_AT] |= _OWN_HEIGHT

    empty: list[tuple[int, int]] = []
    for slot, start, values in zip(band.slots, cells, band.columns, strict=True):
        packed, gaps = _values(slot.kind, values, strings)
        size = len(packed) // count
        for word in range(size):
            words[start + _VALUE_AT + word :: stride] = packed[word::size]
        empty += [(index * stride + start, size) for index in gaps]
    return _emptied(words, sorted(empty)) if empty else words.tobytes()


@lru_cache(maxsize=2**8)
def _template(slots: tuple[tuple[Slot, int], ...]) -> tuple["array[int]", list[int], list[int]]:
    """One row, where each of its records starts, and where each slot's value does."""
    last = slots[-1][0]
    words, starts, cells = array("H", _row(0, last.column + last.span, None)), [0], list[int]()
    for slot, style in slots:
        cells.append(len(words))
        starts.append(len(words))
        if slot.kind in PLACES or slot.kind is Kind.DATE:
            words.frombytes(_NUMBER.pack(_NUMBER_ID, 14, 0, slot.column, style, 0))
        else:
            words.frombytes(_TEXT.pack(_TEXT_ID, 10, 0, slot.column, style, 0))
        for column in range(slot.column + 1, slot.column + slot.span):
            starts.append(len(words))
            words.frombytes(_blanks(0, column, 1, style))
    return words, starts, cells


def _values(
    kind: Kind, values: Sequence[Any], strings: SharedStrings
) -> tuple["array[int]", list[int]]:
    """The column as words, with a stand-in for each empty cell, and where those are."""
    numbers: Iterable[Any]
    if type(values) is Figures:
        numbers, gaps = values.nearest_doubles(), values.gaps()
    elif kind in PLACES:
        gaps = [] if all(values) else [i for i, value in enumerate(values) if value is None]
        numbers = [value or 0 for value in values] if gaps else values
    else:
        gaps = [] if all(values) else [i for i, value in enumerate(values) if not value]
        if kind is not Kind.DATE:
            return array("H", struct.pack(f"<{len(values)}L", *strings.indexes(values))), gaps
        days = {day: day.toordinal() - _EPOCH if day else 0 for day in set(values)}
        numbers = map(days.__getitem__, values)
    return array("H", struct.pack(f"<{len(values)}d", *numbers)), gaps


def _emptied(words: "array[int]", cells: Sequence[tuple[int, int]]) -> bytes:
    """A blank's record is a cell's without the value."""
    parts: list[array[int]] = []
    done = 0
    for start, size in cells:
        words[start], words[start + 1] = _BLANK_ID, 6
        parts.append(words[done : start + _VALUE_AT])
        done = start + _VALUE_AT + size
    return b"".join([*parts, words[done:]])
