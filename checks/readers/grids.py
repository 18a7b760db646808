"""A received file as rows of cells, and the reading of a spreadsheet into them."""

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, partial
from typing import NamedTuple, TypeAlias

from ...inputs.files.limits import UnreadableError
from ...inputs.files.sheet import column_letter, shown_cell
from ...inputs.files.workbooks import OLE_MARK, ZIP_MARK, read_workbook
from ...language import Text, text_of, tr
from ..findings import Spot
from ..phrases import detail_of
from ..reading import RawCell, Value
from .careful import Unusable, kept_values, unstyled_looks
from .gaps import Kept, kept_lines, line_at
from .guards import check_xls
from .looks import Looks
from .xls_looks import scan_xls
from .xlsx_looks import scan_xlsx

Row: TypeAlias = Sequence[RawCell]


class Sheet(NamedTuple):
    """A sheet's values, in the rows and columns that are kept, and its looks."""

    name: str
    rows: Sequence[Row]
    kept: Kept
    looks: Looks

    def spot(self, row: int, column: int) -> Spot:
        return _sheet_spot(self.name, self.kept, row, column)

    def unusable_cells(self) -> Iterator[tuple[Spot, str]]:
        """Yields the place and the cause of each Excel error and uncalculated formula."""
        if self.looks.needs_careful_reading:
            for row, cells in enumerate(self.rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, Unusable):
                        yield self.spot(row, column), cell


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
    sheets: Sequence[Sheet] = ()
    """Every sheet that holds something."""


class _SheetPart(NamedTuple):
    """Where a sheet's rows stand in the grid. It holds no cells, as it outlives the grid."""

    name: str
    kept: Kept
    first_row: int
    skipped_rows: int
    """The sheet's repeated heading, which the grid leaves out."""


def spreadsheet_grid(data: bytes) -> Grid:
    """The rows of a workbook's first sheet, and of further sheets that repeat its heading."""
    sheets = [sheet for sheet in _sheets(data) if _has_content(sheet.rows)]
    if not sheets:
        raise UnreadableError(tr("is a workbook with nothing in it"))
    first, *further = sorted(sheets, key=lambda sheet: sheet.looks.is_hidden)
    rows = list(first.rows)
    parts = [_SheetPart(first.name, first.kept, first_row=0, skipped_rows=0)]
    other_sheets: list[str] = []
    for sheet in further:
        repeated = _first_differing_row(first, sheet)
        if _has_content(sheet.rows[:repeated]):
            part = _SheetPart(sheet.name, sheet.kept, first_row=len(rows), skipped_rows=repeated)
            parts.append(part)
            rows += sheet.rows[repeated:]
        elif not sheet.looks.is_hidden:
            other_sheets.append(sheet.name)
    spot = partial(_grid_spot, parts)
    return Grid(rows=rows, spot=spot, typed=True, other_sheets=other_sheets, sheets=sheets)


def _grid_spot(parts: Sequence[_SheetPart], row: int, column: int) -> Spot:
    part = parts[-1]
    if part.first_row > row:
        part = next(part for part in reversed(parts) if part.first_row <= row)
    return _sheet_spot(part.name, part.kept, row - part.first_row + part.skipped_rows, column)


def _sheet_spot(name: str, kept: Kept, row: int, column: int) -> Spot:
    if kept.has_gaps:
        row, column = line_at(kept.rows, row), line_at(kept.columns, column)
    return _cell_spot(name, row, column)


@lru_cache(maxsize=2**13)  # The files of a set have their wording and totals in the same cells.
def _cell_spot(name: str, row: int, column: int) -> Spot:
    return Spot(name, f"{column_letter(column)}{row + 1}")


def _has_content(rows: Sequence[Row]) -> bool:
    return any(map(any, rows))


def _first_differing_row(one: Sheet, other: Sheet) -> int:
    """The index of the first row in which two sheets differ, or 0 if there is none."""
    for index, (row, other_row) in enumerate(zip(one.rows, other.rows, strict=False)):
        if row != other_row:
            return index
    return 0


def _sheets(data: bytes) -> list[Sheet]:
    try:
        if data.startswith(ZIP_MARK):
            return _styled_sheets(data, *scan_xlsx(data))
        if data.startswith(OLE_MARK) and (stream := check_xls(data)):
            return _styled_sheets(data, *scan_xls(data, stream))
        return _unstyled_sheets(data)
    except (UnreadableError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the reader is no ordinary exception.
        cause = tr("is a cut-off or damaged workbook{detail}", detail=detail_of(error))
        raise UnreadableError(cause) from None


def _styled_sheets(data: bytes, closed_up: bytes, scanned: list[tuple[Looks, Kept]]) -> list[Sheet]:
    """The sheets of an xlsx or an xls. `closed_up` is the file with its gaps closed."""
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(closed_up))
    is_plain = not any(looks.needs_careful_reading for looks, _ in scanned)
    careful = {} if is_plain else {each.place.sheet: each for each in read_workbook(data, file="")}
    sheets: list[Sheet] = []
    for index, (looks, kept) in enumerate(scanned):
        if not looks.blocks:
            continue
        name = book.sheet_names[index]
        if looks.needs_careful_reading:
            rows = kept_values(careful[name], kept)
        else:
            rows = book.get_sheet_by_index(index).to_python(skip_empty_area=False)
        sheets.append(Sheet(name=name, rows=rows, kept=kept, looks=looks))
    return sheets


def _unstyled_sheets(data: bytes) -> list[Sheet]:
    """The sheets of Excel 95, XML Spreadsheet 2003 or a web page."""
    sheets: list[Sheet] = []
    for each in read_workbook(data, file=""):
        looks = unstyled_looks(each)
        kept = kept_lines(looks)
        rows = kept_values(each, kept)
        sheets.append(Sheet(name=each.place.sheet or "", rows=rows, kept=kept, looks=looks))
    return sheets


def filled(row: Row) -> list[int]:
    """The indexes of the cells that are not blank."""
    return [
        i
        for i, cell in enumerate(row)
        if cell != "" and (not isinstance(cell, str) or cell.strip())
    ]


def as_text(cell: Value) -> str:
    """A cell as text. A number has the 15 digits that a spreadsheet shows."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def quoted(cell: Value) -> str:
    """A cell as a finding quotes it. In Russian it is written as a Russian Excel writes it."""
    text = as_text(cell)
    if isinstance(cell, bool):
        return text_of(shown_cell(cell))
    if isinstance(cell, float):
        return Text(text, text.replace(".", ","))
    return text_of(cell) if isinstance(cell, date) else text


def cell_at(row: Row, column: int) -> RawCell:
    """A row's cell, which is empty past the end of the row."""
    return row[column] if column < len(row) else ""


def next_filled(grid: Grid, start: int) -> int:
    """The first row from `start` on that is not blank, or `start` if there is none."""
    return next((i for i in range(start, len(grid.rows)) if filled(grid.rows[i])), start)


def row_at(grid: Grid, index: int) -> Row:
    """A grid's row, which is empty past the end of the grid."""
    return grid.rows[index] if index < len(grid.rows) else ()
