"""A document laid out on worksheets: all that .xls and .xlsx have in common."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import zip_longest
from typing import Any, NamedTuple

from ...forms.document import Document, Run
from ...forms.layout import PLACES, HeaderCell, Kind, Line, Role, Table, Text
from ..measures import PADDING, WIDEST_TEXT, column_widths, line_count, stretched, text_width

FONT = "Arial"
FONT_SIZE = 9
LINE_POINTS = 1.34  # A line's height for each point of font size.
TALLEST_ROW = 409.0
PORTRAIT_WIDTH = 104
MARGIN_INCHES = 0.4
BOTTOM_MARGIN_INCHES = 0.7
FOOTER = "Страница &P из &N"
_WRAPPING = (Kind.TEXT, Kind.CODE)


class Look(NamedTuple):
    number_format: str = "General"
    align: str = "left"
    bold: bool = False
    size: int = FONT_SIZE
    ruled: bool = False
    shaded: bool = False
    wrap: bool = True


class Slot(NamedTuple):
    """A cell or a merged range. With no `rows` it is covered by the range above."""

    column: int
    look: Look
    kind: Kind = Kind.TEXT
    span: int = 1
    rows: int = 1


class Band(NamedTuple):
    """Rows that share their slots, with a column of values for each slot."""

    top: int
    slots: Sequence[Slot]
    columns: Sequence[Sequence[Any]]

    @property
    def height(self) -> int:
        return len(self.columns[0])


@dataclass
class SheetPlan:
    name: str
    widths: Sequence[float]
    bands: list[Band] = field(default_factory=list[Band])
    heights: dict[int, float] = field(default_factory=dict[int, float])
    """In points, for the rows that need more than one line."""
    next_row: int = 0
    frozen_rows: int = 0
    repeated_rows: range = range(0)

    @property
    def landscape(self) -> bool:
        return sum(self.widths) > PORTRAIT_WIDTH * 1.1

    def merges(self) -> Iterator[tuple[int, int, int, int]]:
        """Top, bottom, left and right of each merged range, counted from zero."""
        for band in self.bands:
            for slot in band.slots:
                if slot.rows and slot.span * slot.rows > 1:
                    for row in range(band.top, band.top + band.height):
                        yield row, row + slot.rows - 1, slot.column, slot.column + slot.span - 1

    def add(self, slots: Sequence[Slot], columns: Sequence[Sequence[Any]]) -> None:
        top = self.next_row
        self.bands.append(Band(top, slots, columns))
        self.next_row += len(columns[0])
        for slot, values in zip(slots, columns, strict=True):
            if slot.kind in _WRAPPING and slot.rows == 1 and (values[0] or len(values) > 1):
                self._fit(top, slot, values)

    def height_of(self, text: str, slot: Slot) -> float:
        look = slot.look
        room = sum(self.widths[slot.column : slot.column + slot.span]) - PADDING + 0.01
        room *= FONT_SIZE / look.size / (1.07 if look.bold else 1)
        # Coarse widths repeat from one document to the next, so the count is in the cache.
        lines = line_count(text, room // 4 * 4 if room > WIDEST_TEXT + 20 else round(room, 2))
        return min(TALLEST_ROW, lines * look.size * LINE_POINTS + 3)

    def _fit(self, top: int, slot: Slot, values: Sequence[Any]) -> None:
        """Excel does not fit a row to a merged cell, so we set the heights ourselves."""
        is_plain = slot.span == 1 and not slot.look.bold
        if is_plain and self.widths[slot.column] < WIDEST_TEXT and len(values) > 1:
            return  # The column was made wide enough for every value.
        for row, text in enumerate(values, start=top):
            if text and not (is_plain and text_width(text) + PADDING <= self.widths[slot.column]):
                self.heights[row] = max(self.heights.get(row, 0), self.height_of(text, slot))


_TEXT_LOOKS = {
    Role.LABEL: Look(align="right"),
    Role.RIGHT: Look(align="right"),
    Role.LINE: Look(),
    Role.TITLE: Look(align="center", bold=True, size=10),
    Role.CAPTION: Look(align="center"),
    Role.HEADING: Look(bold=True),
    Role.NOTE: Look(size=8),
    Role.HINT: Look(align="center", size=7),
    Role.SIGNATURE: Look(),
}
_CAPTION = Look(align="center", bold=True, ruled=True, shaded=True)
_COLUMN_NUMBER = Look("0", align="center", size=8, ruled=True, shaded=True, wrap=False)
_GAP_POINTS = 6.0


def plan_sheets(document: Document, max_rows: int) -> list[SheetPlan]:
    """A table that outgrows a sheet goes on in the next, under the same title and header."""
    blocks = document.blocks
    runs = {b.name: list(document.runs(b)) for b in blocks if isinstance(b, Table)}
    tables = [block for block in blocks if isinstance(block, Table)]
    needs = [[0.0] * t.offset + column_widths(t, runs[t.name]) for t in tables] or [[1.0]]
    widths = stretched([max(col) for col in zip_longest(*needs, fillvalue=0.0)], PORTRAIT_WIDTH)
    opening = blocks[: blocks.index(tables[0])] if tables else []
    listings = [table for table in tables if table.record and table.header]

    def new_sheet() -> SheetPlan:
        suffix = f" ({len(sheets) + 1})" if sheets else ""
        sheets.append(SheetPlan(f"Форма {document.layout.form}"[:24] + suffix, widths))
        for block in opening:
            assert isinstance(block, Text)
            _add_text(sheets[-1], block, document)
        sheets[-1].frozen_rows = sheets[-1].next_row
        return sheets[-1]

    def start_table(sheet: SheetPlan, table: Table) -> None:
        _add_gap(sheet)
        top = sheet.next_row
        _add_header(sheet, table)
        if listings == [table]:  # With two listings a fixed header would mislabel one of them.
            sheet.frozen_rows, sheet.repeated_rows = sheet.next_row, range(top, sheet.next_row)

    sheets: list[SheetPlan] = []
    sheet = new_sheet()
    for block in blocks[len(opening) :]:
        if sheet.next_row + 6 > max_rows:
            sheet = new_sheet()
        if isinstance(block, Text):
            _add_text(sheet, block, document)
            continue
        start_table(sheet, block)
        for run in runs[block.name]:
            while run.height > (room := max_rows - sheet.next_row):
                if room:
                    _add_run(sheet, block, run._replace(columns=[c[:room] for c in run.columns]))
                run = run._replace(columns=[column[room:] for column in run.columns])
                sheet = new_sheet()
                start_table(sheet, block)
            _add_run(sheet, block, run)
    return sheets


def _add_gap(sheet: SheetPlan) -> None:
    sheet.heights[sheet.next_row] = _GAP_POINTS
    sheet.next_row += 1


def _add_text(sheet: SheetPlan, text: Text, document: Document) -> None:
    look = _TEXT_LOOKS[text.role]
    after_its_like = sheet.bands and sheet.bands[-1].slots[0].look == look
    after_table = sheet.bands and sheet.bands[-1].slots[0].span < len(sheet.widths)
    if after_table or (sheet.bands and look.bold and not after_its_like):
        _add_gap(sheet)
    row = sheet.next_row
    slot = Slot(0, look, span=len(sheet.widths))
    sheet.add([slot], [[document.text(text.template)]])
    sheet.heights.setdefault(row, sheet.height_of("", slot))


def _add_header(sheet: SheetPlan, table: Table) -> None:
    top = sheet.next_row
    for slots, columns in _header_rows(table):
        sheet.add(slots, columns)
    for cell in _tall_cells(table):
        lacking = sheet.height_of(cell.text, _caption_slot(cell, table)) - sheet.heights[top]
        sheet.heights[top + 1] = max(sheet.heights[top + 1], lacking)


@lru_cache(maxsize=512)
def _header_rows(table: Table) -> list[tuple[list[Slot], list[list[Any]]]]:
    rows: list[tuple[list[Slot], list[list[Any]]]] = []
    for index, row in enumerate(table.header[:-1] if table.numbered else table.header):
        covered = [cell._replace(text="", rows=0) for cell in _tall_cells(table) if index]
        cells = sorted([*row, *covered], key=lambda cell: cell.column)
        rows.append(([_caption_slot(c, table) for c in cells], [[c.text or None] for c in cells]))
    if table.numbered:
        numbers = range(len(table.columns))
        slots = [Slot(table.offset + index, _COLUMN_NUMBER, Kind.INTEGER) for index in numbers]
        rows.append((slots, [[index + 1] for index in numbers]))
    return rows


def _tall_cells(table: Table) -> list[HeaderCell]:
    return [cell for row in table.header for cell in row if cell.rows > 1]


def _caption_slot(cell: HeaderCell, table: Table) -> Slot:
    return Slot(table.offset + cell.column, _CAPTION, span=cell.span, rows=cell.rows)


def _add_run(sheet: SheetPlan, table: Table, run: Run) -> None:
    sheet.add(_slots(table, run.line), run.columns)


@cache
def _slots(table: Table, line: Line) -> list[Slot]:
    slots, offset, ruled, bold = list[Slot](), table.offset, table.ruled, table.stands_out(line)
    for cell in line:
        look = _look(cell.kind)._replace(ruled=ruled, bold=bold)
        slots.append(Slot(offset, look, cell.kind, cell.span))
        offset += cell.span
    return slots


def _look(kind: Kind) -> Look:
    if kind is Kind.DATE:
        return Look("DD\\.MM\\.YYYY", "center", wrap=False)
    if kind is Kind.INTEGER:
        return Look("0", "center", wrap=False)
    if kind in PLACES:
        return Look(("#,##0." + "0" * PLACES[kind]).rstrip("."), "right", wrap=False)
    return Look("@" if kind is Kind.CODE else "General")
