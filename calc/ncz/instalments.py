"""An advance on its two payment dates (Регламент 16, прил. 56, п. 6.1)."""

from decimal import Decimal

from ..money import Money, money
from ..payments import HALF
from .records import Schedule

IN_HALVES = Schedule(HALF, HALF)


def instalment_costs(monthly: Money, schedule: Schedule = IN_HALVES) -> tuple[Money, Money]:
    """The first is rounded. The second takes the rest, unless the parties agreed on less."""
    first = money(monthly, schedule.first)
    return first, monthly - first if sum(schedule) == 1 else money(monthly, schedule.second)


def instalment_vat(
    costs: tuple[Money, Money], rate: Decimal, any_schedule: bool
) -> tuple[Money, Money]:
    """The second is the month's VAT less the first, unless anyone in the matrix has a schedule."""
    first, second = costs
    first_vat = money(first, rate)
    return first_vat, money(second, rate) if any_schedule else money(
        first + second, rate
    ) - first_vat
