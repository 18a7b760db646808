"""Whether a style lets a value be read as it is."""

from functools import lru_cache

from ...language import Text, tr
from ..findings import Rule
from ..readers.looks import LEAST_POINTS, Colour, Style
from ..reading import RawCell
from .looks_formats import section_for, sections, shows_truly

_LEAST_CONTRAST = 40  # Of 255, in at least one of red, green and blue.


def is_always_legible(style: Style) -> bool:
    inks = [style.ink, *(part.colour for part in sections(style.number_format) if part.colour)]
    return style.points >= LEAST_POINTS and not any(_blends(ink, style.paper) for ink in inks)


def style_fault(style: Style, value: RawCell) -> tuple[Rule, Text] | None:
    """The rule that a cell's style breaks, and what is found in place of its value."""
    ink = section_for(style.number_format, value).colour or style.ink
    if style.paper and _blends(ink, style.paper):
        return Rule.INVISIBLE, _colours(ink, style.paper)
    if style.points < LEAST_POINTS:
        return Rule.INVISIBLE, _font(style.points)
    if not shows_truly(style.number_format, value):
        return Rule.NUMBER_FORMAT, _format(style.number_format)
    return None


# A faulty style may be that of every cell in a sheet, so each is worded once.
@lru_cache(maxsize=2**6)
def _colours(ink: Colour, paper: Colour) -> Text:
    return tr("#{ink} on #{paper}", ink=bytes(ink).hex(), paper=bytes(paper).hex())


@lru_cache(maxsize=2**6)
def _font(points: float) -> Text:
    return tr("a font of {points:g} pt", points=points)


@lru_cache(maxsize=2**6)
def _format(number_format: str) -> Text:
    return tr("the format {code}", sense="of a cell", code=number_format)


def _blends(ink: Colour, paper: Colour | None) -> bool:
    return paper is not None and all(
        abs(one - other) < _LEAST_CONTRAST for one, other in zip(ink, paper, strict=True)
    )
