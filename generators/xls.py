"""Excel 97–2003 workbooks (BIFF8)."""

import io
from typing import Any

from ..forms.document import Document
from .sheets import SheetPlan, plan_sheets
from .xls_frame import MAX_ROWS, Frame, style_of


def generate(document: Document) -> bytes:
    plans = plan_sheets(document, MAX_ROWS)
    book: Any = Frame(plans)
    for sheet, plan in zip(book.sheets, plans, strict=True):
        _write(sheet, plan)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _write(sheet: Any, plan: SheetPlan) -> None:
    for index, points in sorted(plan.heights.items()):
        row = sheet.row(index)
        row.height, row.height_mismatch = round(points * 20), True
    sheet.merged_ranges.extend(plan.merges())
    for band in plan.bands:
        styles = [style_of(slot.look) for slot in band.slots]
        for index, values in enumerate(zip(*band.columns, strict=True), start=band.top):
            row = sheet.row(index)
            for slot, style, value in zip(band.slots, styles, values, strict=True):
                row.write(slot.column, value, style)
                for covered in range(slot.column + 1, slot.column + slot.span):
                    row.write(covered, None, style)
