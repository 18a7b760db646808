"""What stands in each cell of a worksheet, and how it looks, whether for .xls or .xlsx.

Rows and columns are counted from zero. Widths are in widths of a digit, and heights in points.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, cast

from ...forms.display import Value
from ...forms.layout import Kind
from ..measures import PADDING, WIDEST_TEXT, line_count, text_width

FONT = "Arial"
FONT_SIZE = 9
LINE_POINTS = 1.34  # A line's height for each point of font size.
TALLEST_ROW = 409.0  # Excel's limit.
PORTRAIT_WIDTH = 104
MARGIN_INCHES = 0.4
BOTTOM_MARGIN_INCHES = 0.7
FOOTER = "Страница &P из &N"
_MOST_SHRINKING = 1.1  # A sheet up to this much wider than a portrait page is scaled to fit it.
_BOLD_FACTOR = 1.07
_ROW_PADDING = 3
_WRAPPING_KINDS = frozenset({Kind.TEXT, Kind.CODE})


class Look(NamedTuple):
    """A cell's style."""

    number_format: str = "General"
    align: str = "left"
    bold: bool = False
    size: int = FONT_SIZE
    ruled: bool = False
    shaded: bool = False
    wrap: bool = True


class Slot(NamedTuple):
    """Where one value of a row goes: a cell, or a merged range."""

    column: int
    look: Look
    kind: Kind = Kind.TEXT
    span: int = 1
    """The number of columns that it takes."""
    rows: int = 1
    """The number of rows that it takes; 0 if it is the lower part of a merged range."""


class Band(NamedTuple):
    """Consecutive rows that have the same slots, with a column of values for each slot."""

    top: int
    slots: Sequence[Slot]
    columns: Sequence[Sequence[Value]]

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.columns[0])


def columns_used(slots: Sequence[Slot]) -> int:
    """The number of columns from the sheet's left edge to the end of the row."""
    return slots[-1].column + slots[-1].span


@dataclass
class SheetPlan:
    """One worksheet, filled from the top down."""

    name: str
    widths: Sequence[float]
    bands: list[Band] = field(default_factory=list[Band])
    heights: dict[int, float] = field(default_factory=dict[int, float])
    """By row, for the rows that do not have the default height."""
    next_row: int = 0
    frozen_rows: int = 0
    """The number of rows that stay on the screen when the rest scroll."""
    repeated_rows: range = range(0)
    """The rows that are printed on every page."""

    @property
    def landscape(self) -> bool:
        return sum(self.widths) > PORTRAIT_WIDTH * _MOST_SHRINKING

    def merges(self) -> Iterator[tuple[int, int, int, int]]:
        """The top row, bottom row, left column and right column of each merged range."""
        for top, slots, columns in self.bands:
            for column, _, _, span, rows in slots:
                if span * rows > 1:
                    for row in range(top, top + len(columns[0])):
                        yield row, row + rows - 1, column, column + span - 1

    def add(self, slots: Sequence[Slot], columns: Sequence[Sequence[Value]]) -> None:
        """Appends rows, and makes each tall enough for its text."""
        top = self.next_row
        self.bands.append(Band(top, slots, columns))
        self.next_row += len(columns[0])
        texts = cast("Sequence[Sequence[str | None]]", columns)  # Those that are looked at.
        for slot, values in zip(slots, texts, strict=True):
            if slot.kind in _WRAPPING_KINDS and slot.rows == 1 and (values[0] or len(values) > 1):
                self._fit_heights(top, slot, values)

    def height_of(self, text: str, slot: Slot) -> float:
        """The height that text needs when it wraps in the slot."""
        column, look = slot.column, slot.look
        return _height(text, sum(self.widths[column : column + slot.span]), look.size, look.bold)

    def _fit_heights(self, top: int, slot: Slot, texts: Sequence[str | None]) -> None:
        """Raises the rows whose text wraps, which Excel would not do for a merged cell."""
        width, heights = self.widths[slot.column], self.heights
        is_plain = slot.span == 1 and not slot.look.bold
        if is_plain and width < WIDEST_TEXT and len(texts) > 1:
            return  # The column was made wide enough for every value.
        for row, text in enumerate(texts, start=top):
            if not text or (is_plain and text_width(text) + PADDING <= width):
                continue
            if (points := self.height_of(text, slot)) > heights.get(row, 0):
                heights[row] = points


@lru_cache(maxsize=2**12)
def _height(text: str, width: float, size: int, is_bold: bool) -> float:
    # The 0.01 keeps a rounding error from wrapping the text that the column was sized for.
    room = width - PADDING + 0.01
    room *= FONT_SIZE / size / (_BOLD_FACTOR if is_bold else 1)
    # Rounded widths repeat from one document to the next, so `line_count` has them cached.
    is_wide = room > WIDEST_TEXT + 20
    lines = line_count(text, room // 4 * 4 if is_wide else round(room, 2))
    return min(TALLEST_ROW, lines * size * LINE_POINTS + _ROW_PADDING)
