"""An advance on its two payment dates (Регламент 16, прил. 56, п. 6.1)."""

from decimal import Decimal

from ..assumptions import HALVES
from ..money import Money, money
from ..payments import HALF
from ..rule import INFERRED, financial
from .assumptions import LAST_SHARE
from .records import Schedule

IN_HALVES = Schedule(first=HALF, second=HALF)
_RULE = financial("прил. 56, п. 6.1", INFERRED)


def instalment_costs(monthly: Money, schedule: Schedule = IN_HALVES) -> tuple[Money, Money]:
    """The costs of an advance's two instalments.

    The first is rounded. The second takes the rest, unless the parties agreed on less.
    """
    first_rule, second_rule = (HALVES, _RULE) if schedule is IN_HALVES else (_RULE, LAST_SHARE)
    first = first_rule.figure("first instalment", money(monthly, schedule.first))
    if schedule.first + schedule.second == 1:
        return first, second_rule.figure("second instalment", monthly - first)
    return first, _RULE.figure("second instalment", money(monthly, schedule.second))


def instalment_vat(
    costs: tuple[Money, Money], rate: Decimal, any_schedule: bool
) -> tuple[Money, Money]:
    """The VAT of an advance's two instalments.

    The second is the month's VAT less the first. With `any_schedule`, when anyone in the zone
    has agreed a schedule, each is worked out from its own cost.
    """
    first, second = costs
    first_vat = _RULE.figure("VAT", money(first, rate))
    second_vat = money(second, rate) if any_schedule else money(first + second, rate) - first_vat
    return first_vat, _RULE.figure("VAT", second_vat)
