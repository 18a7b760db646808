"""How a sheet shows its cells: what is hidden, and widths, and each cell's colours and format."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ...inputs.files.sheet import Merge

Colour: TypeAlias = tuple[int, int, int]
BLACK: Colour = (0, 0, 0)
WHITE: Colour = (255, 255, 255)
# Below these sizes nothing can be read.
LEAST_POINTS = 3
LEAST_CHARACTERS = 0.5
# A column with no width of its own has 8 characters and margins, rounded up to whole pixels.
USUAL_CHARACTERS, MARGINS = 8, 1.15
# By their names in an xlsx, and in the order of their numbers in an xls.
COMPARISONS: dict[str, Callable[[float, Sequence[float]], bool]] = {
    "between": lambda value, bounds: min(bounds) <= value <= max(bounds),
    "notBetween": lambda value, bounds: not min(bounds) <= value <= max(bounds),
    "equal": lambda value, bounds: value == bounds[0],
    "notEqual": lambda value, bounds: value != bounds[0],
    "greaterThan": lambda value, bounds: value > bounds[0],
    "lessThan": lambda value, bounds: value < bounds[0],
    "greaterThanOrEqual": lambda value, bounds: value >= bounds[0],
    "lessThanOrEqual": lambda value, bounds: value <= bounds[0],
}


class Style(NamedTuple):
    number_format: str = "General"
    ink: Colour = BLACK
    paper: Colour | None = WHITE
    """None for a pattern or a gradient, which has no one colour."""
    points: float = 10
    typeface: str = ""
    shrinks: bool = False
    """Whether the font gets smaller until the value fits."""
    is_turned: bool = False


class Restyling(NamedTuple):
    """What a conditional format changes in a style. None leaves that part as it is."""

    number_format: str | None = None
    ink: Colour | None = None
    paper: Colour | None = None
    points: float | None = None

    def over(self, other: "Restyling") -> "Restyling":
        """Both changes; where they differ, this one."""
        return Restyling(
            number_format=self.number_format or other.number_format,
            ink=self.ink or other.ink,
            paper=self.paper or other.paper,
            points=self.points or other.points,
        )

    def applied_to(self, style: Style) -> Style:
        return style._replace(
            number_format=self.number_format or style.number_format,
            ink=self.ink or style.ink,
            paper=self.paper or style.paper,
            points=self.points or style.points,
        )


NO_CHANGE = Restyling()


class Condition(NamedTuple):
    test: str
    """One of COMPARISONS, or `always`, `never` or `unknown`."""
    bounds: Sequence[float] = ()

    @classmethod
    def comparing(cls, name: str, operands: Sequence[float | None]) -> "Condition":
        """A comparison of the cell's value. An operand is None unless it is a plain number."""
        bounds = [each for each in operands if each is not None]
        is_known = name in COMPARISONS and bounds and None not in operands
        return cls(name, bounds) if is_known else cls("unknown")

    @classmethod
    def of_formula(cls, constant: float | None) -> "Condition":
        if constant is None:
            return cls("unknown")
        return cls("always" if constant else "never")

    def holds(self, value: object) -> bool | None:
        """None if that cannot be told."""
        if self.test not in COMPARISONS:
            return {"always": True, "never": False}.get(self.test)
        if isinstance(value, int | float):
            return COMPARISONS[self.test](value, self.bounds)
        # No text equals a number; how they are ordered depends on the program.
        return {"equal": False, "notEqual": True}.get(self.test) if type(value) is str else None


class ConditionalFormat(NamedTuple):
    areas: Sequence[Merge]
    condition: Condition
    restyling: Restyling
    stops: bool = False
    """Whether later rules are passed over if this one holds."""


class Shape(NamedTuple):
    """The column and the style of each of some cells in one row."""

    columns: tuple[int, ...]
    styles: tuple[int, ...]


@lru_cache(maxsize=2**12)
def shape_of(columns_and_styles: tuple[int, ...]) -> Shape:
    """From a column, its style, the next column, and so on. Rows that are alike share one."""
    return Shape(columns_and_styles[0::2], columns_and_styles[1::2])


Block: TypeAlias = tuple[range, Shape]
"""Rows that follow one another and have cells of the same shape, as a table's rows do."""


@dataclass
class Looks:
    """One sheet's looks. Rows and columns count from 0."""

    styles: list[Style]
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set[int])
    hidden_columns: set[int] = field(default_factory=set[int])
    merges: list[Merge] = field(default_factory=list[Merge])
    widths: dict[int, float] = field(default_factory=dict[int, float])
    """In digits of the first style's font, with the margins. Other columns have the next."""
    default_width: float = USUAL_CHARACTERS + MARGINS
    conditional_formats: list[ConditionalFormat] = field(default_factory=list[ConditionalFormat])
    has_unread_conditions: bool = False
    blocks: list[Block] = field(default_factory=list[Block])
    """The cells that have a value, in the file's order. No block is empty."""
    needs_careful_reading: bool = False
    """Whether it may hold formulas, errors or ISO dates, which calamine cannot be trusted with."""

    def add_cells(self, row: int, *columns_and_styles: int) -> None:
        if columns_and_styles:
            self.blocks.append((range(row, row + 1), shape_of(columns_and_styles)))

    def cells(self) -> Iterator[tuple[int, int, int]]:
        """Yields the row, column and style of each cell that has a value."""
        for rows, shape in self.blocks:
            for row in rows:
                for column, style in zip(*shape, strict=True):
                    yield row, column, style

    def count_cells(self) -> int:
        return sum(len(rows) * len(shape.columns) for rows, shape in self.blocks)

    def used_columns(self) -> set[int]:
        return set[int]().union(*{shape.columns for _, shape in self.blocks})


def palette_colour(index: int) -> Colour | None:
    """A colour of Excel's standard palette, or None for an automatic one."""
    from xlrd.formatting import excel_default_palette_b8

    colours = [*excel_default_palette_b8[:8], *excel_default_palette_b8]
    return colours[index] if 0 <= index < len(colours) else None


def builtin_formats() -> dict[int, str]:
    """The number formats that a workbook names only by number."""
    from xlrd.formatting import std_format_strings

    return dict(std_format_strings)
