"""A received file as rows of cells, and the reading of a spreadsheet into them."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ...inputs.files.limits import UnreadableError
from ...inputs.files.sheet import column_letter
from ...inputs.files.workbooks import ZIP_MARK
from ..findings import Spot
from ..reading import RawCell, Value
from .guards import check_xls, check_xlsx

Row: TypeAlias = Sequence[RawCell]


@dataclass(frozen=True)
class Grid:
    """A spreadsheet or a Word file as rows of cells. An empty cell is an empty string."""

    rows: Sequence[Row]
    spot: Callable[[int, int], Spot]
    """Gives the place in the file of a row and a column."""
    typed: bool
    """Whether the format has number and date cells."""
    other_sheets: Sequence[str] = ()
    """The names of the sheets that hold something but do not continue the first."""


class _Sheet(NamedTuple):
    name: str
    rows: Sequence[Row]


class _SheetPart(NamedTuple):
    """Where a sheet's rows stand in the grid."""

    name: str
    first_row: int
    skipped_rows: int
    """The sheet's repeated heading, which the grid leaves out."""


def spreadsheet_grid(data: bytes) -> Grid:
    """The rows of a workbook's first sheet, and of further sheets that repeat its heading."""
    sheets = [sheet for sheet in _sheets(data) if _has_content(sheet.rows)]
    if not sheets:
        raise UnreadableError("is a workbook with nothing in it")
    first, *further = sheets
    rows = list(first.rows)
    parts = [_SheetPart(name=first.name, first_row=0, skipped_rows=0)]
    other_sheets: list[str] = []
    for sheet in further:
        repeated = _first_differing_row(first, sheet)
        if _has_content(sheet.rows[:repeated]):
            parts.append(_SheetPart(name=sheet.name, first_row=len(rows), skipped_rows=repeated))
            rows += sheet.rows[repeated:]
        else:
            other_sheets.append(sheet.name)

    def spot(row: int, column: int) -> Spot:
        part = next(part for part in reversed(parts) if part.first_row <= row)
        number = row - part.first_row + part.skipped_rows + 1
        return Spot(sheet=part.name, cell=f"{column_letter(column)}{number}")

    return Grid(rows=rows, spot=spot, typed=True, other_sheets=other_sheets)


def _has_content(rows: Sequence[Row]) -> bool:
    return any(map(any, rows))


def _first_differing_row(one: _Sheet, other: _Sheet) -> int:
    """The index of the first row in which two sheets differ, or 0 if there is none."""
    for index, (row, other_row) in enumerate(zip(one.rows, other.rows, strict=False)):
        if row != other_row:
            return index
    return 0


def _sheets(data: bytes) -> list[_Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        if data.startswith(ZIP_MARK):
            check_xlsx(data)
        else:
            check_xls(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            _Sheet(name=name, rows=book.get_sheet_by_index(index).to_python(skip_empty_area=False))
            for index, name in enumerate(book.sheet_names)
        ]
    except (UnreadableError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the reader is no ordinary exception.
        raise UnreadableError(f"is a cut-off or damaged workbook ({error})") from None


def filled(row: Row) -> list[int]:
    """The indexes of the cells that are not blank."""
    return [i for i, cell in enumerate(row) if not isinstance(cell, str) or cell.strip()]


def as_text(cell: Value) -> str:
    """A cell as text. A number has the 15 digits that a spreadsheet shows."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def cell_at(row: Row, column: int) -> RawCell:
    """A row's cell, which is empty past the end of the row."""
    return row[column] if column < len(row) else ""


def row_at(grid: Grid, index: int) -> Row:
    """A grid's row, which is empty past the end of the grid."""
    return grid.rows[index] if index < len(grid.rows) else ()
