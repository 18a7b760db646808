"""Plain tables as a workbook, a sheet for each."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from ..generators.xlsx import MAX_ROWS, literal_cell, saved

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def workbook_bytes(tables: Sequence[tuple[str, Sequence[str], Sequence[Sequence[Any]]]]) -> bytes:
    """Each table is its name, its captions and its rows."""
    book = Workbook(write_only=True)
    for name, captions, rows in tables:
        for start in range(0, len(rows) or 1, MAX_ROWS - 1):
            _fill(book.create_sheet(name), captions, rows[start : start + MAX_ROWS - 1])
    return saved(book)


def _fill(sheet: Any, captions: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    sheet.freeze_panes = "A2"
    for index in range(len(captions)):
        longest = max((len(str(row[index] or "")) for row in rows), default=0)
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(50, max(14, longest + 4))
    sheet.append([_caption(sheet, caption) for caption in captions])
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])


def _caption(sheet: Any, caption: str) -> Any:
    cell = WriteOnlyCell(sheet, caption)
    cell.font = Font(bold=True)
    cell.alignment = Alignment(wrap_text=True, vertical="center")
    return cell


def _cell(sheet: Any, value: Any) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, bool):
        return "да" if value else "нет"
    cell = literal_cell(
        sheet, _NOT_IN_XML.sub("\ufffd", value) if isinstance(value, str) else value
    )
    if isinstance(value, date):
        cell.number_format = "DD.MM.YYYY"
    elif isinstance(value, Decimal):
        cell.number_format = ("0." + "0" * -int(value.as_tuple().exponent)).rstrip(".")
    return cell
