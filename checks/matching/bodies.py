"""Reading the rows below a table's header: records, subtotals and totals."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import zip_longest
from typing import Any

from ...forms.layout import Kind, Layout, Line, Table
from ..findings import Findings, Rule, Spot
from ..readers.grids import Grid, Row, as_text, cell_at, filled
from ..reading import Cells, Found, Listing, Sum
from .headers import Header
from .wording import likeness, literal, match


class BodyReader:
    def __init__(
        self, grid: Grid, layout: Layout, table: Table, header: Header, findings: Findings
    ) -> None:
        self._grid, self._layout, self._table = grid, layout, table
        self._columns, self._findings = header.columns, findings
        self.end = header.end
        self.listing = Listing(table, grid.spot(header.end, 0))
        self.fields: dict[str, Found] = {}

    def read(self, is_last: bool) -> None:
        """`is_last` says that no table follows, so rows after a gap are still this one's."""
        if len(self._table.record) == 1:
            self._read_plain_records(is_last)
        elif self._table.record:
            self._read_long_records()
        for line in self._table.total:
            self._read_total(line)

    def _read_plain_records(self, is_last: bool) -> None:
        table, grid = self._table, self._grid.rows
        least = max(2, len(table.columns) // 2)
        last = len(grid) - 1
        while (
            is_last
            and last >= self.end
            and len(filled(grid[last])) < least
            and not self._closes(grid[last])
        ):
            last -= 1
        rows: list[int] = []
        group_start = 0
        for index in range(self.end, last + 1):
            row = grid[index]
            is_full = len(row) >= len(table.columns) and row.count("") <= len(row) - len(
                table.columns
            )
            if is_full and not (table.total and self._is(table.total[0], row)):
                rows.append(index)
            elif table.subtotal and self._is(table.subtotal, row):
                self._take_sums(table.subtotal, index, range(group_start, len(rows)))
                group_start = len(rows)
            elif table.total and self._is(table.total[0], row):
                break
            elif len(filled(row)) >= (1 if is_last else least):
                rows.append(index)
            elif filled(row):
                break
            self.end = index + 1
        if table.subtotal and group_start < len(rows):
            self._lacks(table.subtotal, self.end)

        self.listing.count = len(rows)
        body = list(zip_longest(*(grid[index] for index in rows), fillvalue=""))
        for index, cell in enumerate(table.record[0]):
            if cell.field and (column := self._columns.get(index)) is not None:
                values = list(body[column]) if column < len(body) else [""] * len(rows)
                spot = partial(_spot, self._grid.spot, rows, column)
                self.listing.columns[cell.field] = Cells(cell.kind, values, spot)
        self._refuse_uncaptioned(rows)

    def _refuse_uncaptioned(self, rows: list[int]) -> None:
        grid, known = self._grid.rows, set(self._columns.values())
        if any(finding.rule is Rule.CAPTION_EXTRA for finding in self._findings.items):
            return
        for column in set(range(max((len(grid[row]) for row in rows), default=0))) - known:
            if row := next((row for row in rows if filled([cell_at(grid[row], column)])), None):
                found = as_text(grid[row][column])
                self._findings.add(Rule.CAPTION_EXTRA, self._grid.spot(row, column), "", found)

    def _read_long_records(self) -> None:
        record = self._table.record
        found: dict[str, list[tuple[Kind, Found]]] = {}
        while (start := self._next_filled(self.end)) is not None and self._starts_record(start):
            cells: dict[str, tuple[Kind, Found]] = {}
            for number, line in enumerate(record):
                row = self._next_filled(self.end)
                following = record[(number + 1) % len(record)]
                if row is None or self._is_instead(following, line, row):
                    self._lacks(line, self.end)
                    continue
                cells |= {name: (kind, cell) for name, kind, cell in self._cells(line, row)}
                self.end = row + 1
            for name in self._table.fields:
                absent = self._layout.kinds[name], Found(None, self._grid.spot(start, 0))
                found.setdefault(name, []).append(cells.get(name, absent))
            self.listing.count += 1
            self.end = max(self.end, start + 1)
        own = {cell.field for line in record for cell in line}
        for name, each in found.items():
            if kinds := [kind for kind, cell in each if cell.value is not None]:
                spots = [cell.spot for _, cell in each]
                values = [cell.value for _, cell in each]
                self.listing.columns[name] = Cells(
                    kinds[0], values, spots.__getitem__, name not in own
                )

    def _starts_record(self, row: int) -> bool:
        first, second = self._table.record[:2]
        rows = self._grid.rows
        return any(
            self._is(line, cell_at(rows, at))
            for line, at in ((first, row), (second, row), (second, row + 1))
        )

    def _read_total(self, line: Line) -> None:
        row = self._next_filled(self.end)
        lines = self._table.total
        following = lines[lines.index(line) + 1 :][:1]
        if row is None or any(self._is_instead(other, line, row) for other in following):
            self._lacks(line, self.end)
        elif self._is(line, self._grid.rows[row]) or len(filled(self._grid.rows[row])) > 1:
            self._take_sums(line, row, None)
            self.end = row + 1
        else:
            self._lacks(line, self.end)

    def _take_sums(self, line: Line, row: int, rows: range | None) -> None:
        summed = {cell.field for cell in line}
        for name, kind, found in self._cells(line, row):
            if name in summed:
                cell = Cells(kind, [found.value], [found.spot].__getitem__)
                self.listing.sums.append(Sum(name, cell, rows))
            else:
                self.fields[name] = found

    def _cells(self, line: Line, row: int) -> Iterator[tuple[str, Kind, Found]]:
        """The line's fields and blanks. Its wording is checked on the way."""
        start = 0
        for cell in line:
            places = [
                self._columns[i] for i in range(start, start + cell.span) if i in self._columns
            ]
            start += cell.span
            if not places:
                continue
            values: list[Any] = [cell_at(self._grid.rows[row], column) for column in places]
            index = (filled(values) or [0])[0]
            value, spot = values[index], self._grid.spot(row, places[index])
            if cell.field:
                yield cell.field, cell.kind, Found(value, spot)
            elif found := match(cell.text, as_text(value)):
                if not found.exact:
                    self._findings.add(Rule.SPELLING, spot, cell.text, value)
                for name, text in found.values.items():
                    yield name, self._layout.kinds[name], Found(text, spot)
            else:
                self._findings.add(
                    Rule.TEXT if cell.text else Rule.EXTRA_TEXT, spot, cell.text, value
                )

    def _is(self, line: Line, row: Row) -> bool:
        """Whether the row begins with the line's label, perhaps a little reworded."""
        label, columns = _label(line), filled(row[:3]) or filled(row)
        text = row[columns[0]] if columns else None
        if not label or not isinstance(text, str):
            return False
        return bool(match(label, text)) or likeness(literal(label), text) >= 0.6

    def _is_instead(self, other: Line, line: Line, row: int) -> bool:
        cells = self._grid.rows[row]
        text = as_text(cells[filled(cells)[0]])
        return bool(_label(other) and match(_label(other), text)) and not match(_label(line), text)

    def _closes(self, row: Row) -> bool:
        return any(self._is(line, row) for line in (self._table.subtotal, *self._table.total))

    def _next_filled(self, start: int) -> int | None:
        rows = self._grid.rows
        return next((index for index in range(start, len(rows)) if filled(rows[index])), None)

    def _lacks(self, line: Line, row: int) -> None:
        self._findings.add(Rule.TABLE, self._grid.spot(row, 0), _label(line) or "totals", "")


def _label(line: Line) -> str:
    return next((cell.text for cell in line if cell.text), "")


def _spot(spot: Callable[[int, int], Spot], rows: list[int], column: int, index: int) -> Spot:
    return spot(rows[index], column)
