"""Screening a sheet for the cells whose style or width may mislead.

Hot path: rows with the same styles are cleared a column at a time, with no call for each cell.
A cell that is not cleared is only doubtful; `looks.py` judges it.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple, TypeAlias, cast

from ..readers.looks import Looks, Style
from ..reading import RawCell
from .looks_formats import plain_places, shows_truly
from .looks_styles import is_always_legible
from .looks_widths import bound_of_numbers, fits_any_date

# A spreadsheet keeps 15 digits. From this many units of a format's last place on, it keeps no
# digit beyond that place, and so the format hides none.
_ALL_DIGITS_SHOWN = 1.001e14

_Shape: TypeAlias = tuple[tuple[int, ...], tuple[int, ...]]


class _Clearance(NamedTuple):
    """What a style surely shows as it is, in a column of some width."""

    texts: bool = False
    dates: bool = False
    numbers_below: float = 0
    scale: float = 1
    """Ten to the number of decimals that are shown."""
    long_from: float = math.inf
    """From here on, a number has no digit that the format would drop."""

    def covers(self, value: RawCell) -> bool:
        if type(value) is str:
            return self.texts
        if type(value) is float or type(value) is int:
            return self._covers_numbers([value])
        return self.dates

    def covers_all(self, values: Sequence[RawCell]) -> bool:
        if len(values) == 1:
            return self.covers(values[0])
        types = set(map(type, values))
        if types <= {float, int}:
            return self._covers_numbers(cast("Sequence[float]", values))
        return len(types) == 1 and self.covers(values[0])

    def _covers_numbers(self, numbers: Sequence[float]) -> bool:
        scale, bound, long = self.scale, self.numbers_below, self.long_from
        for number in numbers:
            if not 0.0 <= number < bound:
                return False
            if number < long and (number * scale + 0.5) // 1.0 / scale != number:
                return False
        return True


@lru_cache(maxsize=2**12)
def _clearance(style: Style, usual: Style, width: float, is_hidden: bool) -> _Clearance:
    if not is_always_legible(style):
        return _Clearance()
    places = plain_places(style.number_format)
    scale = 10.0 ** (places or 0)
    return _Clearance(
        texts=shows_truly(style.number_format, "text"),
        dates=shows_truly(style.number_format, date.min) and fits_any_date(style, usual, width),
        numbers_below=0 if places is None else bound_of_numbers(style, usual, width),
        scale=scale,
        # A hidden column's width says nothing of the room in a merged cell that begins there.
        long_from=math.inf if is_hidden else _ALL_DIGITS_SHOWN / scale,
    )


def doubtful_cells(
    grid: Sequence[Sequence[RawCell]], rows: Sequence[int], columns: Sequence[int], looks: Looks
) -> list[int]:
    """The doubtful cells, in order, as indexes into the lists of `looks`.

    `rows` and `columns` give each cell's place in the grid, whose gaps may have been closed.
    """
    doubtful: list[int] = []
    styles = looks.styles
    for shape, firsts in _rows_by_shape(rows, looks).items():
        try:
            by_column = list(zip(*[grid[rows[first]] for first in firsts], strict=False))
        except IndexError:  # Some cells hold no value after all.
            by_column = []
        for offset, (line, style) in enumerate(zip(*shape, strict=True)):
            if style >= len(styles):
                continue
            column = columns[firsts[0] + offset]
            if column >= len(by_column):
                doubtful += [first + offset for first in firsts]
                continue
            width = looks.widths.get(line, looks.default_width)
            clearance = _clearance(styles[style], styles[0], width, line in looks.hidden_columns)
            if not clearance.covers_all(by_column[column]):
                pairs = zip(firsts, by_column[column], strict=True)
                doubtful += [
                    first + offset for first, value in pairs if not clearance.covers(value)
                ]
    return sorted(doubtful)


def _rows_by_shape(rows: Sequence[int], looks: Looks) -> dict[_Shape, list[int]]:
    """The index of each row's first cell, by the columns and the styles of the row's cells."""
    columns, styles = tuple(looks.cell_columns), tuple(looks.cell_styles)
    by_shape: defaultdict[_Shape, list[int]] = defaultdict(list)
    start = 0
    for _, cells in groupby(rows):
        end = start + len(list(cells))
        by_shape[columns[start:end], styles[start:end]].append(start)
        start = end
    return by_shape
