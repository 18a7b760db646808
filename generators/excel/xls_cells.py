"""The records of rows and cells ([MS-XLS] 2.4.221, 2.4.149, 2.4.180, 2.4.20).

This is the hot path of a run, so it is dense, and works on arrays of words of two bytes. Every row
of a band has the same records at the same places. So a long band starts as one row repeated, and
each column's values are then copied into it with one slice assignment for each word.
"""

import struct
import sys
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeAlias, cast

from ...forms.display import Value
from ...forms.figures import Figures
from ...forms.layout import PLACES, Kind
from .plan import Band, Look, SheetPlan, Slot, columns_used
from .xls_strings import SharedStrings

_Words: TypeAlias = "array[int]"

_ROW_ID, _TEXT_ID, _NUMBER_ID, _BLANK_ID = 0x0208, 0x00FD, 0x0203, 0x0201
# Each record starts with its type, the size of the rest, and the row.
_ROW = struct.Struct("<8HL")  # Then the range of columns, the height, two zeros and flags.
_TEXT = struct.Struct("<5HL")  # Then the column, the style and the index of a shared string.
_NUMBER = struct.Struct("<5Hd")  # Then the column, the style and a double.
_BLANK = struct.Struct("<5H")  # Then the column and the style.
_pack_text, _pack_number, _pack_blank = _TEXT.pack, _NUMBER.pack, _BLANK.pack
_ROW_SIZE, _TEXT_SIZE, _NUMBER_SIZE, _BLANK_SIZE = 16, 10, 14, 6
# Places within a record, in words.
_ROW_AT, _VALUE_AT, _HEIGHT_AT, _FLAGS_AT = 2, 5, 5, 8

_DEFAULT_HEIGHT = 0xFF
_PLAIN_ROW_FLAGS, _OWN_HEIGHT_FLAG = 0x000F0100, 0x40
_TWIPS_PER_POINT = 20
_EPOCH = date(1899, 12, 30).toordinal()  # Excel holds a date as the days since this one.
_SHORT_BAND = 4  # Up to this many rows are quicker to pack one by one.


class _RowTemplate(NamedTuple):
    """The records of one row of a band, with zeros for its number and its values."""

    words: _Words
    record_starts: list[int]
    slot_starts: list[int]
    """For each slot, the start of the record that holds its value."""


def cell_records(
    plan: SheetPlan, styles: Mapping[Look, int], strings: SharedStrings
) -> Iterator[bytes]:
    """The records of all the sheet's rows, in order. Their texts are added to `strings`."""
    next_row = 0
    heights = plan.heights
    for band in plan.bands:
        top, slots, columns = band
        row_count = len(columns[0])
        for row in range(next_row, top):
            yield _row_record(row, 1, heights.get(row))
        # An array's words are in the machine's order of bytes, and the file's are little-endian.
        if row_count <= _SHORT_BAND or sys.byteorder == "big":
            for row, values in enumerate(zip(*columns, strict=True), start=top):
                yield _single_row(row, slots, values, heights.get(row), styles, strings)
        else:
            yield _long_band(band, heights, styles, strings)
        next_row = top + row_count


@lru_cache(maxsize=2**10)
def _row_record(row: int, column_count: int, points: float | None) -> bytes:
    height, flags = _DEFAULT_HEIGHT, _PLAIN_ROW_FLAGS
    if points:
        height, flags = round(points * _TWIPS_PER_POINT), flags | _OWN_HEIGHT_FLAG
    return _ROW.pack(_ROW_ID, _ROW_SIZE, row, 0, column_count, height, 0, 0, flags)


def _single_row(
    row: int,
    slots: Sequence[Slot],
    values: Sequence[Value],
    points: float | None,
    styles: Mapping[Look, int],
    strings: SharedStrings,
) -> bytes:
    records = [_row_record(row, columns_used(slots), points)]
    for (column, look, _, span, _), value in zip(slots, values, strict=True):
        style = styles[look]
        if value is None:
            records.append(_pack_blank(_BLANK_ID, _BLANK_SIZE, row, column, style))
        elif not isinstance(value, str):
            number = value.toordinal() - _EPOCH if isinstance(value, date) else value
            records.append(_pack_number(_NUMBER_ID, _NUMBER_SIZE, row, column, style, number))
        elif value:
            index = strings.index(value)
            records.append(_pack_text(_TEXT_ID, _TEXT_SIZE, row, column, style, index))
        else:
            records.append(_pack_blank(_BLANK_ID, _BLANK_SIZE, row, column, style))
        if span > 1:  # The rest of a merged range needs the style too, for its borders.
            records.append(_blanks(row, column + 1, span - 1, style))
    return b"".join(records)


@lru_cache(maxsize=2**12)
def _blanks(row: int, first_column: int, count: int, style: int) -> bytes:
    columns = range(first_column, first_column + count)
    return b"".join(_BLANK.pack(_BLANK_ID, _BLANK_SIZE, row, column, style) for column in columns)


def _long_band(
    band: Band, heights: Mapping[int, float], styles: Mapping[Look, int], strings: SharedStrings
) -> bytes:
    top, row_count = band.top, band.height
    template = _row_template(tuple(band.slots), tuple(styles[slot.look] for slot in band.slots))
    words, row_length = template.words * row_count, len(template.words)

    row_numbers = array("H", range(top, top + row_count))
    for start in template.record_starts:
        words[start + _ROW_AT :: row_length] = row_numbers
    for row, points in heights.items():
        if top <= row < top + row_count:
            row_start = (row - top) * row_length
            words[row_start + _HEIGHT_AT] = round(points * _TWIPS_PER_POINT)
            words[row_start + _FLAGS_AT] |= _OWN_HEIGHT_FLAG

    empty_cells: list[tuple[int, int]] = []
    for slot, start, values in zip(band.slots, template.slot_starts, band.columns, strict=True):
        packed, empty_rows = _packed_column(slot.kind, values, strings)
        value_length = len(packed) // row_count
        for word in range(value_length):
            words[start + _VALUE_AT + word :: row_length] = packed[word::value_length]
        empty_cells += [(index * row_length + start, value_length) for index in empty_rows]
    return _with_blanks(words, sorted(empty_cells)) if empty_cells else words.tobytes()


@lru_cache(maxsize=2**8)
def _row_template(slots: tuple[Slot, ...], styles: tuple[int, ...]) -> _RowTemplate:
    words = array("H", _row_record(0, columns_used(slots), None))
    record_starts = [0]
    slot_starts: list[int] = []
    for slot, style in zip(slots, styles, strict=True):
        slot_starts.append(len(words))
        record_starts.append(len(words))
        if slot.kind in PLACES or slot.kind is Kind.DATE:
            words.frombytes(_NUMBER.pack(_NUMBER_ID, _NUMBER_SIZE, 0, slot.column, style, 0))
        else:
            words.frombytes(_TEXT.pack(_TEXT_ID, _TEXT_SIZE, 0, slot.column, style, 0))
        for column in range(slot.column + 1, slot.column + slot.span):
            record_starts.append(len(words))
            words.frombytes(_blanks(0, column, 1, style))
    return _RowTemplate(words=words, record_starts=record_starts, slot_starts=slot_starts)


def _packed_column(
    kind: Kind, values: Sequence[Value], strings: SharedStrings
) -> tuple[_Words, list[int]]:
    """The column's values as words, and the indexes of its empty cells, whose words are filler."""
    if type(values) is Figures:
        return _doubles(values.nearest_doubles(), len(values)), values.gaps()
    if kind in PLACES:
        numbers = cast("Sequence[Decimal | int | None]", values)
        empty = [] if all(numbers) else [i for i, number in enumerate(numbers) if number is None]
        if empty:
            numbers = [number or 0 for number in numbers]
        return _doubles(numbers, len(numbers)), empty

    empty = [] if all(values) else [i for i, value in enumerate(values) if not value]
    if kind is Kind.DATE:
        days = cast("Sequence[date | None]", values)
        serials = {day: day.toordinal() - _EPOCH if day else 0 for day in set(days)}
        return _doubles(map(serials.__getitem__, days), len(days)), empty
    indexes = strings.indexes(cast("Sequence[str | None]", values))
    return array("H", struct.pack(f"<{len(values)}L", *indexes)), empty


def _doubles(numbers: Iterable[object], count: int) -> _Words:
    return array("H", struct.pack(f"<{count}d", *numbers))


def _with_blanks(words: _Words, empty_cells: Sequence[tuple[int, int]]) -> bytes:
    """The records, with those of empty cells turned into blanks by cutting their values out.

    Each empty cell is given, in order, as the start of its record and the length of its value.
    """
    parts: list[_Words] = []
    copied_to = 0
    for start, value_length in empty_cells:
        words[start], words[start + 1] = _BLANK_ID, _BLANK_SIZE
        parts.append(words[copied_to : start + _VALUE_AT])
        copied_to = start + _VALUE_AT + value_length
    return b"".join([*parts, words[copied_to:]])
