"""A table as HTML rows of known height."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby, islice
from typing import NamedTuple

from ....forms.display import display
from ....forms.document import Document, DocumentError
from ....forms.layout import Cell, HeaderCell, Kind, Line, Table
from ....language import tr
from ...paper import (
    CELL_PADDING,
    Need,
    alignment,
    caption_needs,
    padded_needs,
    placed_cells,
    share_width,
)
from ...typeface import width, wrapped

LINE_HEIGHT = 1.2
ROW_PADDING = 1.5  # In points, above and below.
RULE = 0.5
_PADDING = 2 * CELL_PADDING + 0.15  # In ems: both sides, the rule, and a little to spare.
_WRAPPING_KINDS = (Kind.TEXT, Kind.CODE)
_CAPTION_LINES = 3
# In ems. Text may wrap beyond these widths.
_UNBROKEN_CODE, _UNBROKEN_TEXT, _WIDEST_WISH = 14, 11, 45


class Printed(NamedTuple):
    """One row, with its values as they are displayed."""

    line: Line
    texts: Sequence[str]
    bold: bool
    is_total: bool


class Rows(NamedTuple):
    """HTML that stays on one page, and its height in points."""

    html: str
    height: float
    is_total: bool = False


def printed_rows(document: Document, table: Table) -> list[Printed]:
    return [
        Printed(
            line=run.line,
            texts=[display(value, cell.kind) for value, cell in zip(row, run.line, strict=True)],
            bold=table.stands_out(run.line),
            is_total=run.is_total,
        )
        for run in document.runs(table)
        for row in run.rows
    ]


def column_needs(table: Table, rows: Sequence[Printed]) -> list[Need]:
    """The width that each column needs for its caption and its values."""
    least, wish = caption_needs(table, _CAPTION_LINES)
    for row in rows:
        for start, cell, text in _placed(row):
            length = width(text, row.bold)
            if cell.kind not in _WRAPPING_KINDS:
                for index in range(start, start + cell.span):
                    least[index] = max(least[index], length / cell.span)
            elif cell.span == 1:
                unbroken = _UNBROKEN_CODE if cell.kind is Kind.CODE else _UNBROKEN_TEXT
                least[start] = max(least[start], min(length, unbroken))
                wish[start] = max(wish[start], min(length, _WIDEST_WISH))
    return padded_needs(least, wish, _PADDING)


class TableSetter:
    """Writes a table's HTML for a width in `points` and a font `size`."""

    def __init__(self, table: Table, needs: Sequence[Need], points: float, size: float) -> None:
        self._table, self._size = table, size
        self._ems = share_width(needs, (points - RULE) / size)
        columns = "".join(f'<col style="width:{ems * size:.2f}pt">' for ems in self._ems)
        header = self._header()
        kind = "ruled" if table.ruled else "plain"
        self.opening = Rows(
            html=f'<table class="{kind}">{columns}<thead>{header.html}</thead>',
            height=header.height + RULE,
        )

    def body(self, rows: Sequence[Printed]) -> Iterator[Rows]:
        """The rows of each record, which stay together, and each row of totals."""
        for is_total, group in groupby(rows, key=lambda row: row.is_total):
            lines = map(self._row, group)
            while record := list(islice(lines, 1 if is_total else len(self._table.record))):
                html = "".join(row.html for row in record)
                yield Rows(html=html, height=sum(row.height for row in record), is_total=is_total)

    def _room(self, start: int, span: int) -> float:
        return sum(self._ems[start : start + span]) - _PADDING

    def _height(self, lines: int) -> float:
        return lines * self._size * LINE_HEIGHT + 2 * ROW_PADDING + RULE

    def _row(self, row: Printed) -> Rows:
        cells: list[str] = []
        line_count = 1
        for start, cell, text in _placed(row):
            lines = wrapped(text, self._room(start, cell.span), row.bold)
            if len(lines) > 1 and cell.kind not in _WRAPPING_KINDS:
                raise DocumentError(
                    tr("the figure {text} does not fit its column on an A4 page", text=text)
                )
            line_count = max(line_count, len(lines))
            content = escape("\n".join(lines)) if any(row.texts) else "\xa0"  # Keeps its height.
            span = f" colspan={cell.span}" if cell.span > 1 else ""
            cells.append(f"<td class={alignment(cell.kind)}{span}>{content}")  # Less to parse.
        weight = ' class="bold"' if row.bold else ""
        return Rows(html=f"<tr{weight}>{''.join(cells)}</tr>", height=self._height(line_count))

    def _header(self) -> Rows:
        def lines(cell: HeaderCell) -> list[str]:
            return wrapped(cell.text, self._room(cell.column, cell.span), bold=True)

        header = self._table.header
        heights = [
            self._height(max(len(lines(c)) if c.rows == 1 else 1 for c in r)) for r in header
        ]
        for cell in (cell for row in header for cell in row if cell.rows > 1):
            heights[1] = max(heights[1], self._height(len(lines(cell))) - heights[0])
        html = ""
        for row, height in zip(header, heights, strict=True):
            html += f'<tr style="height:{height:.2f}pt">'
            for cell in row:
                content = escape("\n".join(lines(cell)))
                html += f'<th colspan="{cell.span}" rowspan="{cell.rows}">{content}</th>'
            html += "</tr>"
        return Rows(html=html, height=sum(heights))


def _placed(row: Printed) -> Iterator[tuple[int, Cell, str]]:
    """The first column, the cell and the text of each of a row's cells."""
    for (start, cell), text in zip(placed_cells(row.line), row.texts, strict=True):
        yield start, cell, text
