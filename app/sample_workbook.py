"""An input as one workbook, a sheet for each table."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from ..generators.xlsx import saved
from ..inputs.table import Table


def workbook_bytes(tables: Sequence[tuple[Table, Sequence[Sequence[Any]]]]) -> bytes:
    book = Workbook(write_only=True)
    for table, rows in tables:
        sheet: Any = book.create_sheet(table.name)
        sheet.freeze_panes = "A2"
        for index in range(len(table.columns)):
            longest = max((len(str(row[index] or "")) for row in rows), default=0)
            sheet.column_dimensions[get_column_letter(index + 1)].width = min(
                50, max(14, longest + 3)
            )
        sheet.append([_caption(sheet, column.caption) for column in table.columns])
        for row in rows:
            sheet.append([_cell(sheet, value) for value in row])
    return saved(book)


def _caption(sheet: Any, caption: str) -> Any:
    cell = WriteOnlyCell(sheet, caption)
    cell.font = Font(bold=True)
    cell.alignment = Alignment(wrap_text=True, vertical="center")
    return cell


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, date):
        cell = WriteOnlyCell(sheet)
        cell.value = value
        cell.number_format = "DD.MM.YYYY"
        return cell
    return ("да" if value else "нет") if isinstance(value, bool) else value
