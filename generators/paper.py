"""The A4 page, and sharing its width among columns: all that PDF and Word have in common."""

from collections.abc import Sequence
from typing import NamedTuple

from ..forms.layout import PLACES, Kind, Role

POINTS_PER_MM = 72 / 25.4
LARGEST_TYPE = 9.0
SMALLEST_TYPE = 5.0
CELL_PADDING = 0.35  # In ems, on each side.


class Page(NamedTuple):
    """In points."""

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


PORTRAIT = Page(210 * POINTS_PER_MM, 297 * POINTS_PER_MM, left=20 * POINTS_PER_MM)
LANDSCAPE = Page(297 * POINTS_PER_MM, 210 * POINTS_PER_MM, left=10 * POINTS_PER_MM)


class TextStyle(NamedTuple):
    align: str = "left"
    size: float = 9.0
    bold: bool = False
    before: float = 2.0


TEXT_STYLES = {
    Role.LABEL: TextStyle("right", 8),
    Role.RIGHT: TextStyle("right"),
    Role.LINE: TextStyle(before=4),
    Role.TITLE: TextStyle("center", 10, bold=True, before=8),
    Role.CAPTION: TextStyle("center"),
    Role.HEADING: TextStyle(bold=True, before=10),
    Role.NOTE: TextStyle(size=8, before=8),
    Role.HINT: TextStyle("center", 7, before=0),
    Role.SIGNATURE: TextStyle(before=24),
}


class Need(NamedTuple):
    """A column's width in ems: the least that clips nothing, and the width that reads well."""

    least: float
    wish: float


def alignment(kind: Kind) -> str:
    return "center" if kind in (Kind.DATE, Kind.INTEGER) else "right" if kind in PLACES else "left"


def page_for(tables: Sequence[Sequence[Need]]) -> tuple[Page, float]:
    """The page, and the size of type at which the widest table fits it."""
    least = max((sum(need.least for need in table) for table in tables), default=1.0)
    wish = max((sum(need.wish for need in table) for table in tables), default=1.0)
    page, easy_type = (PORTRAIT, 8) if least * 8 <= PORTRAIT.text_width else (LANDSCAPE, 7)
    size = min(LARGEST_TYPE, max(easy_type, page.text_width / wish), page.text_width / least)
    return page, int(2 * size) / 2


def shared_out(needs: Sequence[Need], room: float) -> list[float]:
    """Widths that fill `room` ems: wishes first, and then everything in proportion."""
    least, wish = (sum(side) for side in zip(*needs, strict=True))
    if wish <= room:
        return [need.wish * room / wish for need in needs]
    granted = max(0.0, room - least) / (wish - least) if wish > least else 0.0
    return [need.least + (need.wish - need.least) * granted for need in needs]
