"""A sheet of cells as a file holds them, before they are read as numbers, dates or codes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, TypeAlias

from ...calc.errors import Place
from ...language import Text


@dataclass(frozen=True)
class BrokenCell:
    """A cell with no usable value: an Excel error, or a formula that was never calculated."""

    cause: str


Raw: TypeAlias = str | float | bool | date | BrokenCell


class Merge(NamedTuple):
    """A merged range, counted from zero, ends included."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass(frozen=True)
class Sheet:
    place: Place
    rows: Sequence[Sequence[Raw]]
    delimiter: str = ""
    """What separates the cells of a text file. Empty for a workbook."""
    merges: Sequence[Merge] = ()
    is_hidden: bool = False
    hidden_rows: Sequence[int] = ()
    """Their indexes from zero, as with the columns. Those that hold nothing may be left out."""
    hidden_columns: Sequence[int] = ()
    doubtful_formulas: Sequence[tuple[int, int]] = ()
    """The row and the column of each formula whose stored value may not be its result."""

    @property
    def is_empty(self) -> bool:
        return all(map(is_blank, self.rows))


def is_blank(row: Sequence[Raw]) -> bool:
    for cell in row:  # noqa: SIM110 - a third of the time of `any`, on every cell of the input
        if not isinstance(cell, str) or cell.strip():
            return False
    return True


def shown_cell(raw: Raw) -> object:
    """A cell for a message. Russian Excel has its own words for true and false."""
    return Text(str(raw), "ИСТИНА" if raw else "ЛОЖЬ") if isinstance(raw, bool) else raw


def column_letter(index: int) -> str:
    """A, B, …, Z, AA for 0, 1, …, 25, 26."""
    rest, letter = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + letter)
