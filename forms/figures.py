"""A column of amounts as whole units: as exact as decimals, and far cheaper to move about."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import repeat
from operator import truediv
from typing import Any

from ..calc.money import EXACT, from_units

_EMPTY = -(2**63)
_MOST_PLACES = 18


class Figures(Sequence[Any]):
    """Reads as a sequence of decimals, with None for an empty cell."""

    __slots__ = ("_has_gaps", "_signed", "places", "units")

    def __init__(self, units: "array[int]", places: int, signed: bool) -> None:
        """`signed` is false if no unit is negative, and so no cell is empty."""
        self.units, self.places = units, places
        self._signed = signed and min(units, default=0) < 0
        self._has_gaps = self._signed and _EMPTY in units

    def __len__(self) -> int:
        return len(self.units)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return Figures(self.units[index], self.places, self._signed)
        return self._decimal(self.units[index])

    def __iter__(self) -> Iterator[Decimal | None]:
        return map(self._decimal, self.units)

    def picked(self, pick: Callable[[Sequence[int]], Sequence[int]]) -> "Figures":
        return Figures(array("q", pick(self.units)), self.places, self._signed)

    def gaps(self) -> list[int]:
        return [i for i, unit in enumerate(self.units) if unit == _EMPTY] if self._has_gaps else []

    def total(self) -> Decimal | None:
        present = self._present()
        return self._decimal(sum(present)) if present else None

    def whole_extremes(self) -> tuple[int, int]:
        """The least or zero, and the most, both rounded down."""
        present, unit = self._present(), 10**self.places
        least = min(present, default=0) if self._signed else 0
        return min(least, 0) // unit, max(present, default=0) // unit

    def nearest_doubles(self) -> Iterator[float]:
        """For a spreadsheet's cells, which hold nothing else. Those of gaps mean nothing."""
        return map(truediv, self.units, repeat(10**self.places))

    def texts(self) -> list[str]:
        """In fixed point, with an empty text for a gap."""
        if not self.places or self._signed:
            return ["" if amount is None else f"{amount:f}" for amount in self]
        pattern = f"%d.%0{self.places}d"
        return list(map(pattern.__mod__, map(divmod, self.units, repeat(10**self.places))))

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
    units = map(int, map(EXACT.multiply, present, repeat(Decimal(10**places))))
    has_gaps = len(present) < len(values)
    try:
        packed = array(
            "q", [_EMPTY if v is None else next(units) for v in values] if has_gaps else units
        )
    except OverflowError:
        return values
    return Figures(packed, places, signed=True)
