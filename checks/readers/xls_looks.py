"""The looks of an xls, read from its records (BIFF8). The values are left to calamine."""

import io
import struct
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from ...inputs.files.sheet import Merge
from ...language import tr
from .gaps import Kept, kept_lines, positions
from .looks import (
    BLACK,
    LEAST_CHARACTERS,
    LEAST_POINTS,
    MARGINS,
    WHITE,
    Colour,
    Looks,
    Style,
    builtin_formats,
    palette_colour,
)
from .xls_conditions import CONDITION_RECORDS, Lookups, has_later_rules, read_conditional_formats
from .xls_records import PlainRows, Stream, run_of_kinds, run_of_other_kinds

_BOF, _EOF, _BOUNDSHEET, _DIMENSIONS = 0x0809, 0x000A, 0x0085, 0x0200
_FONT, _FORMAT, _XF, _PALETTE = 0x0031, 0x041E, 0x00E0, 0x0092
_ROW, _COLINFO, _MERGEDCELLS, _MULRK = 0x0208, 0x007D, 0x00E5, 0x00BD
_DEFCOLWIDTH, _STANDARDWIDTH = 0x0055, 0x0099
_PLAIN_CELL = frozenset({0x00D6, 0x00FD, 0x0203, 0x0204, 0x027E})
_FORMULA_OR_ERROR = frozenset({0x0006, 0x0205})
_ONE_CELL = _PLAIN_CELL | _FORMULA_OR_ERROR
# A record's type and size, and then, if it is a cell, its row, column and style.
_RECORD_START = struct.Struct("<5H")
_TWIPS, _WIDTH_UNITS, _COLUMNS = 20, 256, 256  # In a point, in a character, and in a sheet.
_ROW_HIDDEN, _ROW_OWN_HEIGHT = 0x20, 0x40
_NO_FILL, _SOLID_FILL = 0, 1
_SHRINKS = 0x10
_STYLE_RECORDS = frozenset({_FONT, _FORMAT, _XF, _PALETTE})
_OF_STYLES = run_of_kinds(_STYLE_RECORDS)
_UNREAD_IN_WORKBOOK = run_of_other_kinds({_EOF, _BOUNDSHEET, *_STYLE_RECORDS})
_UNREAD_IN_SHEET = run_of_other_kinds(
    {_BOF, _EOF, _ROW, _COLINFO, _MERGEDCELLS, _MULRK, _DEFCOLWIDTH, _STANDARDWIDTH}
    | _ONE_CELL
    | CONDITION_RECORDS
)


def scan_xls(data: bytes, stream: Stream) -> tuple[bytes, list[tuple[Looks, Kept]]]:
    """The file with its gaps closed, and each sheet's looks. `stream` is its Workbook stream."""
    padded = stream.content + bytes(_RECORD_START.size)  # The last record may be shorter.
    style_records, sheet_entries = _read_common_part(padded)
    lookups, styles = _style_table(style_records)
    sheets: list[tuple[Looks, Kept]] = []
    moved: bytearray | None = None
    seen: set[int] = set()
    for body in sheet_entries:
        start, visibility = struct.unpack_from("<IB", body)
        if start in seen:
            raise ValueError(tr("two sheets begin at one place"))
        seen.add(start)
        looks = Looks(styles=styles, is_hidden=bool(visibility & 3))
        _read_sheet(padded, start, stream.plain_rows, looks, lookups)
        kept = kept_lines(looks)
        if kept.has_gaps:
            moved = moved or bytearray(stream.content)
            _close_gaps(padded, start, kept, moved)
        sheets.append((looks, kept))
    return (_as_file(bytes(moved)) if moved else data), sheets


def _read_common_part(stream: bytes) -> tuple[bytes, list[bytes]]:
    """The workbook's records of styles, joined, and the body of each sheet's entry."""
    of_styles: list[bytes] = []
    sheet_entries: list[bytes] = []
    position = 0
    while True:
        if run := _OF_STYLES.match(stream, position):
            of_styles.append(run[0])
            position = run.end()
        if run := _UNREAD_IN_WORKBOOK.match(stream, position):
            position = run.end()
        kind, size = struct.unpack_from("<2H", stream, position)
        if kind == _EOF:
            return b"".join(of_styles), sheet_entries
        end = position + 4 + size
        if kind == _BOUNDSHEET:
            sheet_entries.append(stream[position + 4 : end])
        elif kind in _STYLE_RECORDS:
            of_styles.append(stream[position:end])
        position = end


def _records(stream: bytes, position: int) -> Iterator[tuple[int, int, int]]:
    """Yields the type, and the start and end of the body, of each record up to the next EOF."""
    while True:
        kind, size = struct.unpack_from("<2H", stream, position)
        if kind == _EOF:
            return
        yield kind, position + 4, position + 4 + size
        position += 4 + size


@lru_cache(maxsize=2**7)
def _style_table(joined_records: bytes) -> tuple[Lookups, list[Style]]:
    """What these records declare. Files that one program wrote have the same ones."""
    stream = joined_records + struct.pack("<2H", _EOF, 0)
    records = [(kind, stream[start:end]) for kind, start, end in _records(stream, 0)]
    lookups = _lookups(records)
    return lookups, _styles(records, lookups)


def _lookups(records: list[tuple[int, bytes]]) -> Lookups:
    formats = builtin_formats()
    own_colours: dict[int, Colour] = {}
    for kind, body in records:
        if kind == _FORMAT:
            number, _, flags = struct.unpack_from("<2HB", body)
            formats[number] = body[5:].decode("utf-16-le" if flags & 1 else "latin-1", "replace")
        elif kind == _PALETTE:
            own_colours = dict(enumerate(struct.iter_unpack("<3Bx", body[2:]), start=8))

    def colour(index: int) -> Colour | None:
        return WHITE if index == 65 else own_colours.get(index) or palette_colour(index)

    return Lookups(formats=formats, colour=colour)


def _font(body: bytes) -> tuple[int, int, str]:
    """A font's size in twips, its colour's number and its typeface."""
    twips, ink = struct.unpack_from("<H2xH", body)
    return twips, ink, body[16:].decode("latin-1").replace("\0", "")


def _styles(records: list[tuple[int, bytes]], lookups: Lookups) -> list[Style]:
    formats, colour = lookups
    fonts = [_font(body) for kind, body in records if kind == _FONT]
    fonts[4:4] = fonts[:1]  # No font has the number 4.
    styles: list[Style] = []
    for body in (body for kind, body in records if kind == _XF):
        font, number, angle, fitting, borders, fill = struct.unpack_from("<2H3x2B5xIH", body)
        twips, ink, typeface = fonts[font] if font < len(fonts) else fonts[0]
        papers = {_NO_FILL: WHITE, _SOLID_FILL: colour(fill & 0x7F)}
        style = Style(
            number_format=formats.get(number, "General"),
            ink=colour(ink) or BLACK,
            paper=papers.get(borders >> 26),
            points=twips / _TWIPS,
            typeface=typeface,
            shrinks=bool(fitting & _SHRINKS),
            is_turned=bool(angle),
        )
        styles.append(style)
    return styles


def _read_sheet(
    stream: bytes, position: int, plain_rows: dict[int, PlainRows], looks: Looks, lookups: Lookups
) -> None:
    """Fills in the looks. Hot path: nearly all the cells are in `plain_rows` already."""
    unpack = _RECORD_START.unpack_from
    without_own_width = set(range(_COLUMNS))
    default_width = 8.0
    conditions: list[tuple[int, bytes]] = []
    end = len(stream) - _RECORD_START.size
    depth = 0  # A chart has its own BOF and EOF within the sheet's.
    while True:
        if run := _UNREAD_IN_SHEET.match(stream, position, end):
            position = run.end()
        if depth == 1 and position in plain_rows:
            blocks, position = plain_rows[position]
            looks.blocks += blocks
            continue
        kind, size, first, second, third = unpack(stream, position)
        if kind in _PLAIN_CELL:
            if depth == 1:
                looks.add_cells(first, second, third)
        elif kind == _MULRK:
            count = size // 6 - 1
            styles = struct.unpack_from("<" + "H4x" * count, stream, position + 8)
            looks.add_cells(first, *chain.from_iterable(enumerate(styles, start=second)))
        elif kind == _ROW:
            twips, flags = struct.unpack_from("<H4xH", stream, position + 10)
            is_low = flags & _ROW_OWN_HEIGHT and twips & 0x7FFF < LEAST_POINTS * _TWIPS
            if flags & _ROW_HIDDEN or is_low or not twips:
                looks.hidden_rows.add(first)
        elif kind in _FORMULA_OR_ERROR:
            if depth == 1:
                looks.needs_careful_reading = True
                looks.add_cells(first, second, third)
        elif kind == _COLINFO:
            spanned = range(first, min(second + 1, _COLUMNS))
            without_own_width.difference_update(spanned)
            looks.widths.update(dict.fromkeys(spanned, float(third) / _WIDTH_UNITS))
            if stream[position + 12] & 1 or third < LEAST_CHARACTERS * _WIDTH_UNITS:
                looks.hidden_columns.update(spanned)
        elif kind in (_DEFCOLWIDTH, _STANDARDWIDTH):
            default_width = first if kind == _DEFCOLWIDTH else first / _WIDTH_UNITS
            looks.default_width = default_width + (MARGINS if kind == _DEFCOLWIDTH else 0)
        elif kind in CONDITION_RECORDS:
            conditions.append((kind, stream[position + 4 : position + 4 + size]))
        elif kind == _MERGEDCELLS:
            ranges = struct.iter_unpack("<4H", stream[position + 6 : position + 6 + 8 * first])
            looks.merges += [
                Merge(top=top, bottom=bottom, left=left, right=right)
                for top, bottom, left, right in ranges
            ]
        elif kind == _BOF:
            depth += 1
        elif kind == _EOF:
            depth -= 1
            if depth <= 0:
                break
        position += 4 + size
    if default_width < LEAST_CHARACTERS:
        looks.hidden_columns |= without_own_width
    looks.conditional_formats = list(read_conditional_formats(conditions, lookups))
    looks.has_unread_conditions = has_later_rules(conditions)


def _close_gaps(stream: bytes, position: int, kept: Kept, moved: bytearray) -> None:
    """Writes the new address of each of a sheet's cells into `moved`."""
    rows, columns = positions(kept.rows), positions(kept.columns)
    for kind, start, end in _records(stream, position):
        if kind in _ONE_CELL or kind == _MULRK:
            row, column = struct.unpack_from("<2H", stream, start)
            struct.pack_into("<2H", moved, start, rows.get(row, 0), columns.get(column, 0))
            if kind == _MULRK:
                (last,) = struct.unpack_from("<H", stream, end - 2)
                struct.pack_into("<H", moved, end - 2, columns[last])
        elif kind == _DIMENSIONS:
            struct.pack_into("<2I2H", moved, start, 0, len(rows), 0, len(columns))


def _as_file(stream: bytes) -> bytes:
    from xlwt.CompoundDoc import XlsDoc  # pyright: ignore[reportMissingTypeStubs]

    file = io.BytesIO()
    XlsDoc().save(file, stream)  # pyright: ignore[reportUnknownMemberType]
    return file.getvalue()
