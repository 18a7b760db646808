"""A received file as rows of cells, and reading a spreadsheet so."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ...inputs.files.limits import UnreadableError
from ...inputs.files.sheet import column_letter
from ...inputs.files.workbooks import ZIP_MARK
from ..findings import Spot
from .guards import check_xls, check_xlsx

Row = Sequence[Any]


@dataclass(frozen=True)
class Grid:
    """An empty cell is an empty string."""

    rows: Sequence[Row]
    spot: Callable[[int, int], Spot]
    typed: bool
    """Whether the format has number and date cells."""
    other_sheets: Sequence[str] = ()


def spreadsheet_grid(data: bytes) -> Grid:
    """Further sheets that begin like the first continue its table."""
    sheets = [(name, rows) for name, rows in _sheets(data) if any(map(any, rows))]
    if not sheets:
        raise UnreadableError("is a workbook with nothing in it")
    rows = list(sheets[0][1])
    parts = [(0, 0, sheets[0][0])]
    others: list[str] = []
    for name, more in sheets[1:]:
        pairs = enumerate(zip(sheets[0][1], more, strict=False))
        head = next((index for index, (a, b) in pairs if a != b), 0)
        if any(map(any, more[:head])):
            parts.append((len(rows), head, name))
            rows += more[head:]
        else:
            others.append(name)

    def spot(row: int, column: int) -> Spot:
        start, skipped, name = next(part for part in reversed(parts) if part[0] <= row)
        return Spot(name, f"{column_letter(column)}{row - start + skipped + 1}")

    return Grid(rows, spot, typed=True, other_sheets=others)


def _sheets(data: bytes) -> list[tuple[str, list[list[Any]]]]:
    from python_calamine import CalamineWorkbook

    try:
        (check_xlsx if data.startswith(ZIP_MARK) else check_xls)(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            (name, book.get_sheet_by_index(index).to_python(skip_empty_area=False))
            for index, name in enumerate(book.sheet_names)
        ]
    except (UnreadableError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the reader is no ordinary exception.
        raise UnreadableError(f"is a cut-off or damaged workbook ({error})") from None


def filled(row: Row) -> list[int]:
    """The columns that hold something."""
    return [i for i, cell in enumerate(row) if not isinstance(cell, str) or cell.strip()]


def as_text(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def cell_at(row: Row, column: int) -> Any:
    return row[column] if column < len(row) else ""
