"""A table's header, rows and rules as operators, each of known height."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain, groupby, islice, repeat
from math import fsum
from operator import attrgetter
from typing import NamedTuple

from ...forms.document import Document, Run
from ...forms.layout import TEXT_KINDS, HeaderCell, Kind, Line, Table
from ..paper import (
    CELL_PADDING,
    Need,
    Page,
    alignment,
    caption_needs,
    padded_needs,
    placed_cells,
    share_width,
)
from ..typeface import wrapped
from .columns import PrintedColumn
from .text import LINE_HEIGHT, Box, Font

ROW_PADDING = 1.5  # In points, above and below.
RULE = 0.5
_PADDING = 2 * CELL_PADDING + 0.15  # In ems: both sides, the rule, and a little to spare.
_CAPTION_LINES = 3
# In ems. Text may wrap beyond these widths.
_UNBROKEN_CODE, _UNBROKEN_TEXT, _WIDEST_WISH = 14, 11, 45
_HEADER_GREY, _FAINT_RULE_GREY = 0.95, 0.87


class Row(NamedTuple):
    height: float
    text: str
    """Its operators, with heights counted from the row's middle."""
    edges: tuple[str, ...]
    """Where its upright rules stand."""


class _PrintedLine(NamedTuple):
    """All the rows that one line of the layout gives."""

    line: Line
    columns: list[PrintedColumn]
    row_count: int
    bold: bool


class PrintedTable:
    """A table's values as they are displayed, and the width that each column needs."""

    def __init__(self, document: Document, table: Table) -> None:
        self.table = table
        self.runs = list(document.runs(table))
        by_line: defaultdict[int, list[Run]] = defaultdict(list)
        for run in self.runs:
            by_line[id(run.line)].append(run)
        self.lines = [self._printed(runs) for runs in by_line.values()]
        self.needs = self._needs()

    def _printed(self, runs: Sequence[Run]) -> _PrintedLine:
        line, values = runs[0].line, runs[0].columns
        if len(runs) > 1:
            pieces_by_column = zip(*(run.columns for run in runs), strict=True)
            values = [list(chain.from_iterable(pieces)) for pieces in pieces_by_column]
        bold = self.table.stands_out(line)
        columns = [
            PrintedColumn(column, cell.kind, bold)
            for cell, column in zip(line, values, strict=True)
        ]
        return _PrintedLine(line=line, columns=columns, row_count=len(values[0]), bold=bold)

    def _needs(self) -> list[Need]:
        least, wish = map(list, _caption_needs(self.table))
        for printed in self.lines:
            for (start, cell), column in zip(
                placed_cells(printed.line), printed.columns, strict=True
            ):
                if cell.kind not in TEXT_KINDS:
                    for index in range(start, start + cell.span):
                        least[index] = max(least[index], column.widest / cell.span)
                elif cell.span == 1:
                    unbroken = _UNBROKEN_CODE if cell.kind is Kind.CODE else _UNBROKEN_TEXT
                    least[start] = max(least[start], min(column.widest, unbroken))
                    wish[start] = max(wish[start], min(column.widest, _WIDEST_WISH))
        return padded_needs(least, wish, _PADDING)


@lru_cache(maxsize=2**9)
def _caption_needs(table: Table) -> tuple[list[float], list[float]]:
    return caption_needs(table, _CAPTION_LINES)


class TablePainter:
    """Paints a table across a page's text, in a font of that `size`."""

    def __init__(self, printed: PrintedTable, page: Page, size: float) -> None:
        self._printed, self._size = printed, size
        self._ems = share_width(printed.needs, (page.text_width - RULE) / size)
        points = (ems * size for ems in self._ems)
        self._edges = list(accumulate(points, initial=page.left + RULE / 2))
        self.header_height, self._header = self._painted_header()

    def records(self) -> Iterator[tuple[tuple[Row, ...], bool]]:
        """The rows of each record, and each row of totals, with whether it is such a row."""
        rows_of = {id(printed.line): self._rows(printed) for printed in self._printed.lines}
        for is_total, runs in groupby(self._printed.runs, key=attrgetter("is_total")):
            rows = chain.from_iterable(islice(rows_of[id(run.line)], run.height) for run in runs)
            together = 1 if is_total else len(self._printed.table.record)
            yield from zip(zip(*[rows] * together, strict=True), repeat(is_total))

    def paint(self, rows: Sequence[Row], top: float) -> str:
        """The operators for the header and these rows, from height `top` down."""
        top -= RULE / 2
        operators = [f"q 1 0 0 1 0 {top:.2f} cm\n{self._header}Q\n"]
        left, right = f"{self._edges[0]:.2f}", f"{self._edges[-1]:.2f}"
        is_ruled, y = self._printed.table.ruled, top - self.header_height
        rules = [f"{left} {y:.2f} m {right} {y:.2f} l\n"] if is_ruled and rows else []
        for edges, alike in groupby(rows, key=attrgetter("edges")):
            start = f"{y:.2f}"
            for height, text, _ in alike:
                operators.append(f"q 1 0 0 1 0 {y - height / 2:.2f} cm BT{text}ET Q\n")
                y -= height
                end = f"{y:.2f}"
                rules.append(f"{left} {end} m {right} {end} l\n")
            if is_ruled:
                rules += [f"{x} {start} m {x} {y:.2f} l\n" for x in edges]
        if rules:
            grey = 0 if is_ruled else _FAINT_RULE_GREY
            operators += [f"q {RULE} w 2 J {grey} G\n", *rules, "S Q\n"]
        return "".join(operators)

    def _room(self, start: int, span: int) -> float:
        return fsum(self._ems[start : start + span]) - _PADDING

    def _box(self, start: int, span: int, align: str, font: Font) -> Box:
        inset = RULE / 2 + CELL_PADDING * self._size
        left, right = self._edges[start] + inset, self._edges[start + span] - inset
        return Box(left=left, width=right - left, align=align, font=font)

    def _height(self, lines: int) -> float:
        return lines * self._size * LINE_HEIGHT + 2 * ROW_PADDING + RULE

    def _rows(self, printed: _PrintedLine) -> Iterator[Row]:
        font, cells = Font(self._size, printed.bold), list(placed_cells(printed.line))
        painted = [
            column.paint(
                self._box(start, cell.span, alignment(cell.kind), font),
                self._room(start, cell.span),
            )
            for (start, cell), column in zip(cells, printed.columns, strict=True)
        ]
        heights: Iterator[float] = repeat(self._height(1))
        if counts := [each.line_counts for each in painted if each.line_counts]:
            heights = map(self._height, map(max, repeat(1), *counts))
        selections = repeat(font.selection, printed.row_count)
        texts = map("".join, zip(selections, *(each.operators for each in painted), strict=True))
        edges = (*(self._edges[start] for start, _ in cells), self._edges[-1])
        return map(Row, heights, texts, repeat(tuple(f"{x:.2f}" for x in edges)))

    def _painted_header(self) -> tuple[float, str]:
        """Its height, and its operators with heights counted from its top."""
        header, font = self._printed.table.header, Font(self._size, bold=True)
        if not header:
            return 0.0, ""
        lines = {
            cell: wrapped(cell.text, self._room(cell.column, cell.span), bold=True)
            for cell in chain.from_iterable(header)
        }
        depths = list(accumulate(self._header_heights(lines), initial=0.0))
        frames: list[str] = []
        texts: list[str] = []
        for index, row in enumerate(header):
            for cell in row:
                top, bottom = -depths[index], -depths[index + cell.rows]
                left, right = self._edges[cell.column], self._edges[cell.column + cell.span]
                frames.append(f"{left:.2f} {bottom:.2f} {right - left:.2f} {top - bottom:.2f} re\n")
                box = self._box(cell.column, cell.span, "center", font)
                texts.append(box.show(lines[cell], (top + bottom) / 2))
        return depths[-1], (
            f"{RULE} w 0 G {_HEADER_GREY} g\n{''.join(frames)}B 0 g\n"
            f"BT{font.selection}{''.join(texts)}ET\n"
        )

    def _header_heights(self, lines: dict[HeaderCell, list[str]]) -> list[float]:
        heights = [
            self._height(max(len(lines[cell]) if cell.rows == 1 else 1 for cell in row))
            for row in self._printed.table.header
        ]
        for cell in lines:
            if cell.rows > 1:  # The second row grows, if the two are too low for it.
                heights[1] = max(heights[1], self._height(len(lines[cell])) - heights[0])
        return heights
