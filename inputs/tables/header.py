"""Finding a table's header on a sheet."""

from typing import NamedTuple

from ..files.delimited import HEADER_DEPTH
from ..files.sheet import Sheet, column_letter, is_blank
from ..report import Report, nearest
from .table import Column, Table, caption_key


class Header(NamedTuple):
    row: int
    positions: dict[str, int]
    """The index of each column that is there."""


def header_row(sheet: Sheet, table: Table) -> tuple[int, int]:
    """The row with the most of the table's captions, and how many it has."""
    counts = [
        len({column.name for cell in row[:500] if (column := table.column_for(cell))})
        for row in sheet.rows[:HEADER_DEPTH]
    ]
    most = max(counts, default=0)
    return (counts.index(most) if most else 0), most


def read_header(sheet: Sheet, table: Table, report: Report) -> Header | None:
    row, found = header_row(sheet, table)
    if not found:
        names = ", ".join(column.name for column in table.columns if column.required)
        problem = "is empty" if sheet.is_empty else "has no header"
        report.fault(sheet.place, f"{problem}; its first row must name the columns {names}")
        return None

    place = sheet.place._replace(row=row + 1)
    positions: dict[str, int] = {}
    strangers: list[str] = []
    for index, cell in enumerate(sheet.rows[row]):
        column = table.column_for(cell)
        if column and column.name in positions:
            letters = f"{column_letter(positions[column.name])} and {column_letter(index)}"
            report.fault(place.at(column.name), f"stands twice, in {letters}; keep one")
        elif column:
            positions[column.name] = index
        elif not is_blank([cell]):
            strangers.append(str(cell).strip())

    absent = {key: c for key, c in table.by_spelling.items() if c.name not in positions}
    misspelt: set[str] = set()
    for caption in strangers:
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
    return Header(row, positions)


def _meant_by(caption: str, absent: dict[str, Column]) -> Column | None:
    key = caption_key(caption)
    # A known caption with another unit, such as kW for MW, must not pass for a note.
    bare = caption_key(caption.replace("(", ",").split(",")[0])
    guess = bare if bare in absent else nearest(key, absent)
    return absent[guess] if guess else None
