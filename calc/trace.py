"""Decimals that remember how they were calculated.

A month that is settled from `Traced` inputs yields `Traced` figures, by the very same code. From
plain decimals nothing is kept.
"""

from collections.abc import Sequence
from decimal import Decimal
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple, Self, TypeAlias, cast

if TYPE_CHECKING:
    from .rule import Named

Number: TypeAlias = Decimal | int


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
    """A decimal with its origin and the operands that it was calculated from."""

    __slots__ = ("operands", "origin", "subjects")
    origin: "Operation | Given | Named"
    """The operation, the cell of the input or the rule that gave it."""
    operands: Sequence[Number]
    subjects: tuple[str, ...]
    """The points or parties that it is about; none for a figure of a whole zone."""

    def __new__(
        cls,
        value: Decimal,
        origin: "Operation | Given | Named",
        operands: Sequence[Number] = (),
        subjects: tuple[str, ...] = (),
    ) -> Self:
        self = super().__new__(cls, value)
        self.origin, self.operands, self.subjects = origin, operands, subjects
        return self

    def __add__(self, other: Number) -> Decimal:
        return _sum(Decimal.__add__(self, other), self, other)

    def __radd__(self, other: Number) -> Decimal:
        return _sum(Decimal.__add__(self, other), other, self)

    def __sub__(self, other: Number) -> Decimal:
        return _sum(Decimal.__sub__(self, other), self, -other)

    def __rsub__(self, other: Number) -> Decimal:
        return _sum(Decimal.__rsub__(self, other), other, -self)

    def __neg__(self) -> Decimal:
        if self.origin is Operation.NEGATION:
            return cast(Decimal, self.operands[0])  # Only a `Traced` is ever negated.
        return Traced(Decimal.__neg__(self), Operation.NEGATION, (self,))

    def __mul__(self, other: Number) -> Decimal:
        return Traced(Decimal.__mul__(self, other), Operation.PRODUCT, (self, other))

    def __rmul__(self, other: Number) -> Decimal:
        return Traced(Decimal.__mul__(self, other), Operation.PRODUCT, (other, self))

    def __truediv__(self, other: Number) -> Decimal:
        return Traced(Decimal.__truediv__(self, other), Operation.QUOTIENT, (self, other))

    def __rtruediv__(self, other: Number) -> Decimal:
        return Traced(Decimal.__rtruediv__(self, other), Operation.QUOTIENT, (other, self))

    def __pow__(self, other: Number, modulus: Number | None = None) -> Decimal:
        return Traced(Decimal.__pow__(self, other), Operation.POWER, (self, other))


def derived(result: Decimal, operation: Operation, *operands: Number) -> Decimal:
    """`result`, traced to `operands` if any of them is traced. For what operators do not do."""
    for operand in operands:
        if type(operand) is Traced:
            return Traced(result, operation, operands)
    return result


def least(*amounts: Decimal) -> Decimal:
    """`min` that keeps the trace."""
    return derived(min(amounts), Operation.LEAST, *amounts)


def most(*amounts: Decimal) -> Decimal:
    """`max` that keeps the trace."""
    return derived(max(amounts), Operation.MOST, *amounts)


def _sum(result: Decimal, first: Number, second: Number) -> Decimal:
    """One flat sum, however many terms are added one by one."""
    if type(first) is Traced and first.origin is Operation.SUM:
        return Traced(result, Operation.SUM, (*first.operands, second))
    return Traced(result, Operation.SUM, (first, second))
