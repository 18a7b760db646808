"""Excel 2007+ workbooks: copies for those who prefer them.

We write a document's XML ourselves, for speed. Other workbooks, such as an input to fill in, are
made with openpyxl, and `saved` and `literal_cell` serve those.
"""

import io
import zipfile
from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from html import escape
from typing import TYPE_CHECKING, Any

from ...forms.document import Document
from ..packages import pack, unpack
from .plan import BOTTOM_MARGIN_INCHES, FOOTER, MARGIN_INCHES, Look, SheetPlan, columns_used
from .sheets import plan_sheets
from .xlsx_cells import column_name, rows_xml
from .xlsx_frame import (
    DECLARATION,
    NAMESPACE,
    SheetEntry,
    counted,
    sheet_part_name,
    styles_of,
    workbook_parts,
)
from .xlsx_strings import SharedStrings, with_excel_escapes

if TYPE_CHECKING:  # openpyxl is slow to import, and documents do without it.
    from openpyxl import Workbook

MAX_ROWS = 1_048_576
_A4 = 9
_WIDEST_COLUMN = 255
_CENTRED_IN_8_POINTS = "&C&8"


def generate(document: Document) -> bytes:
    return workbook_file(plan_sheets(document, MAX_ROWS))


def workbook_file(plans: Sequence[SheetPlan]) -> bytes:
    """The .xlsx file with these sheets."""
    looks = {slot.look: None for plan in plans for band in plan.bands for slot in band.slots}
    styles, strings = styles_of(tuple(looks)), SharedStrings()
    entries = tuple(SheetEntry(name=plan.name, repeated_rows=plan.repeated_rows) for plan in plans)
    parts = dict(workbook_parts(entries))
    for number, plan in enumerate(plans, start=1):
        parts[f"xl/{sheet_part_name(number)}"] = _sheet(plan, styles.indexes, strings, number == 1)
    parts["xl/styles.xml"] = styles.part
    parts["xl/sharedStrings.xml"] = strings.part()
    return pack(parts)


def _sheet(
    plan: SheetPlan, styles: Mapping[Look, int], strings: SharedStrings, is_selected: bool
) -> bytes:
    stream = io.BytesIO()
    stream.write(_before_rows(plan, is_selected).encode())
    stream.writelines(map(str.encode, rows_xml(plan, styles, strings)))
    stream.write(_after_rows(plan).encode())
    return stream.getvalue()


def _before_rows(plan: SheetPlan, is_selected: bool) -> str:
    """Here and after the rows, elements stand in the schema's order: Excel refuses any other."""
    column_count = max(columns_used(band.slots) for band in plan.bands)
    selected = ' tabSelected="1"' if is_selected else ""
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{min(width, _WIDEST_COLUMN):.2f}"'
        ' customWidth="1"/>'
        for number, width in enumerate(plan.widths, start=1)
    )
    return (
        f'{DECLARATION}<worksheet xmlns="{NAMESPACE}">'
        '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<dimension ref="A1:{column_name(column_count - 1)}{plan.next_row}"/>'
        f'<sheetViews><sheetView showGridLines="0"{selected} workbookViewId="0">'
        f"{_frozen_pane(plan.frozen_rows)}</sheetView></sheetViews>"
        f'<sheetFormatPr defaultRowHeight="15"/><cols>{columns}</cols><sheetData>'
    )


def _frozen_pane(row_count: int) -> str:
    if not row_count:
        return ""
    return (
        f'<pane ySplit="{row_count}" topLeftCell="A{row_count + 1}" activePane="bottomLeft"'
        ' state="frozen"/><selection pane="bottomLeft"/>'
    )


def _after_rows(plan: SheetPlan) -> str:
    merges = [
        f'<mergeCell ref="{column_name(left)}{top + 1}:{column_name(right)}{bottom + 1}"/>'
        for top, bottom, left, right in plan.merges()
    ]
    orientation = "landscape" if plan.landscape else "portrait"
    return (
        f'</sheetData>{counted("mergeCells", merges)}<printOptions horizontalCentered="1"/>'
        f'<pageMargins left="{MARGIN_INCHES}" right="{MARGIN_INCHES}" top="{MARGIN_INCHES}"'
        f' bottom="{BOTTOM_MARGIN_INCHES}" header="{MARGIN_INCHES}" footer="{MARGIN_INCHES}"/>'
        f'<pageSetup paperSize="{_A4}" fitToWidth="1" fitToHeight="0" orientation="{orientation}"/>'
        f"<headerFooter><oddFooter>{escape(_CENTRED_IN_8_POINTS + FOOTER)}</oddFooter>"
        "</headerFooter></worksheet>"
    )


def saved(book: "Workbook") -> bytes:
    """An openpyxl workbook's bytes, without the time that `Workbook.save` would stamp on them."""
    from openpyxl.writer.excel import ExcelWriter

    book.properties.creator = None
    book.properties.created = book.properties.modified = datetime(2000, 1, 1)
    stream = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(stream, "w")).save()
    return pack(unpack(stream.getvalue()))


def literal_cell(sheet: Any, value: Any) -> Any:
    """An openpyxl cell with exactly this value: text is never a formula, nor a decimal rounded."""
    import openpyxl.cell

    cell: Any = openpyxl.cell.WriteOnlyCell(sheet)
    if isinstance(value, str):
        cell.value = with_excel_escapes(value)
        cell.data_type = "s"  # Not a formula or an error, whatever it looks like.
    elif isinstance(value, Decimal):
        cell.value = f"{value:f}"
        cell.data_type = "n"  # With every digit: openpyxl would keep 16.
    else:
        cell.value = value
    return cell
