"""Telling the user of cells that are read although Excel may not show them so."""

from collections.abc import Sequence

from ..language import joined, tr
from .files.sheet import Sheet, column_letter, is_blank
from .report import Report

_MOST_NAMED = 20


def warn_of_hidden_cells(sheet: Sheet, report: Report) -> None:
    """Warns once of the hidden rows that hold something, and once of such columns."""
    rows = [
        index + 1
        for index in sheet.hidden_rows
        if 0 <= index < len(sheet.rows) and not is_blank(sheet.rows[index])
    ]
    if rows:
        report.warn(sheet.place._replace(row=rows[0]), _of_rows(rows))
    if hidden := set(sheet.hidden_columns):
        filled = {index for row in sheet.rows for index, cell in enumerate(row) if cell != ""}
        if letters := [column_letter(index) for index in sorted(hidden & filled)]:
            report.warn(sheet.place.at(letters[0]), _of_columns(letters))


def warn_of_doubtful_formulas(sheet: Sheet, report: Report) -> None:
    for row, column in sheet.doubtful_formulas:
        report.warn(
            sheet.place._replace(row=row + 1).at(column_letter(column)),
            tr(
                "holds a formula that may not have been calculated, and its stored value is"
                " taken; to be sure, open the file in Excel and save it"
            ),
        )


def _of_rows(numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return tr(
            "row {number} is hidden, and is read all the same; delete it to leave it out",
            number=numbers[0],
        )
    return tr(
        "rows {numbers} are hidden, and are read all the same; delete them to leave them out",
        numbers=_listed(numbers),
    )


def _of_columns(letters: Sequence[str]) -> str:
    if len(letters) == 1:
        return tr(
            "column {letter} is hidden, and is read all the same; delete it to leave it out",
            letter=letters[0],
        )
    return tr(
        "columns {letters} are hidden, and are read all the same; delete them to leave them out",
        letters=_listed(letters),
    )


def _listed(names: Sequence[object]) -> str:
    first = joined(", ", names[:_MOST_NAMED])
    if len(names) <= _MOST_NAMED:
        return first
    return tr("{first} and {others} more", first=first, others=len(names) - _MOST_NAMED)
