"""A plain table as a workbook."""

import re
import textwrap
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from ...generators.excel.xlsx import MAX_ROWS, literal_cell, saved
from ...language import Text

_LINE_POINTS = 16
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def workbook_bytes(captions: Sequence[str], rows: Sequence[Sequence[Any]]) -> bytes:
    book = Workbook(write_only=True)
    for start in range(0, len(rows) or 1, MAX_ROWS - 1):
        sheet: Any = book.create_sheet(format(Text("rows", "Строки")))
        part = rows[start : start + MAX_ROWS - 1]
        set_up(sheet, captions, part)
        sheet.append([caption_cell(sheet, caption) for caption in captions])
        for row in part:
            sheet.append([value_cell(sheet, value) for value in row])
    return saved(book)


def set_up(sheet: Any, captions: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    sheet.freeze_panes = "A2"
    lines = 1
    for index, caption in enumerate(captions):
        texts = [*caption.split(), *(str(row[index] or "") for row in rows)]
        width = min(50, max(14, max(map(len, texts), default=0) + 4))
        sheet.column_dimensions[get_column_letter(index + 1)].width = width
        lines = max(lines, len(textwrap.wrap(caption, width - 2)))  # Bold letters are wider.
    sheet.row_dimensions[1].height = _LINE_POINTS * lines  # Or wrapped captions may be cut off.


def caption_cell(sheet: Any, caption: str) -> Any:
    cell = literal_cell(sheet, caption)
    cell.font = Font(name="Calibri", size=11, bold=True)
    cell.alignment = Alignment(wrap_text=True, vertical="center")
    return cell


def value_cell(sheet: Any, value: Any) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, bool):
        return "да" if value else "нет"
    if isinstance(value, str):
        cell = literal_cell(sheet, _NOT_IN_XML.sub("\ufffd", value))
        cell.number_format = "@"  # Or editing it would make a number or a date of it.
        return cell
    cell = literal_cell(sheet, value)
    if isinstance(value, date):
        cell.number_format = "DD.MM.YYYY"
    elif isinstance(value, Decimal):
        cell.number_format = ("0." + "0" * -int(value.as_tuple().exponent)).rstrip(".")
    return cell
