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
    """The steps that lead to some figures. Each stands once, after the steps that it uses."""

    def __init__(self, subjects: Collection[str]) -> None:
        self.steps: list[Step] = []
        self.cells: dict[Given, Decimal] = {}
        self._subjects = subjects
        self._numbers: dict[object, int] = {}
        self._kept: list[Traced] = []  # Kept alive, so that Python reuses no `id`.

    def add(self, figure: Decimal) -> int | None:
        """Add the steps that give a figure, and return the number of the last.

        None if the figure is a cell of the input, or is not traced.
        """
        if not isinstance(figure, Traced):
            return None
        if isinstance(figure.origin, Given):
            self.cells[figure.origin] = Decimal(figure)
            return None
        if not isinstance(figure.origin, Named):
            # For programmers.
            raise ValueError(f"no rule is named for the figure {figure}")
        if id(figure) not in self._numbers:
            self._kept.append(figure)
            self._numbers[id(figure)] = self._step(figure, figure.origin)
        return self._numbers[id(figure)]

    def _step(self, figure: Traced, named: Named) -> int:
        formula, value = formula_of(figure.operands[0], self._subjects), Decimal(figure)
        uses = sorted({number for each in formula.inputs if (number := self.add(each))})
        step_key = (named, figure.subjects, formula.numbers, *uses)
        if step_key not in self._numbers:
            self._numbers[step_key] = len(self.steps) + 1
            places = max(0, -int(value.as_tuple().exponent))
            self.steps.append(
                Step(
                    number=len(self.steps) + 1,
                    name=named.name,
                    subject=" → ".join(figure.subjects),
                    symbols=formula.symbols,
                    formula=formula.numbers,
                    value=value,
                    residue=_decimal(Fraction(value) - formula.exact, places + _FURTHER_PLACES),
                    moved=_decimal(formula.moved, places),
                    clause=named.rule.clause,
                    footing=named.rule.footing,
                    uses=uses,
                )
            )
        return self._numbers[step_key]


def _decimal(exact: Fraction, places: int) -> Decimal:
    return rounded(Decimal(exact.numerator) / exact.denominator, min(places, 19))
