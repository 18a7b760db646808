"""Whether a column is clearly too narrow for a number or a date, which then shows as ###.

Widths are in digits of the workbook's usual font. Every estimate errs towards "it fits".
"""

import math
import re
from datetime import date
from functools import cached_property, lru_cache

from ...inputs.files.sheet import Merge
from ...language import tr
from ..readers.looks import LEAST_POINTS, Looks, Style
from ..reading import RawCell
from .looks_fonts import least_digit
from .looks_formats import Section, section_for, sections

_SIGN = 0.45  # A comma, a space or a minus, in digits.
_MOST_DIGITS = 15


class Widths:
    """What fits into a sheet's columns."""

    def __init__(self, looks: Looks) -> None:
        self._looks = looks

    def fault(self, style: Style, value: RawCell, row: int, column: int) -> str | None:
        """What is found in place of a value that does not fit. A text never turns into ###."""
        looks, part = self._looks, section_for(style.number_format, value)
        if isinstance(value, date):
            needed = _date_width(part)
        elif isinstance(value, int | float) and math.isfinite(value):
            if "@" in part.shape and column not in looks.widths:
                return None  # Nobody chose a look for it, as in a plain export.
            needed = _number_width(part, len(f"{abs(value):.0f}")) + (_SIGN if value < 0 else 0)
        else:
            return None
        merge = self._merges.get((row, column))
        spanned = range(column, (merge.right if merge else column) + 1)
        width = 0.0
        for each in spanned:
            width += 0 if each in looks.hidden_columns else self._width(each)
            if needed <= _room(style, looks.styles[0], width):
                return None
        # A hidden column has a finding of its own.
        return _narrow_column(width) if width else None

    @cached_property
    def _merges(self) -> dict[tuple[int, int], Merge]:
        return {(merge.top, merge.left): merge for merge in self._looks.merges}

    def _width(self, column: int) -> float:
        return self._looks.widths.get(column, self._looks.default_width)


@lru_cache(maxsize=2**6)
def _narrow_column(width: float) -> str:
    return tr("a column {width:.1f} characters wide", width=width)


def bound_of_numbers(style: Style, usual: Style, width: float) -> float:
    """A number below which every positive one fits. `usual` is the workbook's first style."""
    return _bound(style.number_format, _room(style, usual, width))


def fits_any_date(style: Style, usual: Style, width: float) -> bool:
    return _date_width(sections(style.number_format)[0]) <= _room(style, usual, width)


def _room(style: Style, usual: Style, width: float) -> float:
    """How many digits of this style a width may hold."""
    if style.is_turned or min(style.points, usual.points) < LEAST_POINTS:
        return math.inf
    points = LEAST_POINTS if style.shrinks else style.points
    return width / least_digit(style.typeface, points, usual.typeface, usual.points)


@lru_cache(maxsize=2**12)
def _bound(number_format: str, room: float) -> float:
    part = sections(number_format)[0]
    fitting = [count for count in range(1, _MOST_DIGITS + 1) if _number_width(part, count) <= room]
    return 10.0 ** max(fitting) - 1 if fitting else 0.0


def _number_width(part: Section, whole_digits: int) -> float:
    """General gives up decimals to fit, so only its whole part counts."""
    if not re.search("[0#?@]", part.shape):
        return 0.0
    whole, _, fraction = part.shape.partition(".")
    places = fraction.count("0")
    if "e" in part.shape:
        return 1 + places
    separators = (whole_digits - 1) // 3 if "," in whole else 0
    return whole_digits + places + _SIGN * (separators + bool(places) + len(part.wording))


def _date_width(part: Section) -> float:
    digits = sum(map(part.shape.count, "dmy"))
    return digits + _SIGN * (len(part.shape) - digits)
