"""Values from the input tables' reader, for the workbooks that calamine misreads or refuses."""

from itertools import chain

from ...inputs.files.sheet import BrokenCell, Raw, Sheet
from ...language import Text, text_of
from ..reading import RawCell
from .gaps import Kept, positions
from .looks import Looks


class Unusable(Text):
    """An Excel error or a formula that was never calculated. Its text gives the cause."""


def kept_values(sheet: Sheet, kept: Kept) -> list[list[RawCell]]:
    """The sheet's values in its kept rows and columns, as a rectangle."""
    rows, columns = positions(kept.rows), positions(kept.columns)
    grid: list[list[RawCell]] = [[""] * len(columns) for _ in rows]
    for row, cells in enumerate(sheet.rows):
        for column, cell in enumerate(cells):
            if cell != "":
                grid[rows[row]][columns[column]] = _raw_cell(cell)
    return grid


def unstyled_looks(sheet: Sheet) -> Looks:
    """What is hidden and merged in a sheet whose styles are not read."""
    looks = Looks(
        styles=[],
        is_hidden=sheet.is_hidden,
        hidden_rows=set(sheet.hidden_rows),
        hidden_columns=set(sheet.hidden_columns),
        merges=list(sheet.merges),
        needs_careful_reading=True,
    )
    for row, cells in enumerate(sheet.rows):
        styled = [(column, 0) for column, cell in enumerate(cells) if cell != ""]
        looks.add_cells(row, *chain.from_iterable(styled))
    return looks


def _raw_cell(cell: Raw) -> RawCell:
    if not isinstance(cell, BrokenCell):
        return cell
    cause = cell.cause if isinstance(cell.cause, Text) else text_of(cell.cause)
    return Unusable(cause.english, cause.russian)
