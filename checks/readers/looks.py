"""How a sheet shows its cells: what is hidden, and each cell's colours and number format."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ...inputs.files.sheet import Merge

Colour: TypeAlias = tuple[int, int, int]
BLACK: Colour = (0, 0, 0)
WHITE: Colour = (255, 255, 255)
# Below these sizes nothing can be read.
LEAST_POINTS = 3
LEAST_CHARACTERS = 0.5


class Style(NamedTuple):
    number_format: str = "General"
    ink: Colour = BLACK
    paper: Colour | None = WHITE
    """None for a pattern or a gradient, which has no one colour."""
    points: float = 10


@dataclass
class Looks:
    """One sheet's looks. Rows and columns count from 0."""

    styles: list[Style]
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set[int])
    hidden_columns: set[int] = field(default_factory=set[int])
    merges: list[Merge] = field(default_factory=list[Merge])
    cell_rows: list[int] = field(default_factory=list[int])
    """With the next two lists: the row, column and style of each cell that has a value."""
    cell_columns: list[int] = field(default_factory=list[int])
    cell_styles: list[int] = field(default_factory=list[int])
    needs_careful_reading: bool = False
    """Whether it may hold formulas, errors or ISO dates, which calamine cannot be trusted with."""


def palette_colour(index: int) -> Colour | None:
    """A colour of Excel's standard palette, or None for an automatic one."""
    from xlrd.formatting import excel_default_palette_b8

    colours = [*excel_default_palette_b8[:8], *excel_default_palette_b8]
    return colours[index] if 0 <= index < len(colours) else None


def builtin_formats() -> dict[int, str]:
    """The number formats that a workbook names only by number."""
    from xlrd.formatting import std_format_strings

    return dict(std_format_strings)
