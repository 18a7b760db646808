"""Whether a style lets a value be read as it is."""

from ..findings import Rule
from ..readers.looks import LEAST_POINTS, Colour, Style
from ..reading import RawCell
from .looks_formats import section_for, sections, shows_truly

_LEAST_CONTRAST = 40  # Of 255, in at least one of red, green and blue.


def is_always_legible(style: Style) -> bool:
    inks = [style.ink, *(part.colour for part in sections(style.number_format) if part.colour)]
    return style.points >= LEAST_POINTS and not any(_blends(ink, style.paper) for ink in inks)


def style_fault(style: Style, value: RawCell) -> tuple[Rule, str] | None:
    """The rule that a cell's style breaks, and what is found in place of its value."""
    ink = section_for(style.number_format, value).colour or style.ink
    if style.paper and _blends(ink, style.paper):
        return Rule.INVISIBLE, f"#{bytes(ink).hex()} on #{bytes(style.paper).hex()}"
    if style.points < LEAST_POINTS:
        return Rule.INVISIBLE, f"a font of {style.points:g} pt"
    if not shows_truly(style.number_format, value):
        return Rule.NUMBER_FORMAT, f"the format {style.number_format}"
    return None


def _blends(ink: Colour, paper: Colour | None) -> bool:
    return paper is not None and all(
        abs(one - other) < _LEAST_CONTRAST for one, other in zip(ink, paper, strict=True)
    )
