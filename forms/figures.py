"""A column of amounts, stored as whole units of their last decimal place, such as kopecks.

That is as exact as decimals, and far cheaper to copy and to send to a worker. Every figure of every
document passes through here, so the loops are `map` calls over arrays.
"""

import struct
from array import array
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal, localcontext
from functools import cache
from itertools import repeat
from operator import mul
from typing import Any

from ..calc.money import EXACT, from_units

_EMPTY = -(2**63)  # Marks an empty cell, a gap.
_MOST_PLACES = 18
_MOST_LISTED_PLACES = 3


class Figures(Sequence[Any]):
    """Reads as a sequence of decimals, with None for an empty cell."""

    __slots__ = ("_has_gaps", "_has_negatives", "places", "units")

    def __init__(self, units: "array[int]", places: int, signed: bool) -> None:
        """Pass `signed=False` if no unit is negative or a gap, to skip the search for them."""
        self.units, self.places = units, places
        self._has_negatives = signed and min(units, default=0) < 0
        self._has_gaps = self._has_negatives and _EMPTY in units

    def __len__(self) -> int:
        return len(self.units)

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return Figures(self.units[index], self.places, self._has_negatives)
        return self._decimal(self.units[index])

    def __iter__(self) -> Iterator[Decimal | None]:
        return map(self._decimal, self.units)

    def picked(self, pick: Callable[[Sequence[int]], Sequence[int]]) -> "Figures":
        """The cells that `pick` takes from the units."""
        return Figures(_packed(pick(self.units)), self.places, self._has_negatives)

    def gaps(self) -> list[int]:
        """The indexes of the empty cells."""
        return [i for i, unit in enumerate(self.units) if unit == _EMPTY] if self._has_gaps else []

    def total(self) -> Decimal | None:
        """The sum, or None if every cell is empty."""
        present = self._present()
        return self._decimal(sum(present)) if present else None

    def whole_extremes(self) -> tuple[int, int]:
        """The least amount (0 if none is negative) and the greatest, both rounded down."""
        present, unit = self._present(), 10**self.places
        least = min(present, default=0) if self._has_negatives else 0
        return min(least, 0) // unit, max(present, default=0) // unit

    def nearest_doubles(self) -> list[float]:
        """The amounts as floats, which a spreadsheet stores. A gap's float means nothing."""
        scale: int = 10**self.places
        return [unit / scale for unit in self.units]

    def texts(self) -> list[str]:
        """The amounts as texts such as 1234.50, with an empty text for a gap."""
        if not self.places or self._has_negatives:
            return ["" if amount is None else f"{amount:f}" for amount in self]
        scale: int = 10**self.places
        if self.places <= _MOST_LISTED_PLACES:
            endings = _endings(self.places)
            return [f"{unit // scale}{endings[unit % scale]}" for unit in self.units]
        pattern = f"%d.%0{self.places}d"
        return list(map(pattern.__mod__, map(divmod, self.units, repeat(scale))))

    def _present(self) -> Sequence[int]:
        return [unit for unit in self.units if unit != _EMPTY] if self._has_gaps else self.units

    def _decimal(self, unit: int) -> Decimal | None:
        return None if unit == _EMPTY else from_units(unit, self.places)


def compacted(values: Sequence[Any]) -> Sequence[Any]:
    """`Figures`, if the values are decimals of one precision that fit; else the values."""
    first = next((value for value in values if value is not None), None)
    if not isinstance(first, Decimal):
        return values
    places = -int(first.as_tuple().exponent)
    present = [value for value in values if value is not None]
    if not (0 <= places <= _MOST_PLACES and all(map(first.same_quantum, present))):
        return values
    with localcontext(EXACT):
        units = list(map(int, map(mul, present, repeat(Decimal(10**places)))))
    if len(present) < len(values):
        pending = iter(units)
        units = [_EMPTY if value is None else next(pending) for value in values]
    try:
        return Figures(_packed(units), places, signed=True)
    except struct.error:
        return values


def _packed(units: Sequence[int]) -> "array[int]":
    """Twice as quick as giving the units to `array`. Raises struct.error if one does not fit."""
    return array("q", struct.pack(f"{len(units)}q", *units))


@cache
def _endings(places: int) -> list[str]:
    """Every fraction of so many places, from .00 to .99."""
    return [f".{fraction:0{places}}" for fraction in range(10**places)]
