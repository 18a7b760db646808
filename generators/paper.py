"""The A4 page, and sharing its width among columns: all that PDF and Word have in common."""

from collections.abc import Iterator, Sequence
from math import fsum  # `sum` rounds otherwise from Python 3.12 on, and bytes must repeat.
from typing import NamedTuple

from ..forms.layout import PLACES, Cell, Kind, Line, Role, Table
from .typeface import width

POINTS_PER_MM = 72 / 25.4
LARGEST_FONT_SIZE = 9.0
SMALLEST_FONT_SIZE = 5.0
# A table's text wraps more before its font goes below these sizes.
_PORTRAIT_FONT_SIZE = 8
_LANDSCAPE_FONT_SIZE = 7
CELL_PADDING = 0.35  # In ems, on each side.


class Page(NamedTuple):
    """A page's size and margins, in points."""

    width: float
    height: float
    left: float
    right: float = 10 * POINTS_PER_MM
    top: float = 12 * POINTS_PER_MM
    bottom: float = 15 * POINTS_PER_MM

    @property
    def text_width(self) -> float:
        return self.width - self.left - self.right

    @property
    def text_height(self) -> float:
        return self.height - self.top - self.bottom


PORTRAIT = Page(width=210 * POINTS_PER_MM, height=297 * POINTS_PER_MM, left=20 * POINTS_PER_MM)
LANDSCAPE = Page(width=297 * POINTS_PER_MM, height=210 * POINTS_PER_MM, left=10 * POINTS_PER_MM)


class TextStyle(NamedTuple):
    align: str = "left"
    size: float = 9.0
    bold: bool = False
    before: float = 2.0
    """The space above the paragraph, in points."""


TEXT_STYLES = {
    Role.LABEL: TextStyle(align="right", size=8),
    Role.RIGHT: TextStyle(align="right"),
    Role.LINE: TextStyle(before=4),
    Role.TITLE: TextStyle(align="center", size=10, bold=True, before=8),
    Role.CAPTION: TextStyle(align="center"),
    Role.HEADING: TextStyle(bold=True, before=10),
    Role.NOTE: TextStyle(size=8, before=8),
    Role.HINT: TextStyle(align="center", size=7, before=0),
    Role.SIGNATURE: TextStyle(before=24),
}


class Need(NamedTuple):
    """A column's width in ems: the least that clips nothing, and the width that reads well."""

    least: float
    wish: float


def alignment(kind: Kind) -> str:
    if kind in (Kind.DATE, Kind.INTEGER):
        return "center"
    return "right" if kind in PLACES else "left"


def placed_cells(line: Line) -> Iterator[tuple[int, Cell]]:
    """Each cell of a line, after the index of the column at which it starts."""
    column = 0
    for cell in line:
        yield column, cell
        column += cell.span


def caption_needs(table: Table, lines: int) -> tuple[list[float], list[float]]:
    """The widths in ems at which captions break no word, and those at which they take `lines`."""
    least = [_longest_bold_word(caption) for caption in table.captions]
    wish = [width(caption, bold=True) / lines for caption in table.captions]
    return least, wish


def _longest_bold_word(text: str) -> float:
    return max((width(word, bold=True) for word in text.split()), default=0)


def padded_needs(least: Sequence[float], wish: Sequence[float], padding: float) -> list[Need]:
    """Each column's need, from the least and the wished width of its content."""
    return [
        Need(least=own_least + padding, wish=max(own_least, own_wish) + padding)
        for own_least, own_wish in zip(least, wish, strict=True)
    ]


def page_for(tables: Sequence[Sequence[Need]]) -> tuple[Page, float]:
    """The page, and the font size at which the widest table fits it, down to a half point."""
    least = max((fsum(need.least for need in table) for table in tables), default=1.0)
    wish = max((fsum(need.wish for need in table) for table in tables), default=1.0)
    if least * _PORTRAIT_FONT_SIZE <= PORTRAIT.text_width:
        page, readable_size = PORTRAIT, _PORTRAIT_FONT_SIZE
    else:
        page, readable_size = LANDSCAPE, _LANDSCAPE_FONT_SIZE
    wished_size = max(readable_size, page.text_width / wish)
    largest_that_fits = page.text_width / least
    size = min(LARGEST_FONT_SIZE, wished_size, largest_that_fits)
    return page, int(2 * size) / 2


def share_width(needs: Sequence[Need], room: float) -> list[float]:
    """Column widths that fill `room` ems.

    If all wishes fit, they are enlarged in proportion. If not, each column gets its least, and
    the same share of what it wishes beyond that.
    """
    least = fsum(need.least for need in needs)
    wish = fsum(need.wish for need in needs)
    if wish <= room:
        return [need.wish * room / wish for need in needs]
    share = max(0.0, room - least) / (wish - least) if wish > least else 0.0
    return [need.least + (need.wish - need.least) * share for need in needs]
