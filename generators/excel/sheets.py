"""Laying a document's texts and tables out on worksheets."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import groupby, zip_longest
from typing import NamedTuple

from ...forms.display import Value
from ...forms.document import Document, Run
from ...forms.layout import PLACES, HeaderCell, Kind, Line, Role, Table, Text, blanks
from ..measures import column_widths, stretched
from .plan import PORTRAIT_WIDTH, Band, Look, SheetPlan, Slot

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
_COLUMN_NUMBER = Look(
    number_format="0", align="center", size=8, ruled=True, shaded=True, wrap=False
)
_GAP_POINTS = 6.0
_SPARE_WIDTH = 20.0  # Of a column that holds a text and no part of the table.
_ROWS_TO_START_BLOCK = 6  # Enough for a gap, the tallest header and the first rows under it.
_LONGEST_NAME = 24  # Excel allows 31 characters, and a further sheet adds its number.


class _HeaderRow(NamedTuple):
    slots: list[Slot]
    columns: list[list[Value]]


def plan_sheets(document: Document, max_rows: int) -> list[SheetPlan]:
    """The document's worksheets.

    A table that outgrows a sheet goes on in the next, under the same title and header.
    """
    blocks = document.blocks
    runs = {block: list(document.runs(block)) for block in blocks if isinstance(block, Table)}
    opening_texts: list[Text] = []
    if runs:
        for block in blocks:
            if isinstance(block, Table):
                break
            opening_texts.append(block)

    planner = _Planner(document, opening_texts, runs, max_rows)
    for block in blocks[len(opening_texts) :]:
        if planner.rows_left < _ROWS_TO_START_BLOCK:
            planner.start_sheet()
        if isinstance(block, Text):
            _add_text(planner.sheet, block, document)
        else:
            planner.add_table(block, runs[block])
    return planner.sheets


class _Planner:
    """Fills a document's sheets. Each starts with the texts that come before the first table."""

    def __init__(
        self,
        document: Document,
        opening_texts: Sequence[Text],
        runs: Mapping[Table, Sequence[Run]],
        max_rows: int,
    ) -> None:
        self._document = document
        self._opening_texts = opening_texts
        self._max_rows = max_rows
        self._widths = _sheet_widths(runs)
        if document.layout.is_placed:
            self._widths += [_SPARE_WIDTH] * (_columns_taken(opening_texts) - len(self._widths))
        self._listings = [table for table in runs if table.record and table.header]
        self.sheets: list[SheetPlan] = []
        self.start_sheet()

    @property
    def rows_left(self) -> int:
        return self._max_rows - self.sheet.next_row

    def start_sheet(self) -> None:
        name = f"Форма {self._document.layout.form}"[:_LONGEST_NAME]
        if self.sheets:
            name += f" ({len(self.sheets) + 1})"
        self.sheet = SheetPlan(name=name, widths=self._widths)
        self.sheets.append(self.sheet)
        if self._document.layout.is_placed:
            _add_placed_texts(self.sheet, self._opening_texts, self._document)
        else:
            for text in self._opening_texts:
                _add_text(self.sheet, text, self._document)
        self.sheet.frozen_rows = self.sheet.next_row

    def add_table(self, table: Table, runs: Sequence[Run]) -> None:
        self._start_table(table)
        lines = {id(run.line): run.line for run in runs}  # A line is slow to hash.
        slots_of = {key: _slots(table, line) for key, line in lines.items()}
        for run in runs:
            slots, columns = slots_of[id(run.line)], run.columns
            while len(columns[0]) > (room := self.rows_left):
                if room:
                    self.sheet.add(slots, [column[:room] for column in columns])
                columns = [column[room:] for column in columns]
                self.start_sheet()
                self._start_table(table)
            self.sheet.add(slots, columns)

    def _start_table(self, table: Table) -> None:
        sheet = self.sheet
        if table.at:
            _skip_to(sheet, table.at.row)
        else:
            _add_gap(sheet)
        top = sheet.next_row
        _add_header(sheet, table)
        if self._listings == [table]:  # With two listings a fixed header would mislabel one.
            sheet.frozen_rows = sheet.next_row
            sheet.repeated_rows = range(top, sheet.next_row)


def _sheet_widths(runs: Mapping[Table, Sequence[Run]]) -> list[float]:
    """For each column, the most that any table needs; together at least a portrait page."""
    by_table = [[0.0] * table.offset + column_widths(table, own) for table, own in runs.items()]
    widths = [max(needs) for needs in zip_longest(*by_table, fillvalue=0.0)]
    return stretched(widths or [1.0], PORTRAIT_WIDTH)


def _add_gap(sheet: SheetPlan) -> None:
    sheet.heights[sheet.next_row] = _GAP_POINTS
    sheet.next_row += 1


def _add_text(sheet: SheetPlan, text: Text, document: Document) -> None:
    """Appends a text as one cell, merged across the sheet."""
    slots = _text_slots(text.role, len(sheet.widths))
    look = slots[0].look
    if sheet.bands:
        above = sheet.bands[-1].slots[0]
        follows_table = above.span < len(sheet.widths)
        starts_heading = look.bold and above.look != look
        if follows_table or starts_heading:
            _add_gap(sheet)
    row = sheet.next_row
    sheet.add(slots, [[document.text(text.template)]])
    if row not in sheet.heights:
        sheet.heights[row] = sheet.height_of("", slots[0])


@cache
def _text_slots(role: Role, span: int) -> list[Slot]:
    return [Slot(column=0, look=_TEXT_LOOKS[role], span=span)]


def _skip_to(sheet: SheetPlan, row: int) -> None:
    while sheet.next_row < row:
        _add_gap(sheet)


def _columns_taken(texts: Sequence[Text]) -> int:
    return max(((text.value_column or text.at.column) + 1 for text in texts if text.at), default=0)


def _add_placed_texts(sheet: SheetPlan, texts: Sequence[Text], document: Document) -> None:
    """Puts each text into its own cell, which is merged up to the next text of its row."""
    placed = [(text.at, text) for text in texts if text.at]
    for row, in_row in groupby(placed, key=lambda pair: pair[0].row):
        cells: list[tuple[Slot, Value]] = []
        for at, text in in_row:
            slot = Slot(column=at.column, look=_TEXT_LOOKS[text.role])
            if text.value_column is None:
                cells.append((slot, document.text(text.template)))
                continue
            (name,) = blanks(text.template)
            kind = document.layout.kinds[name]
            look = _value_look(kind)._replace(align="left")
            cells.append((slot._replace(look=Look()), text.label))
            cells.append(
                (Slot(column=text.value_column, look=look, kind=kind), document.fields[name])
            )
        ends = [*(slot.column for slot, _ in cells[1:]), len(sheet.widths)]
        slots = [
            slot._replace(span=end - slot.column)
            for (slot, _), end in zip(cells, ends, strict=True)
        ]
        _skip_to(sheet, row)
        sheet.add(slots, [[value] for _, value in cells])


def _add_header(sheet: SheetPlan, table: Table) -> None:
    top, header = sheet.next_row, _header_alone(table, tuple(sheet.widths))
    sheet.bands += [Band(top + row, slots, columns) for row, slots, columns in header.bands]
    sheet.heights |= {top + row: points for row, points in header.heights.items()}
    sheet.next_row += header.next_row


@lru_cache(maxsize=512)
def _header_alone(table: Table, widths: tuple[float, ...]) -> SheetPlan:
    """A sheet with only the table's header. Many documents of a form have the same widths."""
    sheet = SheetPlan(name="", widths=widths)
    for row in _header_rows(table):
        sheet.add(row.slots, row.columns)
    for cell in _two_row_cells(table):
        lacking = sheet.height_of(cell.text, _caption_slot(cell, table)) - sheet.heights[0]
        sheet.heights[1] = max(sheet.heights[1], lacking)
    return sheet


@lru_cache(maxsize=512)
def _header_rows(table: Table) -> list[_HeaderRow]:
    """One or two rows of captions, and a row of column numbers if the table has one."""
    rows: list[_HeaderRow] = []
    caption_rows = table.header[:-1] if table.numbered else table.header
    for index, own_cells in enumerate(caption_rows):
        cells = list(own_cells)
        if index > 0:
            cells += [cell._replace(text="", rows=0) for cell in _two_row_cells(table)]
        cells.sort(key=lambda cell: cell.column)
        slots = [_caption_slot(cell, table) for cell in cells]
        rows.append(_HeaderRow(slots=slots, columns=[[cell.text or None] for cell in cells]))
    if table.numbered:
        indexes = range(len(table.columns))
        slots = [
            Slot(column=table.offset + index, look=_COLUMN_NUMBER, kind=Kind.INTEGER)
            for index in indexes
        ]
        rows.append(_HeaderRow(slots=slots, columns=[[index + 1] for index in indexes]))
    return rows


def _two_row_cells(table: Table) -> list[HeaderCell]:
    return [cell for row in table.header for cell in row if cell.rows > 1]


def _caption_slot(cell: HeaderCell, table: Table) -> Slot:
    return Slot(column=table.offset + cell.column, look=_CAPTION, span=cell.span, rows=cell.rows)


@cache
def _slots(table: Table, line: Line) -> list[Slot]:
    slots: list[Slot] = []
    column = table.offset
    for cell in line:
        look = _value_look(cell.kind)._replace(ruled=table.ruled, bold=table.stands_out(line))
        slots.append(Slot(column=column, look=look, kind=cell.kind, span=cell.span))
        column += cell.span
    return slots


def _value_look(kind: Kind) -> Look:
    if kind is Kind.DATE:
        return Look(number_format="DD\\.MM\\.YYYY", align="center", wrap=False)
    if kind is Kind.INTEGER:
        return Look(number_format="0", align="center", wrap=False)
    if kind in PLACES:
        decimals = "." + "0" * PLACES[kind] if PLACES[kind] else ""
        return Look(number_format=f"#,##0{decimals}", align="right", wrap=False)
    return Look(number_format="@" if kind is Kind.CODE else "General")
