"""Payment dates and VAT (Регламент 16, п. 13.1.2)."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .assumptions import HALVES
from .errors import Fault
from .market import Market
from .money import Money, money
from .period import Period
from .rates import VAT
from .rule import STATED, Rule, financial
from .workdays import Calendar

HALF = Decimal("0.5")
VAT_RULE = Rule(VAT.clause, STATED)
_BANKRUPT = financial("п. 13.1.7", STATED)
_FIRST_INSTALMENT = financial("п. 13.1.3.2", STATED)


class PaymentDates(NamedTuple):
    first_advance: date
    second_advance: date
    final: date


def payment_dates(period: Period, calendar: Calendar) -> PaymentDates:
    return PaymentDates(
        first_advance=calendar.next_working(period.day(14)),
        second_advance=calendar.next_working(period.day(28)),
        final=calendar.next_working(period.day(21, months_later=1)),
    )


def calendar_warnings(period: Period, calendar: Calendar) -> list[Fault]:
    years = sorted({day.year for day in payment_dates(period, calendar)})
    return calendar.warnings(years)


def halves(cost: Money) -> tuple[Money, Money]:
    """The two instalments of an advance; the first bears the rounding (п. 13.1.3.2)."""
    second = HALVES.figure("second instalment", money(cost, HALF))
    return _FIRST_INSTALMENT.figure("first instalment", cost - second), second


class Tax:
    """VAT at the period's rate. A bankrupt seller charges none (п. 13.1.7)."""

    def __init__(self, market: Market) -> None:
        self._rate = VAT.at(market.period)
        self._exempt = {code for code, party in market.participants.items() if party.bankrupt}

    def vat_and_total(self, seller: str, cost: Money) -> tuple[Money | None, Money]:
        if seller in self._exempt:
            return None, _BANKRUPT.figure("total, with no VAT", cost)
        vat = VAT_RULE.figure("VAT", money(cost, self._rate))
        return vat, VAT_RULE.figure("total", cost + vat)
