"""The values that were read from a document, under the names of its form's fields."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import NamedTuple, TypeAlias, cast

from ..forms.layout import Kind, Table
from .findings import Spot

RawCell: TypeAlias = str | int | float | date | time | timedelta
"""A cell as the file holds it. An empty one is an empty string."""

Value: TypeAlias = RawCell | None
"""A raw cell, or what `give_types` makes of it: a text, a date, an int, or None if empty."""


class Found(NamedTuple):
    """The text that fills one blank of a form's wording, and where it stands."""

    value: str
    spot: Spot


@dataclass
class Cells:
    """One column of a table. Its values are raw until `give_types` converts them."""

    kind: Kind
    values: Sequence[Value]
    spot: Callable[[int], Spot]
    """Gives the place of the value with this index. It is no closure: it must be pickled, and
    must not keep the whole document in memory."""
    within_text: bool = False
    """Whether the form puts the value into a sentence, so that even a number is stored as text."""
    dashes: frozenset[int] = frozenset()
    """The indexes of the cells that state no figure, with a dash, where the layout allows that."""

    @property
    def texts(self) -> Sequence[str]:
        """The values of a converted column of texts or codes that may not be empty."""
        return cast("Sequence[str]", self.values)

    @property
    def figures(self) -> Sequence[int | None]:
        """The values of a converted column of numbers, in units of their last decimal place.

        The caller must skip the cells that are `Invalid`.
        """
        return cast("Sequence[int | None]", self.values)


def one_cell(kind: Kind, value: Value, spot: Spot) -> Cells:
    """A column of a single value, such as a total."""
    return Cells(kind=kind, values=[value], spot=[spot].__getitem__)


class Sum(NamedTuple):
    """One figure of a line of totals or subtotals."""

    field: str
    cell: Cells
    rows: range | None = None
    """The rows that it adds up; None for all of them."""


@dataclass
class Listing:
    """What a document holds in one table of its form."""

    table: Table
    spot: Spot
    count: int = 0
    """The number of rows, without the totals."""
    columns: dict[str, Cells] = field(default_factory=dict[str, Cells])
    sums: list[Sum] = field(default_factory=list[Sum])


@dataclass
class Reading:
    """Everything that was read from one document."""

    typed: bool
    """Whether the file's format has number and date cells, as a spreadsheet does."""
    fields: dict[str, Found] = field(default_factory=dict[str, Found])
    """What stands once in the document, outside its rows."""
    listings: list[Listing] = field(default_factory=list[Listing])
