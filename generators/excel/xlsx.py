"""Excel 2007+ workbooks: copies for those who prefer them."""

import io
import re
import zipfile
from copy import copy
from datetime import datetime
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange, MultiCellRange
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.writer.excel import ExcelWriter

from ...forms.document import Document
from ..packages import pack, unpack
from .plan import BOTTOM_MARGIN_INCHES, FONT, FOOTER, MARGIN_INCHES, Look, SheetPlan
from .sheets import plan_sheets

MAX_ROWS = 1_048_576
_A4 = 9
# Excel reads _x0041_ as "A" unless its underscore is escaped in the same way.
_ESCAPE_LIKE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def generate(document: Document) -> bytes:
    book = Workbook(write_only=True)
    for plan in plan_sheets(document, MAX_ROWS):
        sheet = book.create_sheet(plan.name)
        _set_up(sheet, plan)
        _write(sheet, plan)
    return saved(book)


def saved(book: Workbook) -> bytes:
    """The workbook's bytes, without the time that `Workbook.save` would stamp on them."""
    book.properties.creator = None
    book.properties.created = book.properties.modified = datetime(2000, 1, 1)
    stream = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(stream, "w")).save()
    return pack(unpack(stream.getvalue()))


def _set_up(sheet: Any, plan: SheetPlan) -> None:
    for index, width in enumerate(plan.widths, start=1):
        sheet.column_dimensions[get_column_letter(index)].width = round(min(width, 255), 2)
    for index, points in plan.heights.items():
        sheet.row_dimensions[index + 1].height = round(points, 2)
    sheet.merged_cells = MultiCellRange(
        [
            CellRange(min_row=top + 1, max_row=bottom + 1, min_col=left + 1, max_col=right + 1)
            for top, bottom, left, right in plan.merges()
        ]
    )
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize = _A4
    sheet.page_setup.orientation = "landscape" if plan.landscape else "portrait"
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    margins = sheet.page_margins
    margins.left = margins.right = margins.top = margins.footer = MARGIN_INCHES
    margins.bottom = BOTTOM_MARGIN_INCHES
    sheet.print_options.horizontalCentered = True
    sheet.oddFooter.center.text, sheet.oddFooter.center.size = FOOTER, 8
    if plan.frozen_rows:
        sheet.freeze_panes = f"A{plan.frozen_rows + 1}"
    if plan.repeated_rows:
        sheet.print_title_rows = f"{plan.repeated_rows.start + 1}:{plan.repeated_rows.stop}"


def _write(sheet: Any, plan: SheetPlan) -> None:
    looks = dict.fromkeys(slot.look for band in plan.bands for slot in band.slots)
    styles = {look: _style(sheet, look) for look in looks}
    next_row = 0
    for band in plan.bands:
        for _ in range(next_row, band.top):
            sheet.append([])
        for values in zip(*band.columns, strict=True):
            row: list[Any] = [None] * band.slots[0].column
            for slot, value in zip(band.slots, values, strict=True):
                merged = [value, *[None] * (slot.span - 1)]
                row += [_cell(sheet, each, styles[slot.look]) for each in merged]
            sheet.append(row)
        next_row = band.top + band.height


def _cell(sheet: Any, value: Any, style: Any) -> Any:
    cell = literal_cell(sheet, value)
    cell._style = copy(style)  # Far quicker than setting font, border and the rest for each cell.
    return cell


def literal_cell(sheet: Any, value: Any) -> Any:
    """A cell with exactly this value: text is never a formula, and a decimal is not rounded."""
    cell: Any = WriteOnlyCell(sheet)
    if isinstance(value, str):
        cell.value = _ESCAPE_LIKE.sub("_x005F_", value)
        cell.data_type = "s"  # Not a formula or an error, whatever it looks like.
    elif isinstance(value, Decimal):
        cell.value = f"{value:f}"
        cell.data_type = "n"  # With every digit: openpyxl would keep 16.
    else:
        cell.value = value
    return cell


def _style(sheet: Any, look: Look) -> Any:
    cell: Any = WriteOnlyCell(sheet)
    cell.font = Font(name=FONT, size=look.size, bold=look.bold)
    cell.alignment = Alignment(horizontal=look.align, vertical="center", wrap_text=look.wrap)
    cell.number_format = look.number_format
    if look.ruled:
        thin = Side(style="thin")
        cell.border = Border(left=thin, right=thin, top=thin, bottom=thin)
    if look.shaded:
        cell.fill = PatternFill("solid", fgColor="F2F2F2")
    return cell._style
