"""A sample as a workbook to fill in: Russian captions, a note on each, and lists to choose from."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ...calc.errors import OremError
from ...generators.excel.xlsx import MAX_ROWS, saved
from ...inputs.market import PARTICIPANTS
from ...inputs.settings import KEYS, SETTINGS
from ...inputs.tables import cells
from ...inputs.tables.dates import read_date
from ...inputs.tables.table import Column, Table
from ...kinds.month.notes import note_on
from .workbook_files import caption_cell, set_up, value_cell

_LONGEST_LIST = 255  # Excel's limit for a list that stands in the rule itself.
_REQUIRED, _OPTIONAL = (PatternFill("solid", fgColor=colour) for colour in ("FFF2CC", "F2F2F2"))


def sample_workbook(tables: Sequence[tuple[Table, Sequence[Sequence[Any]]]]) -> bytes:
    book = Workbook(write_only=True)
    for table, rows in tables:
        if len(rows) >= MAX_ROWS:
            raise OremError(f"{table.name} has more rows than a sheet holds; use --format csv")
        sheet: Any = book.create_sheet(table.name)
        if table is SETTINGS:
            _fill_settings(sheet, {row[0]: row[1] for row in rows})
        else:
            _fill(sheet, table, rows)
    return saved(book)


def _fill(sheet: Any, table: Table, rows: Sequence[Sequence[Any]]) -> None:
    labels = [_labels(column) for column in table.columns]
    shown = [[own.get(x, x) for own, x in zip(labels, row, strict=True)] for row in rows]
    _start(sheet, table, shown)
    for row in shown:
        sheet.append([value_cell(sheet, value) for value in row])


def _labels(column: Column) -> Mapping[Any, str]:
    """The Russian label of each value that the column may take; empty if it is not a choice."""
    read: object = column.read
    if isinstance(read, cells.Choice):
        return cast("cells.Choice[Any]", read).labels
    return {}


def _fill_settings(sheet: Any, values: dict[str, Any]) -> None:
    rows = [[key.caption, values.get(key.name, "")] for key in KEYS.columns]
    _start(sheet, SETTINGS, rows)
    for key, (caption, value) in zip(KEYS.columns, rows, strict=True):
        sheet.append([_noted(value_cell(sheet, caption), SETTINGS, key), value_cell(sheet, value)])


def _start(sheet: Any, table: Table, rows: Sequence[Sequence[Any]]) -> None:
    set_up(sheet, [column.caption for column in table.columns], rows)
    for index, column in enumerate(table.columns):
        letter = get_column_letter(index + 1)
        if column.read is read_date:
            sheet.column_dimensions[letter].number_format = "DD.MM.YYYY"
        elif not isinstance(column.read, cells.Number) and table is not SETTINGS:
            sheet.column_dimensions[letter].number_format = "@"  # Or 01-02 becomes a date.
        if choices := _choices(table, column):
            rule = DataValidation("list", choices, allow_blank=True, showErrorMessage=True)
            rule.errorTitle, rule.error = column.caption[:32], "Выберите значение из списка."
            rule.sqref = f"{letter}2:{letter}{MAX_ROWS}"
            sheet.data_validations.append(rule)
    sheet.append([_noted(caption_cell(sheet, c.caption), table, c) for c in table.columns])


def _noted(cell: Any, table: Table, column: Column) -> Any:
    cell.comment = Comment(note_on(table, column), "orem", height=170, width=340)
    cell.fill = _REQUIRED if column.required else _OPTIONAL
    return cell


def _choices(table: Table, column: Column) -> str:
    if column.read is cells.participant_code and table is not PARTICIPANTS:
        return f"{PARTICIPANTS.name}!$A$2:$A$10000"
    labels = list(_labels(column).values())
    if column is SETTINGS.columns[0]:
        labels = [key.caption for key in KEYS.columns]
    listed = ",".join(labels)
    fits = 0 < len(listed) <= _LONGEST_LIST and listed.count(",") < len(labels)
    return f'"{listed}"' if fits and '"' not in listed else ""
