"""Finding a table's header on a sheet."""

from typing import NamedTuple

from ..files.delimited import HEADER_DEPTH
from ..files.sheet import Sheet, column_letter, is_blank
from ..report import Report, nearest
from .table import Column, Table, caption_key

_MAX_HEADER_CELLS = 500


class Header(NamedTuple):
    row: int
    """The index of its row on the sheet, from zero."""
    positions: dict[str, int]
    """The index of each column that is there."""


def header_row(sheet: Sheet, table: Table) -> tuple[int, int]:
    """The index of the first row with the most of the table's captions, and how many it has."""
    best_row = most = 0
    for index, row in enumerate(sheet.rows[:HEADER_DEPTH]):
        columns = [table.column_for(cell) for cell in row[:_MAX_HEADER_CELLS]]
        found = len({column.name for column in columns if column})
        if found > most:
            best_row, most = index, found
    return best_row, most


def read_header(sheet: Sheet, table: Table, report: Report) -> Header | None:
    """The table's header, or None. Reports columns that are missing, doubled or unknown."""
    row, found = header_row(sheet, table)
    if not found:
        names = ", ".join(column.name for column in table.columns if column.required)
        problem = "is empty" if sheet.is_empty else "has no header"
        report.fault(sheet.place, f"{problem}; its first row must name the columns {names}")
        return None

    place = sheet.place._replace(row=row + 1)
    positions: dict[str, int] = {}
    unknown_captions: list[str] = []
    for index, cell in enumerate(sheet.rows[row]):
        column = table.column_for(cell)
        if column and column.name in positions:
            letters = f"{column_letter(positions[column.name])} and {column_letter(index)}"
            report.fault(place.at(column.name), f"stands twice, in {letters}; keep one")
        elif column:
            positions[column.name] = index
        elif not is_blank([cell]):
            unknown_captions.append(str(cell).strip())

    absent = {
        spelling: column
        for spelling, column in table.by_spelling.items()
        if column.name not in positions
    }
    misspelt: set[str] = set()
    for caption in unknown_captions:
        if meant := _meant_by(caption, absent):
            misspelt.add(meant.name)
            report.fault(
                place.at(caption),
                f"is not a column; did you mean {meant.name} («{meant.caption}»)? Correct it, or"
                " give it an unrelated name",
            )
        else:
            report.warn(place.at(caption), "is not a column of this table and is ignored")
    for column in table.columns:
        if column.required and column.name not in {*positions, *misspelt}:
            report.fault(place.at(column.name), f"is missing; add it («{column.caption}»)")
    return Header(row=row, positions=positions)


def _meant_by(caption: str, absent: dict[str, Column]) -> Column | None:
    """The absent column of which an unknown caption is probably a misspelling, if any."""
    key = caption_key(caption)
    # A known caption with another unit, such as kW for MW, must not pass for a note.
    bare = caption_key(caption.replace("(", ",").split(",")[0])
    guess = bare if bare in absent else nearest(key, absent)
    return absent[guess] if guess else None
