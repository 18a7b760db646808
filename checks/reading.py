"""What was found in a document, placed in its form."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..forms.layout import Kind, Table
from .findings import Spot


class Found(NamedTuple):
    value: Any
    spot: Spot


@dataclass
class Cells:
    """One field of every row. `values` are as read, until `values.py` gives them their types."""

    kind: Kind
    values: Sequence[Any]
    spot: Callable[[int], Spot]
    within_text: bool = False
    """Whether the form puts the value into a sentence, so that it cannot have a cell's type."""


class Sum(NamedTuple):
    """A cell of a line of totals, and the rows it is over; None for all of them."""

    field: str
    cell: Cells
    rows: range | None = None


@dataclass
class Listing:
    table: Table
    spot: Spot
    count: int = 0
    columns: dict[str, Cells] = field(default_factory=dict[str, Cells])
    sums: list[Sum] = field(default_factory=list[Sum])


@dataclass
class Reading:
    typed: bool
    fields: dict[str, Found] = field(default_factory=dict[str, Found])
    listings: list[Listing] = field(default_factory=list[Listing])
