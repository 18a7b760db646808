"""Reading the rows below a table's header: records, subtotals and totals."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from ...forms.layout import Cell, Kind, Layout, Line, Table
from ...language import tr
from ..findings import Findings, Rule, Spot
from ..phrases import prescribed
from ..readers.grids import Grid, Row, as_text, cell_at, filled, next_filled, quoted, row_at
from ..reading import Cells, Found, Listing, Sum, Value, one_cell
from .headers import Header
from .wording import likeness, literal, match

_LIKENESS_OF_REWORDED = 0.6


class _FieldCell(NamedTuple):
    """What one cell, or one blank in its wording, holds."""

    field: str
    kind: Kind
    value: Value
    spot: Spot


class BodyReader:
    """Reads one table's body into `listing` and `fields`. `end` is the first row not yet read."""

    def __init__(
        self, grid: Grid, layout: Layout, table: Table, header: Header, findings: Findings
    ) -> None:
        self._grid, self._layout, self._table = grid, layout, table
        self._columns, self._findings = header.columns, findings
        self._columns_by_line: dict[Line, list[tuple[Cell, list[int]]]] = {}
        self.end = header.end
        self.listing = Listing(table, grid.spot(header.end, 0))
        self.fields: dict[str, Found] = {}

    def read(self, is_last: bool) -> None:
        """Reads the records and then the totals. `is_last` says that no other table follows."""
        if len(self._table.record) == 1:
            self._read_one_line_records(is_last)
        elif self._table.record:
            self._read_multiline_records()
        for line in self._table.total:
            self._read_total(line)

    def _read_one_line_records(self, is_last: bool) -> None:
        rows = self._find_record_rows(is_last)
        self.listing.count = len(rows)
        body = list(zip_longest(*map(self._grid.rows.__getitem__, rows), fillvalue=""))
        places = array("I", rows)
        for index, cell in enumerate(self._table.record[0]):
            if cell.field and (column := self._columns.get(index)) is not None:
                self.listing.columns[cell.field] = Cells(
                    kind=cell.kind,
                    values=list(body[column]) if column < len(body) else [""] * len(rows),
                    spot=partial(_record_spot, self._grid.spot, places, column),
                )
        self._report_uncaptioned_columns(rows, width=len(body))

    def _find_record_rows(self, is_last: bool) -> list[int]:
        """The grid's rows that hold records. Subtotals among them are read on the way."""
        table, grid_rows = self._table, self._grid.rows
        width = len(table.columns)
        half_width = max(2, width // 2)
        # A sparse row ends a table that another follows. In the last it is a damaged record.
        fewest_cells = 1 if is_last else half_width
        stop = self._start_of_closing_text(half_width) if is_last else len(grid_rows)
        records: list[int] = []
        group_start = 0
        for index in range(self.end, stop):
            row = grid_rows[index]
            # Hot path: most records are full and begin with a number, which is no label.
            is_full = len(row) - (0 if all(row) else row.count("")) >= width  # `all` is quicker.
            if is_full and row and type(row[0]) is float:
                records.append(index)
                self.end = index + 1
                continue
            if is_full and not (table.total and _has_label(row, table.total[0])):
                records.append(index)
            elif table.subtotal and _has_label(row, table.subtotal):
                self._read_sums(table.subtotal, index, range(group_start, len(records)))
                group_start = len(records)
            elif table.total and _has_label(row, table.total[0]):
                break
            elif len(filled(row)) >= fewest_cells:
                records.append(index)
            elif filled(row):
                break
            self.end = index + 1
        if table.subtotal and group_start < len(records):
            self._report_missing(table.subtotal)
        return records

    def _start_of_closing_text(self, fewest_cells: int) -> int:
        """The row after the last one that is a line of totals or has so many cells filled."""
        lines_of_sums = (self._table.subtotal, *self._table.total)
        start = len(self._grid.rows)
        while start > self.end:
            row = self._grid.rows[start - 1]
            if len(filled(row)) >= fewest_cells:
                break
            if any(_has_label(row, line) for line in lines_of_sums):
                break
            start -= 1
        return start

    def _report_uncaptioned_columns(self, rows: list[int], width: int) -> None:
        """Reports the first value in each column with no caption, unless an extra one is known."""
        if any(finding.rule is Rule.CAPTION_EXTRA for finding in self._findings.items):
            return
        grid_rows = self._grid.rows
        for column in set(range(width)) - set(self._columns.values()):
            if row := next(
                (row for row in rows if filled([cell_at(grid_rows[row], column)])), None
            ):
                found = quoted(grid_rows[row][column])
                self._findings.add(Rule.CAPTION_EXTRA, self._grid.spot(row, column), "", found)

    def _read_multiline_records(self) -> None:
        by_field: dict[str, list[_FieldCell]] = {}
        while (start := self._next_filled_row()) is not None and self._starts_record(start):
            record = self._read_multiline_record()
            for name in self._table.fields:
                absent = _FieldCell(
                    field=name,
                    kind=self._layout.kinds[name],
                    value=None,
                    spot=self._grid.spot(start, 0),
                )
                by_field.setdefault(name, []).append(record.get(name, absent))
            self.listing.count += 1
            self.end = max(self.end, start + 1)

        with_own_cell = {cell.field for line in self._table.record for cell in line}
        for name, cells in by_field.items():
            if present := [cell for cell in cells if cell.value is not None]:
                spots = [cell.spot for cell in cells]
                self.listing.columns[name] = Cells(
                    kind=present[0].kind,
                    values=[cell.value for cell in cells],
                    spot=spots.__getitem__,
                    within_text=name not in with_own_cell,
                )

    def _read_multiline_record(self) -> dict[str, _FieldCell]:
        lines = self._table.record
        record: dict[str, _FieldCell] = {}
        for number, line in enumerate(lines):
            row = self._next_filled_row()
            following = lines[(number + 1) % len(lines)]
            if row is None or _is_skipped(line, following, self._grid.rows[row]):
                self._report_missing(line)
                continue
            record |= {cell.field: cell for cell in self._read_line(line, row)}
            self.end = row + 1
        return record

    def _starts_record(self, index: int) -> bool:
        """Whether a record begins at this row, even if its first line is missing or damaged."""
        first, second = self._table.record[:2]
        row = row_at(self._grid, index)
        next_row = row_at(self._grid, next_filled(self._grid, index + 1))
        return _has_label(row, first) or _has_label(row, second) or _has_label(next_row, second)

    def _read_total(self, line: Line) -> None:
        index = self._next_filled_row()
        if index is not None and self._is_total(line, self._grid.rows[index]):
            self._read_sums(line, index, summed_rows=None)
            self.end = index + 1
        else:
            self._report_missing(line)

    def _is_total(self, line: Line, row: Row) -> bool:
        """Whether the row is this line of totals, even if its label is damaged."""
        lines = self._table.total
        later = lines[lines.index(line) + 1 :]
        if later and _is_skipped(line, later[0], row):
            return False
        return _has_label(row, line) or len(filled(row)) > 1

    def _read_sums(self, line: Line, row: int, summed_rows: range | None) -> None:
        summed_fields = {cell.field for cell in line}
        for field, kind, value, spot in self._read_line(line, row):
            if field in summed_fields:
                self.listing.sums.append(Sum(field, one_cell(kind, value, spot), summed_rows))
            else:
                self.fields[field] = Found(value=as_text(value), spot=spot)

    def _read_line(self, line: Line, row: int) -> Iterator[_FieldCell]:
        """Yields what the row holds in the line's fields and blanks. Reports changed wording."""
        cells = self._grid.rows[row]
        for cell, columns in self._columns_under(line):
            column = columns[0]
            if len(columns) > 1:
                spanned = [cell_at(cells, each) for each in columns]
                column = columns[min(filled(spanned), default=0)]
            value, spot = cell_at(cells, column), self._grid.spot(row, column)
            if cell.field:
                yield _FieldCell(cell.field, cell.kind, value, spot)
            elif matched := match(cell.text, as_text(value)):
                if not matched.exact:
                    self._findings.add(Rule.SPELLING, spot, prescribed(cell.text), value)
                for name, text in matched.values.items():
                    yield _FieldCell(
                        field=name, kind=self._layout.kinds[name], value=text, spot=spot
                    )
            else:
                rule = Rule.TEXT if cell.text else Rule.EXTRA_TEXT
                self._findings.add(rule, spot, prescribed(cell.text), value)

    def _columns_under(self, line: Line) -> list[tuple[Cell, list[int]]]:
        """Each of the line's cells with the grid's columns that it spans, if there are any."""
        if line not in self._columns_by_line:
            found: list[tuple[Cell, list[int]]] = []
            start = 0
            for cell in line:
                spanned = range(start, start + cell.span)
                start += cell.span
                if columns := [self._columns[index] for index in spanned if index in self._columns]:
                    found.append((cell, columns))
            self._columns_by_line[line] = found
        return self._columns_by_line[line]

    def _next_filled_row(self) -> int | None:
        rows = self._grid.rows
        return next((index for index in range(self.end, len(rows)) if filled(rows[index])), None)

    def _report_missing(self, line: Line) -> None:
        expected = prescribed(_label(line)) or tr("totals", sense="expected")
        self._findings.add(Rule.TABLE, self._grid.spot(self.end, 0), expected, "")


def _label(line: Line) -> str:
    """A line's first wording, such as «Итого»."""
    return next((cell.text for cell in line if cell.text), "")


def _has_label(row: Row, line: Line) -> bool:
    """Whether the row begins with the line's label, perhaps a little reworded."""
    label = _label(line)
    columns = filled(row[:3]) or filled(row)  # Hot path: the first cells nearly always tell.
    text = row[columns[0]] if columns else None
    if not label or not isinstance(text, str):
        return False
    return bool(match(label, text)) or likeness(literal(label), text) >= _LIKENESS_OF_REWORDED


def _is_skipped(line: Line, following: Line, row: Row) -> bool:
    """Whether a line is left out: the row where it is due has the label of the following one."""
    text = as_text(row[filled(row)[0]])
    is_following = bool(_label(following) and match(_label(following), text))
    return is_following and not match(_label(line), text)


def _record_spot(
    spot: Callable[[int, int], Spot], rows: Sequence[int], column: int, index: int
) -> Spot:
    return spot(rows[index], column)
