"""Decimals that remember how they were calculated.

A month that is settled from `Traced` inputs yields `Traced` figures, by the very same code. From
plain decimals nothing is kept.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal
from enum import Enum, auto
from typing import Any, NamedTuple, Self


class Operation(Enum):
    SUM = auto()
    NEGATION = auto()
    PRODUCT = auto()
    QUOTIENT = auto()
    POWER = auto()
    LEAST = auto()
    MOST = auto()
    ROUNDING = auto()
    """Of the product of its operands."""
    SHARE = auto()
    """Of a total, by a weight, out of all the weights; moved a little so that the shares add up."""


class Given(NamedTuple):
    """A cell of the input."""

    table: str
    key: str
    column: str


class Traced(Decimal):
    __slots__ = ("operands", "origin", "subjects")
    origin: Any
    """An `Operation`, a `Given`, or the `Named` figure of a rule."""
    operands: Sequence[Any]
    subjects: tuple[str, ...]
    """The points or parties that it is about; none for a figure of a whole zone."""

    def __new__(
        cls,
        value: Decimal,
        origin: Any,
        operands: Sequence[Any] = (),
        subjects: tuple[str, ...] = (),
    ) -> Self:
        self = super().__new__(cls, value)
        self.origin, self.operands, self.subjects = origin, operands, subjects
        return self

    def __add__(self, other: Any) -> Decimal:
        return _sum(Decimal.__add__(self, other), self, other)

    def __radd__(self, other: Any) -> Decimal:
        return _sum(Decimal.__add__(self, other), other, self)

    def __sub__(self, other: Any) -> Decimal:
        return _sum(Decimal.__sub__(self, other), self, -other)

    def __rsub__(self, other: Any) -> Decimal:
        return _sum(Decimal.__rsub__(self, other), other, -self)

    def __neg__(self) -> Decimal:
        if self.origin is Operation.NEGATION:
            return self.operands[0]
        return Traced(Decimal.__neg__(self), Operation.NEGATION, (self,))

    def __mul__(self, other: Any) -> Decimal:
        return Traced(Decimal.__mul__(self, other), Operation.PRODUCT, (self, other))

    def __rmul__(self, other: Any) -> Decimal:
        return Traced(Decimal.__mul__(self, other), Operation.PRODUCT, (other, self))

    def __truediv__(self, other: Any) -> Decimal:
        return Traced(Decimal.__truediv__(self, other), Operation.QUOTIENT, (self, other))

    def __rtruediv__(self, other: Any) -> Decimal:
        return Traced(Decimal.__rtruediv__(self, other), Operation.QUOTIENT, (other, self))

    def __pow__(self, other: Any, modulus: Any = None) -> Decimal:
        return Traced(Decimal.__pow__(self, other), Operation.POWER, (self, other))


def derived(result: Decimal, operation: Operation, *operands: Any) -> Decimal:
    """For arithmetic that Python's operators do not do."""
    for operand in operands:
        if type(operand) is Traced:
            return Traced(result, operation, operands)
    return result


def _choosing(choose: Callable[..., Decimal], operation: Operation) -> Callable[..., Decimal]:
    return lambda *amounts: derived(choose(amounts), operation, *amounts)


least, most = _choosing(min, Operation.LEAST), _choosing(max, Operation.MOST)


def _sum(result: Decimal, first: Any, second: Any) -> Decimal:
    """One flat sum, however many terms are added one by one."""
    is_sum = type(first) is Traced and first.origin is Operation.SUM
    return Traced(result, Operation.SUM, (*first.operands, second) if is_sum else (first, second))
