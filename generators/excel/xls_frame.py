# pyright: basic
"""The records that xlwt writes around the cells: styles, page set-up and repeated header rows."""

import struct
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import takewhile
from typing import Any, NamedTuple

import xlwt
from xlwt import BIFFRecords

from .sheets import BOTTOM_MARGIN_INCHES, FONT, FOOTER, MARGIN_INCHES, Look, SheetPlan

MAX_ROWS = 65_536
_A4 = 9
_SHADE = 0x16
_NAME_RECORD = 0x0018
# xlwt counts one outline level once a sheet has rows and columns.
_NO_LEVELS, _ONE_LEVEL = (BIFFRecords.GutsRecord(0, 0, n, n).get() for n in (0, 1))
_EOF, _BOUNDSHEET, _SST, _DIMENSIONS, _WINDOW = 0x000A, 0x0085, 0x00FC, 0x0200, 0x023E


class SheetShape(NamedTuple):
    name: str
    landscape: bool
    frozen_rows: int
    repeated_rows: range


class SheetFrame(NamedTuple):
    entry: bytes
    """Its record in the workbook's list of sheets."""
    head: bytes
    set_up: bytes
    """Between the dimensions and the rows."""
    tail: bytes


class Frame(NamedTuple):
    styles: dict[Look, int]
    head: bytes
    links: bytes
    """Between the list of sheets and the strings."""
    end: bytes
    sheets: list[SheetFrame]


def frame_of(plans: Sequence[SheetPlan]) -> Frame:
    return _frame(*outline(plans))


def outline(plans: Sequence[SheetPlan]) -> tuple[tuple[SheetShape, ...], tuple[Look, ...]]:
    """All that a frame depends on. Most documents of a form share it."""
    shapes = (SheetShape(p.name, p.landscape, p.frozen_rows, p.repeated_rows) for p in plans)
    rows = {id(band.slots): band.slots for plan in plans for band in plan.bands}
    looks = {slot.look: None for slots in rows.values() for slot in slots}
    return tuple(shapes), tuple(looks)


@lru_cache(maxsize=256)
def _frame(shapes: tuple[SheetShape, ...], looks: tuple[Look, ...]) -> Frame:
    book = EmptyBook(shapes)
    styles = {look: book.add_style(style_of(look)) for look in looks}
    pending = records_of(book.get_biff_data())

    def before(kind: int) -> bytes:
        taken = list(takewhile(lambda record: record[0] != kind, pending))
        del pending[: len(taken)]
        return b"".join(record for _, record in taken)

    def take() -> bytes:
        return pending.pop(0)[1]

    head, entries = before(_BOUNDSHEET), [take() for _ in shapes]
    links, _, end = before(_SST), take(), take()
    sheets: list[SheetFrame] = []
    for entry in entries:
        start, _, set_up = before(_DIMENSIONS), take(), before(_WINDOW)
        start = start.replace(_NO_LEVELS, _ONE_LEVEL)
        sheets.append(SheetFrame(entry, start, set_up, before(_EOF) + take()))
    return Frame(styles, head, links, end, sheets)


def records_of(stream: bytes) -> list[tuple[int, bytes]]:
    """Each record's type, and all its bytes."""
    records: list[tuple[int, bytes]] = []
    start = 0
    while start < len(stream):
        kind, size = struct.unpack_from("<2H", stream, start)
        records.append((kind, stream[start : start + 4 + size]))
        start += 4 + size
    return records


class EmptyBook(xlwt.Workbook):
    """A workbook with an empty, fully set-up worksheet for each shape."""

    def __init__(self, plans: Sequence[SheetShape]) -> None:
        super().__init__(encoding="utf-8")
        self._plans = plans
        self.set_colour_RGB(_SHADE, 0xF2, 0xF2, 0xF2)
        self.sheets: list[Any] = [_set_up(self.add_sheet(plan.name), plan) for plan in plans]

    def _Workbook__all_links_rec(self) -> bytes:  # noqa: N802
        """xlwt has no call for print titles, so we supply its link table ([MS-XLS] 2.4.150)."""
        titled = [(i, p.repeated_rows) for i, p in enumerate(self._plans) if p.repeated_rows]
        if not titled:
            return b""
        records = [
            BIFFRecords.InternalReferenceSupBookRecord(len(self._plans)).get(),
            BIFFRecords.ExternSheetRecord([(0, sheet, sheet) for sheet, _ in titled]).get(),
        ]
        for reference, (sheet, rows) in enumerate(titled):
            area = struct.pack("<B5H", 0x3B, reference, rows[0], rows[-1], 0, 0xFF)
            built_in, print_titles = 0x0020, 0x07
            name = struct.pack("<HBBHHH5xB", built_in, 0, 1, len(area), 0, sheet + 1, print_titles)
            records.append(struct.pack("<HH", _NAME_RECORD, len(name + area)) + name + area)
        return b"".join(records)


def _set_up(sheet: Any, plan: SheetShape) -> Any:
    sheet.show_grid = False
    sheet.paper_size_code = _A4
    sheet.portrait = not plan.landscape
    sheet.fit_num_pages = 1
    sheet.fit_width_to_pages, sheet.fit_height_to_pages = 1, 0
    sheet.left_margin = sheet.right_margin = sheet.top_margin = MARGIN_INCHES
    sheet.bottom_margin, sheet.footer_margin = BOTTOM_MARGIN_INCHES, MARGIN_INCHES
    # The setters of xlwt 1.3.0 fail on Python 3 for text that is not ASCII.
    sheet._Worksheet__header_str, sheet._Worksheet__footer_str = "", f"&C&8{FOOTER}"
    if plan.frozen_rows:
        sheet.panes_frozen = sheet.remove_splits = True
        sheet.horz_split_pos = sheet.horz_split_first_visible = plan.frozen_rows
    return sheet


@cache
def style_of(look: Look) -> Any:
    rules = [
        f"font: name {FONT}, height {look.size * 20}, bold {'on' if look.bold else 'off'}",
        f"align: horiz {look.align}, vert center, wrap {'on' if look.wrap else 'off'}",
    ]
    if look.ruled:
        rules.append("borders: left thin, right thin, top thin, bottom thin")
    if look.shaded:
        rules.append(f"pattern: pattern solid, fore_colour {_SHADE}")
    return xlwt.easyxf("; ".join(rules), num_format_str=look.number_format)
