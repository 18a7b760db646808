"""A sample as a workbook to fill in: Russian captions, a note on each, and lists to choose from."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation

from ...calc.errors import OremError
from ...generators.excel.xlsx import MAX_ROWS, saved
from ...inputs.market import PARTICIPANTS
from ...inputs.settings import KEYS, SETTINGS
from ...inputs.tables import cells
from ...inputs.tables.dates import read_date
from ...inputs.tables.table import Column, Table
from ...kinds.debt_kinds import DEBT_KIND, DEBT_KINDS
from ...kinds.month.notes import note_on
from ...kinds.naming import labels_of
from ...language import tr
from .workbook_files import caption_cell, set_up, value_cell

_LONGEST_LIST = 255  # Excel's limit for a list that stands in the rule itself.
_REQUIRED, _OPTIONAL = (PatternFill("solid", fgColor=colour) for colour in ("FFF2CC", "F2F2F2"))


def sample_workbook(tables: Sequence[tuple[Table, Sequence[Sequence[Any]]]]) -> bytes:
    """Its sheets are named in the language being spoken. Either name is read back."""
    book, held = Workbook(write_only=True), [table for table, _ in tables]
    for table, rows in tables:
        if len(rows) >= MAX_ROWS:
            raise OremError(
                tr("{table} has more rows than a sheet holds; use --format csv", table=table.title)
            )
        sheet: Any = book.create_sheet(_sheet_name(table))
        if table is SETTINGS:
            _fill_settings(sheet, {row[0]: row[1] for row in rows})
        else:
            _fill(sheet, table, rows, held)
    if any(DEBT_KIND in table.columns for table in held):
        _fill_list(book.create_sheet(_sheet_name(DEBT_KINDS)), DEBT_KIND)
    return saved(book)


def _sheet_name(table: Table) -> str:
    return format(table.title)


def _fill(sheet: Any, table: Table, rows: Sequence[Sequence[Any]], held: Sequence[Table]) -> None:
    shown = [list(map(_as_listed, table.columns, row)) for row in rows]
    _start(sheet, table, shown, held)
    for row in shown:
        sheet.append([value_cell(sheet, value) for value in row])


def _as_listed(column: Column, value: Any) -> Any:
    """A choice as its drop-down list has it, however the sample spells it."""
    labels = labels_of(column)
    if not labels or value is None or value == "":
        return value
    return labels[value if value in labels else column.read(value)]


def _fill_list(sheet: Any, column: Column) -> None:
    labels = labels_of(column).values()
    set_up(sheet, [column.caption], [[label] for label in labels])
    heading = caption_cell(sheet, column.caption)
    heading.comment = _comment("Значения для выбора из списка. Этот лист заполнять не нужно.")
    sheet.append([heading])
    for label in labels:
        sheet.append([value_cell(sheet, label)])


def _fill_settings(sheet: Any, values: dict[str, Any]) -> None:
    rows = [[key.caption, values.get(key.name, "")] for key in KEYS.columns]
    _start(sheet, SETTINGS, rows, held=())
    for key, (caption, value) in zip(KEYS.columns, rows, strict=True):
        sheet.append([_noted(value_cell(sheet, caption), SETTINGS, key), value_cell(sheet, value)])


def _start(sheet: Any, table: Table, rows: Sequence[Sequence[Any]], held: Sequence[Table]) -> None:
    """`held` are the tables of the workbook, which a drop-down list may draw on."""
    set_up(sheet, [column.caption for column in table.columns], rows)
    for index, column in enumerate(table.columns):
        letter = get_column_letter(index + 1)
        if column.read is read_date:
            sheet.column_dimensions[letter].number_format = "DD.MM.YYYY"
        elif not isinstance(column.read, cells.Number) and table is not SETTINGS:
            sheet.column_dimensions[letter].number_format = "@"  # Or 01-02 becomes a date.
        if choices := _choices(table, column, held):
            rule = DataValidation("list", choices, allow_blank=True, showErrorMessage=True)
            rule.errorTitle, rule.error = column.caption[:32], "Выберите значение из списка."
            rule.sqref = f"{letter}2:{letter}{MAX_ROWS}"
            sheet.data_validations.append(rule)
    sheet.append([_noted(caption_cell(sheet, c.caption), table, c) for c in table.columns])


def _noted(cell: Any, table: Table, column: Column) -> Any:
    cell.comment = _comment(note_on(table, column))
    cell.fill = _REQUIRED if column.required else _OPTIONAL
    return cell


def _comment(note: str) -> Comment:
    return Comment(note, "ОРЭМ", height=170, width=340)


def _choices(table: Table, column: Column, held: Sequence[Table]) -> str:
    if column.read is cells.participant_code and table is not PARTICIPANTS:
        return _first_column(PARTICIPANTS, last_row=10_000) if PARTICIPANTS in held else ""
    labels = list(labels_of(column).values())
    if column is DEBT_KIND:
        return _first_column(DEBT_KINDS, last_row=len(labels) + 1)
    if column is SETTINGS.columns[0]:
        labels = [key.caption for key in KEYS.columns]
    listed = ",".join(labels)
    fits = 0 < len(listed) <= _LONGEST_LIST and listed.count(",") < len(labels)
    return f'"{listed}"' if fits and '"' not in listed else ""


def _first_column(table: Table, last_row: int) -> str:
    name = _sheet_name(table)
    return f"{name if name.isidentifier() else quote_sheetname(name)}!$A$2:$A${last_row}"
