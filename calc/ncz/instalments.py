"""An advance on its two payment dates (Регламент 16, прил. 56, п. 6.1)."""

from decimal import Decimal

from ..assumptions import HALVES
from ..money import Money, money
from ..payments import HALF
from ..rule import INFERRED, financial
from .assumptions import LAST_SHARE
from .records import Schedule

IN_HALVES = Schedule(HALF, HALF)
_RULE = financial("прил. 56, п. 6.1", INFERRED)


def instalment_costs(monthly: Money, schedule: Schedule = IN_HALVES) -> tuple[Money, Money]:
    """The first is rounded. The second takes the rest, unless the parties agreed on less."""
    opening, closing = (HALVES, _RULE) if schedule is IN_HALVES else (_RULE, LAST_SHARE)
    first = opening.figure("first instalment", money(monthly, schedule.first))
    if sum(schedule) == 1:
        return first, closing.figure("second instalment", monthly - first)
    return first, _RULE.figure("second instalment", money(monthly, schedule.second))


def instalment_vat(
    costs: tuple[Money, Money], rate: Decimal, any_schedule: bool
) -> tuple[Money, Money]:
    """The second is the month's VAT less the first, unless anyone in the matrix has a schedule."""
    first, second = costs
    first_vat = _RULE.figure("VAT", money(first, rate))
    second_vat = money(second, rate) if any_schedule else money(first + second, rate) - first_vat
    return first_vat, _RULE.figure("VAT", second_vat)
