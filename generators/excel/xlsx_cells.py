"""The XML of a worksheet's rows and cells (ECMA-376, part 1, 18.3.1.73 and 18.3.1.4).

This is the hot path of .xlsx, so it is dense. Every row of a band has the same markup around its
values. So a long band starts as the pieces of one row repeated, and the row numbers and each
column's values are then put in with one slice assignment each.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from string import ascii_uppercase
from types import NoneType
from typing import Any, NamedTuple

from ...forms.display import Value
from ...forms.figures import Figures
from .plan import Band, Look, SheetPlan, Slot
from .xlsx_strings import SharedStrings

_EPOCH = date(1899, 12, 30).toordinal()  # Excel holds a date as the days since this one.
_SHORT_BAND = 4  # Up to this many rows are quicker to write one by one.
_ROWS_AT_ONCE = 2048  # Bounds the memory that the pieces take.
_NUMBER_OPENING, _TEXT_OPENING, _CLOSING, _BLANK = "><v>", ' t="s"><v>', "</v></c>", "/>"


class _Column(NamedTuple):
    """What follows the style in each cell of a column: `opening`, the cell's piece, `closing`."""

    opening: str
    pieces: Sequence[str]
    closing: str


def rows_xml(plan: SheetPlan, styles: Mapping[Look, int], strings: SharedStrings) -> Iterator[str]:
    """All the sheet's rows, in order, some at a time. Their texts are added to `strings`."""
    heights = {row: f' ht="{points:.2f}" customHeight="1"' for row, points in plan.heights.items()}
    next_row = 0
    for band in plan.bands:
        for row in range(next_row, band.top):
            yield f'<row r="{row + 1}"{heights.get(row, "")}/>'
        count = band.height
        if count <= _SHORT_BAND:
            for row, values in enumerate(zip(*band.columns, strict=True), start=band.top):
                yield _single_row(row, band.slots, values, heights.get(row, ""), styles, strings)
        elif count <= _ROWS_AT_ONCE:
            yield _long_band(band, heights, styles, strings)
        else:
            for start in range(0, count, _ROWS_AT_ONCE):
                columns = [column[start : start + _ROWS_AT_ONCE] for column in band.columns]
                part = Band(top=band.top + start, slots=band.slots, columns=columns)
                yield _long_band(part, heights, styles, strings)
        next_row = band.top + count


@cache
def column_name(column: int) -> str:
    """The letters of a column that is counted from zero: A to Z, then AA."""
    before, last = divmod(column, len(ascii_uppercase))
    return (column_name(before - 1) if before else "") + ascii_uppercase[last]


def _single_row(
    row: int,
    slots: Sequence[Slot],
    values: Sequence[Value],
    height: str,
    styles: Mapping[Look, int],
    strings: SharedStrings,
) -> str:
    number = str(row + 1)
    pieces = [f'<row r="{number}"{height}>']
    for slot, value in zip(slots, values, strict=True):
        opening, merged = _markup(slot.column, slot.span, styles[slot.look])
        pieces += number.join(opening), _content(value, strings), number.join(merged)
    pieces.append("</row>")
    return "".join(pieces)


@lru_cache(maxsize=2**12)
def _markup(column: int, span: int, style: int) -> tuple[list[str], list[str]]:
    """A slot's cell up to its style, and the rest of its merged range, cut at each row number.

    The rest of a merged range needs the style too, for its borders.
    """
    first, *rest = (f'<c r="{column_name(c)}#" s="{style}"' for c in range(column, column + span))
    return first.split("#"), "".join(cell + _BLANK for cell in rest).split("#")


def _content(value: Value, strings: SharedStrings) -> str:
    """What follows the style in a cell with this value."""
    if value is None:
        return _BLANK
    if isinstance(value, str):
        return f"{_TEXT_OPENING}{strings.index(value)}{_CLOSING}" if value else _BLANK
    if isinstance(value, Decimal):
        return f"{_NUMBER_OPENING}{value:f}{_CLOSING}"  # With every digit, and no exponent.
    number = value.toordinal() - _EPOCH if isinstance(value, date) else value
    return f"{_NUMBER_OPENING}{number}{_CLOSING}"


def _long_band(
    band: Band, heights: Mapping[int, str], styles: Mapping[Look, int], strings: SharedStrings
) -> str:
    rows = range(band.top, band.top + band.height)
    numbers = list(map(str, range(rows.start + 1, rows.stop + 1)))
    # A row is markup[0], its piece of varying[0], markup[1], and so on to the last markup.
    markup = ['<row r="', '"', ">"]
    varying: list[Sequence[str]] = [numbers, [heights.get(row, "") for row in rows]]
    for slot, values in zip(band.slots, band.columns, strict=True):
        (before_number, style), merged = _markup(slot.column, slot.span, styles[slot.look])
        column = _column(values, strings)
        markup[-1] += before_number
        markup += style + column.opening, column.closing + merged[0], *merged[1:]
        varying += numbers, column.pieces, *[numbers] * (slot.span - 1)
    markup[-1] += "</row>"

    one_row = [""] * (len(markup) + len(varying))
    one_row[::2] = markup
    pieces = one_row * len(rows)
    for index, own_pieces in enumerate(varying):
        pieces[2 * index + 1 :: len(one_row)] = own_pieces
    return "".join(pieces)


def _column(values: Sequence[Any], strings: SharedStrings) -> _Column:
    if type(values) is Figures:
        return _column_of(_NUMBER_OPENING, values.texts())
    types: set[type] = set(map(type, values))
    if types == {int}:
        return _column_of(_NUMBER_OPENING, list(map(str, values)))
    if types <= {str, NoneType}:
        return _column_of(_TEXT_OPENING, strings.indexes(values))
    if types <= {date, NoneType}:
        serials = {day: str(day.toordinal() - _EPOCH) if day else "" for day in set(values)}
        return _column_of(_NUMBER_OPENING, list(map(serials.__getitem__, values)))
    return _Column(opening="", pieces=[_content(value, strings) for value in values], closing="")


def _column_of(opening: str, digits: Sequence[str]) -> _Column:
    """A column of cells of one type, in which a cell with no digits is blank."""
    if all(digits):
        return _Column(opening=opening, pieces=digits, closing=_CLOSING)
    pieces = [f"{opening}{each}{_CLOSING}" if each else _BLANK for each in digits]
    return _Column(opening="", pieces=pieces, closing="")
