"""Closing the gaps between far-apart cells, so that a sheet costs by its content.

Calamine fills the whole rectangle that a sheet's cells span. So a sparse sheet is handed to it
with its cells moved together, and findings name the places that they came from.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from ...inputs.files.limits import UnreadableError, check_cells, check_rows
from ...language import tr
from .looks import Looks

_ALWAYS_KEPT = 32  # The first rows and columns, where a form has its own empty ones.
_SMALL_AREA = 50_000
_SPARSE = 10  # Places for each cell with a value.
_MOST_SCATTERED_AREA, _MOST_PLACES_PER_CELL = 1_000_000, 100


class Kept(NamedTuple):
    """The sheet's rows and columns that are read, in order."""

    rows: Sequence[int]
    columns: Sequence[int]

    @property
    def has_gaps(self) -> bool:
        return not isinstance(self.rows, range)


def kept_lines(looks: Looks) -> Kept:
    """All rows and columns up to the last cell, or only the used ones if the sheet is sparse."""
    used_columns = looks.used_columns()
    height = max((rows.stop for rows, _ in looks.blocks), default=0)
    width = max(used_columns, default=-1) + 1
    check_rows(height)
    check_cells(height * width)
    count = looks.count_cells()
    if height * width <= max(_SMALL_AREA, _SPARSE * count):
        return Kept(rows=range(height), columns=range(width))
    rows = sorted({*range(_ALWAYS_KEPT), *(row for rows, _ in looks.blocks for row in rows)})
    columns = sorted({*range(_ALWAYS_KEPT), *used_columns})
    if len(rows) * len(columns) > max(_MOST_SCATTERED_AREA, _MOST_PLACES_PER_CELL * count):
        raise UnreadableError(
            tr(
                "has cells scattered past the limit of {limit} empty ones for each",
                limit=_MOST_PLACES_PER_CELL,
            )
        )
    return Kept(rows=rows, columns=columns)


def positions(lines: Sequence[int]) -> dict[int, int]:
    """Where each kept row or column stands once the gaps are closed."""
    return {line: position for position, line in enumerate(lines)}


def between(lines: Sequence[int], first: int, last: int) -> range:
    """The positions of the kept rows or columns from `first` to `last`."""
    return range(bisect_left(lines, first), bisect_right(lines, last))


def line_at(lines: Sequence[int], position: int) -> int:
    """The sheet's row or column at this position, which may be past the last kept one."""
    return lines[position] if position < len(lines) else lines[-1] + 1 + position - len(lines)
