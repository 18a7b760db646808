# xlwt has no types, and this is the one module that calls it.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false
# pyright: reportUnknownArgumentType=false
"""All that xlwt writes around our cells: styles, page set-up, repeated rows and the container.

xlwt writes a workbook with empty sheets. Cut where the cells and strings go, that is the frame.
"""

import io
import struct
from collections import deque
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import xlwt
from xlwt import BIFFRecords
from xlwt.CompoundDoc import XlsDoc

from .plan import BOTTOM_MARGIN_INCHES, FONT, FOOTER, MARGIN_INCHES, Look, SheetPlan

MAX_ROWS = 65_536
_A4 = 9
_SHADE_COLOUR = 0x16  # An index into the palette.
_CONTAINER_HEADER_SIZE, _BLOCK_SIZE = 512, 4096

_EOF_ID, _NAME_ID, _SHEET_ENTRY_ID = 0x000A, 0x0018, 0x0085
_STRINGS_ID, _DIMENSIONS_ID, _WINDOW_ID = 0x00FC, 0x0200, 0x023E
# xlwt counts one outline level once a sheet has rows and columns.
_NO_OUTLINE_LEVELS: bytes = BIFFRecords.GutsRecord(0, 0, 0, 0).get()
_ONE_OUTLINE_LEVEL: bytes = BIFFRecords.GutsRecord(0, 0, 1, 1).get()


class SheetShape(NamedTuple):
    """What a sheet's frame depends on."""

    name: str
    landscape: bool
    frozen_rows: int
    repeated_rows: range


class SheetFrame(NamedTuple):
    """A sheet's records other than those of its columns, dimensions, rows and merges."""

    entry: bytes
    """Its record in the workbook's list of sheets."""
    head: bytes
    """Before the columns."""
    set_up: bytes
    """Between the dimensions and the rows."""
    tail: bytes
    """After the merges."""


class Frame(NamedTuple):
    """A workbook's records other than its strings and the content of its sheets."""

    styles: dict[Look, int]
    """The index by which a cell names each style."""
    head: bytes
    """Before the list of sheets."""
    links: bytes
    """Between the list of sheets and the strings."""
    end: bytes
    """Between the strings and the first sheet."""
    sheets: list[SheetFrame]


def compound_file(stream: bytes) -> bytes:
    """The .xls file that holds a workbook's stream of records."""
    header, directory = _container(blocks=len(stream) // _BLOCK_SIZE + 1)
    padding = bytes(_BLOCK_SIZE - len(stream) % _BLOCK_SIZE)
    return b"".join([header, stream, padding, directory])


@lru_cache(maxsize=256)
def _container(blocks: int) -> tuple[bytes, bytes]:
    """What xlwt puts before and after a stream, which depends only on its padded length."""
    file = io.BytesIO()
    XlsDoc().save(file, bytes(blocks * _BLOCK_SIZE - 1))
    whole = file.getbuffer()
    stream_end = _CONTAINER_HEADER_SIZE + blocks * _BLOCK_SIZE
    return bytes(whole[:_CONTAINER_HEADER_SIZE]), bytes(whole[stream_end:])


def frame_of(plans: Sequence[SheetPlan]) -> Frame:
    shapes, looks = outline(plans)
    return _frame(shapes, looks)


def outline(plans: Sequence[SheetPlan]) -> tuple[tuple[SheetShape, ...], tuple[Look, ...]]:
    """The sheets' shapes, and their styles in order of first use: all that a frame depends on.

    Most documents of a form have the same, so they share one cached frame.
    """
    shapes = tuple(
        SheetShape(
            name=plan.name,
            landscape=plan.landscape,
            frozen_rows=plan.frozen_rows,
            repeated_rows=plan.repeated_rows,
        )
        for plan in plans
    )
    # Many bands share one list of slots, which need be read only once.
    slot_lists = {id(band.slots): band.slots for plan in plans for band in plan.bands}
    looks = {slot.look: None for slots in slot_lists.values() for slot in slots}
    return shapes, tuple(looks)


@lru_cache(maxsize=256)
def _frame(shapes: tuple[SheetShape, ...], looks: tuple[Look, ...]) -> Frame:
    book = EmptyBook(shapes)
    styles = {look: book.add_style(style_of(look)) for look in looks}
    records = _RecordReader(book.get_biff_data())

    head = records.take_until(_SHEET_ENTRY_ID)
    entries = [records.take() for _ in shapes]
    links = records.take_until(_STRINGS_ID)
    records.take()  # We write our own strings.
    end = records.take()
    sheets: list[SheetFrame] = []
    for entry in entries:
        start = records.take_until(_DIMENSIONS_ID).replace(_NO_OUTLINE_LEVELS, _ONE_OUTLINE_LEVEL)
        records.take()  # We write our own dimensions.
        set_up = records.take_until(_WINDOW_ID)
        tail = records.take_until(_EOF_ID) + records.take()
        sheets.append(SheetFrame(entry=entry, head=start, set_up=set_up, tail=tail))
    return Frame(styles=styles, head=head, links=links, end=end, sheets=sheets)


class _RecordReader:
    def __init__(self, stream: bytes) -> None:
        self._unread = deque(records_of(stream))

    def take(self) -> bytes:
        _, record = self._unread.popleft()
        return record

    def take_until(self, record_id: int) -> bytes:
        """The records before the next one of that type."""
        taken: list[bytes] = []
        while self._unread[0][0] != record_id:
            taken.append(self.take())
        return b"".join(taken)


def records_of(stream: bytes) -> list[tuple[int, bytes]]:
    """Each record's type, and all its bytes."""
    records: list[tuple[int, bytes]] = []
    start = 0
    while start < len(stream):
        record_id, body_size = struct.unpack_from("<2H", stream, start)
        end = start + 4 + body_size
        records.append((record_id, stream[start:end]))
        start = end
    return records


class EmptyBook(xlwt.Workbook):
    """A workbook with an empty, fully set-up worksheet for each shape."""

    def __init__(self, plans: Sequence[SheetShape]) -> None:
        super().__init__(encoding="utf-8")
        self._shapes = plans
        self.set_colour_RGB(_SHADE_COLOUR, 0xF2, 0xF2, 0xF2)
        self.sheets: list[Any] = [_set_up(self.add_sheet(shape.name), shape) for shape in plans]

    def _Workbook__all_links_rec(self) -> bytes:  # noqa: N802
        """The link table that names each sheet's repeated rows, for which xlwt has no call."""
        repeating = [index for index, shape in enumerate(self._shapes) if shape.repeated_rows]
        if not repeating:
            return b""
        records = [
            BIFFRecords.InternalReferenceSupBookRecord(len(self._shapes)).get(),
            BIFFRecords.ExternSheetRecord([(0, sheet, sheet) for sheet in repeating]).get(),
        ]
        for link, sheet in enumerate(repeating):
            records.append(_print_titles_record(sheet, link, self._shapes[sheet].repeated_rows))
        return b"".join(records)


def _print_titles_record(sheet: int, link: int, rows: range) -> bytes:
    """The built-in name Print_Titles, defined as those whole rows ([MS-XLS] 2.4.150)."""
    area_token, last_column = 0x3B, 0xFF
    area = struct.pack("<B5H", area_token, link, rows[0], rows[-1], 0, last_column)
    built_in, print_titles = 0x0020, 0x07
    name = struct.pack("<HBBHHH5xB", built_in, 0, 1, len(area), 0, sheet + 1, print_titles)
    return struct.pack("<HH", _NAME_ID, len(name + area)) + name + area


def _set_up(sheet: Any, shape: SheetShape) -> Any:
    """xlwt's sheet, after setting how it is shown and printed."""
    sheet.show_grid = False
    sheet.paper_size_code = _A4
    sheet.portrait = not shape.landscape
    sheet.fit_num_pages = 1
    sheet.fit_width_to_pages, sheet.fit_height_to_pages = 1, 0
    sheet.left_margin = sheet.right_margin = sheet.top_margin = MARGIN_INCHES
    sheet.bottom_margin, sheet.footer_margin = BOTTOM_MARGIN_INCHES, MARGIN_INCHES
    # The setters of xlwt 1.3.0 fail on Python 3 for text that is not ASCII.
    sheet._Worksheet__header_str, sheet._Worksheet__footer_str = "", f"&C&8{FOOTER}"
    if shape.frozen_rows:
        sheet.panes_frozen = sheet.remove_splits = True
        sheet.horz_split_pos = sheet.horz_split_first_visible = shape.frozen_rows
    return sheet


@cache
def style_of(look: Look) -> xlwt.XFStyle:
    # Not a message.
    rules = [
        f"font: name {FONT}, height {look.size * 20}, bold {'on' if look.bold else 'off'}",
        f"align: horiz {look.align}, vert center, wrap {'on' if look.wrap else 'off'}",
    ]
    if look.ruled:
        # Not a message.
        rules.append("borders: left thin, right thin, top thin, bottom thin")
    if look.shaded:
        # Not a message.
        rules.append(f"pattern: pattern solid, fore_colour {_SHADE_COLOUR}")
    return xlwt.easyxf("; ".join(rules), num_format_str=look.number_format)
