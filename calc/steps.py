"""The chain from the input's cells to some traced figures."""

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .formulas import formula_of
from .money import rounded
from .rule import Footing, Named
from .trace import Given, Traced

_FURTHER_PLACES = 4


class Step(NamedTuple):
    number: int
    name: str
    subject: str
    """The points or the party that it is about, if not the zone or the contract."""
    symbols: str
    formula: str
    value: Decimal
    residue: Decimal
    """The value less the formula's exact one, to four more places."""
    moved: Decimal
    """The part of the residue that was put here so that the shares add up."""
    clause: str
    footing: Footing
    uses: list[int]
    """Earlier steps."""


class Chain:
    """Each step comes after those that it takes, and stands only once."""

    def __init__(self, subjects: Collection[str]) -> None:
        self.steps: list[Step] = []
        self.cells: dict[Given, Decimal] = {}
        self._subjects = subjects
        self._numbers: dict[object, int] = {}
        self._kept: list[Traced] = []  # So that no id is used again.

    def add(self, figure: Decimal) -> int | None:
        """The number of the step that gives the figure; None if it is given, or is nothing."""
        if not isinstance(figure, Traced):
            return None
        if isinstance(figure.origin, Given):
            self.cells[figure.origin] = Decimal(figure)
            return None
        if not isinstance(figure.origin, Named):
            raise ValueError(f"no rule is named for the figure {figure}")
        if id(figure) not in self._numbers:
            self._kept.append(figure)
            self._numbers[id(figure)] = self._step(figure, figure.origin)
        return self._numbers[id(figure)]

    def _step(self, figure: Traced, named: Named) -> int:
        formula, value = formula_of(figure.operands[0], self._subjects), Decimal(figure)
        uses = sorted({number for each in formula.inputs if (number := self.add(each))})
        same = (named, figure.subjects, formula.numbers, *uses)
        if same not in self._numbers:
            self._numbers[same] = len(self.steps) + 1
            places = max(0, -int(value.as_tuple().exponent))
            self.steps.append(
                Step(
                    len(self.steps) + 1, named.name, " → ".join(figure.subjects),
                    formula.symbols, formula.numbers, value,
                    _decimal(Fraction(value) - formula.exact, places + _FURTHER_PLACES),
                    _decimal(formula.moved, places), named.rule.clause, named.rule.footing, uses,
                )
            )  # fmt: skip
        return self._numbers[same]


def _decimal(exact: Fraction, places: int) -> Decimal:
    return rounded(Decimal(exact.numerator) / exact.denominator, min(places, 19))
