"""Gathering a workbook's filled cells into rows, at a cost that follows their number."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from ...language import tr, tr_constant
from .limits import check_cells, check_filled, check_gaps, check_rows
from .sheet import BrokenCell, Raw

NOT_CALCULATED = BrokenCell(
    tr_constant("a formula that was never calculated; open the file in Excel and save it")
)
MAX_COLUMNS = 16_384  # XFD, the last column of a sheet.


class FilledCells:
    """The cells that hold something. A row ends at its last, and so does the sheet."""

    def __init__(self) -> None:
        self._rows: dict[int, list[Raw]] = {}
        self._filled = self._gaps = 0

    def put(self, row: int, column: int, value: Raw) -> None:
        """Keeps a cell unless it is blank. Rows and columns are counted from zero."""
        if isinstance(value, str) and not value.strip():
            return
        if row < 0 or not 0 <= column < MAX_COLUMNS:
            raise ValueError(tr("a cell lies outside the sheet"))
        cells = self._rows.get(row)
        if cells is None:
            check_rows(row + 1)
            check_filled(self._filled)
            check_cells(self._filled + self._gaps)
            cells = self._rows[row] = []
        self._filled += 1
        gap = column - len(cells)
        if gap < 0:
            cells[column] = value
            return
        if gap:
            self._gaps += gap
            check_gaps(self._gaps, self._filled)
            cells += [""] * gap
        cells.append(value)

    def rows(self) -> list[Sequence[Raw]]:
        check_filled(self._filled)
        rows: list[Sequence[Raw]] = [()] * (max(self._rows, default=-1) + 1)
        for index, cells in self._rows.items():
            rows[index] = cells
        return rows


@lru_cache(maxsize=64)  # A broken formula may fill a whole column.
def error_cell(text: str) -> BrokenCell:
    return BrokenCell(tr_constant("the Excel error {text}; mend the formula", text=text))


def moment_cell(value: date | time | timedelta) -> Raw:
    """A date or a time as a cell: midnight as a date, and a time with no day as text."""
    if isinstance(value, datetime) and value.time() == time():
        return value.date()
    return str(value) if isinstance(value, time | timedelta) else value
