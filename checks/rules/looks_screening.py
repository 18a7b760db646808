"""Screening a sheet for the cells whose style or width may mislead.

Hot path: rows with the same styles are cleared a column at a time, with no call for each cell.
A cell that is not cleared is only doubtful; `looks.py` judges it.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple, cast

from ..readers.gaps import between
from ..readers.grids import Sheet
from ..readers.looks import Shape, Style
from ..reading import RawCell
from .looks_formats import plain_places, shows_truly
from .looks_styles import is_always_legible
from .looks_widths import bound_of_numbers, fits_any_date

# A spreadsheet keeps 15 digits. From this many units of a format's last place on, it keeps no
# digit beyond that place, and so the format hides none.
_ALL_DIGITS_SHOWN = 1.001e14
# A float this large has no fraction, so adding it and taking it away rounds, and with no call.
_WHOLE = 2.0**52
_ONLY_TEXT = {str}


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

    def covers_all(self, values: Sequence[RawCell], types: set[type]) -> bool:
        if types <= {float, int}:
            return self._covers_numbers(cast("Sequence[float]", values))
        return len(types) == 1 and self.covers(values[0])

    def _covers_numbers(self, numbers: Sequence[float]) -> bool:
        scale, bound, long = self.scale, self.numbers_below, self.long_from
        for number in numbers:
            if not 0.0 <= number < bound:
                return False
            if number < long and (number * scale + _WHOLE - _WHOLE) / scale != number:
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
        numbers_below=0.0 if places is None else bound_of_numbers(style, usual, width),
        scale=scale,
        # A hidden column's width says nothing of the room in a merged cell that begins there.
        long_from=math.inf if is_hidden else _ALL_DIGITS_SHOWN / scale,
    )


@lru_cache(maxsize=2**7)
def _styles_for_texts(styles: tuple[Style, ...]) -> set[int]:
    """The numbers of the styles that show any text as it is."""
    return {index for index, style in enumerate(styles) if _clearance(style, style, 0, False).texts}


def doubtful_cells(sheet: Sheet) -> list[tuple[int, int, Style]]:
    """The row, column and style of the doubtful cells, in the file's order.

    Rows and columns are those of the sheet's grid, whose gaps may have been closed.
    """
    looks, kept, styles = sheet.looks, sheet.kept, sheet.looks.styles
    # By shape, its rows, and the number of the block that each is in.
    by_shape: defaultdict[Shape, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for number, (lines, shape) in enumerate(looks.blocks):
        rows, blocks = by_shape[shape]
        rows += between(kept.rows, lines[0], lines[-1]) if kept.has_gaps else lines
        blocks += [number] * len(lines)

    for_texts = _styles_for_texts(tuple(styles))
    doubtful: list[tuple[int, int, int, int, Style]] = []
    for shape, (rows, blocks) in by_shape.items():
        try:
            by_column = list(zip(*map(sheet.rows.__getitem__, rows), strict=False))
        except IndexError:  # Some cells hold no value after all.
            by_column = []
        for offset, (line, index) in enumerate(zip(*shape, strict=True)):
            if index >= len(styles):
                continue
            column = bisect_left(kept.columns, line) if kept.has_gaps else line
            if column < len(by_column):
                values = by_column[column]
                types: set[type] = set(map(type, values))
                if index in for_texts and types == _ONLY_TEXT:
                    continue
                width = looks.widths.get(line, looks.default_width)
                clearance = _clearance(
                    styles[index], styles[0], width, line in looks.hidden_columns
                )
                if clearance.covers_all(values, types):
                    continue
                places = [at for at, value in enumerate(values) if not clearance.covers(value)]
            else:
                places = range(len(rows))
            doubtful += [(blocks[at], rows[at], offset, column, styles[index]) for at in places]
    return [(row, column, style) for _, row, _, column, style in sorted(doubtful)]
