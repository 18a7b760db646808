"""A sheet's rows below the header, and the cells that are merged among them."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import TypeAlias

from ...language import tr
from ..files.sheet import Raw, Sheet, column_letter, is_blank
from ..report import Report
from .cells import Number, is_dash
from .header import Header
from .table import Column, Table

Line: TypeAlias = tuple[int, Sequence[Raw]]  # A row's number on the sheet, and its cells.


def lines_below(sheet: Sheet, header: Header) -> list[Line]:
    """The rows that hold something, with a cell merged downwards repeated in each of them."""
    body = enumerate(sheet.rows[header.row + 1 :], start=header.row + 2)
    lines: list[Line] = [(number, row) for number, row in body if not is_blank(row)]
    numbers = [number for number, _ in lines]
    for top, bottom, left, _ in sheet.merges:
        if header.row < top < min(bottom, len(sheet.rows)) and left < len(sheet.rows[top]):
            for index in range(bisect_right(numbers, top + 1), bisect_right(numbers, bottom + 1)):
                number, row = lines[index]
                cells = [*row, *[""] * (left + 1 - len(row))]
                cells[left] = sheet.rows[top][left]
                lines[index] = (number, cells)
    return lines


def columns_by_position(header: Header, table: Table) -> dict[int, Column]:
    return {header.positions[c.name]: c for c in table.columns if c.name in header.positions}


def cell_at(row: Sequence[Raw], index: int) -> Raw:
    return row[index] if index < len(row) else ""


def refuse_merged_figures(
    sheet: Sheet, lines: Sequence[Line], columns: dict[int, Column], report: Report
) -> None:
    """Reports an amount merged over several of `lines`, and any figure over several columns."""
    numbers = [number for number, _ in lines] if sheet.merges else []
    for top, bottom, left, right in sheet.merges:
        first, end = bisect_left(numbers, top + 1), bisect_right(numbers, bottom + 1)
        column = columns.get(left)
        if first == end or column is None or not isinstance(column.read, Number):
            continue
        raw = cell_at(lines[first][1], left)
        if is_blank([raw]) or is_dash(raw):
            continue
        place = sheet.place._replace(row=numbers[first]).at(column.name)
        span = f"{column_letter(left)}{top + 1}:{column_letter(right)}{bottom + 1}"
        is_zero = not str(raw).strip(" 0.,")
        if any(left < index <= right for index in columns):
            report.fault(
                place,
                tr(
                    "is merged over several columns ({span}); unmerge it and fill in each",
                    span=span,
                ),
            )
        elif end - first > 1 and column.is_amount and not is_zero:
            report.fault(
                place,
                tr(
                    "is merged over rows {first} to {last} ({span}), so it may be each row's or"
                    " their sum; unmerge it and give each row its own",
                    first=numbers[first],
                    last=numbers[end - 1],
                    span=span,
                ),
            )
