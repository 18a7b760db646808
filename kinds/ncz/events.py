"""The dates that the standard contracts of the non-price zones set for paper."""

from collections.abc import Iterator
from datetime import date

from ...calc.period import Period
from ...calc.workdays import Calendar
from ...language import tr_constant
from ..kind import Event

_RENUMBERED = date(2018, 11, 1)


def paper_deadlines(period: Period, _: Calendar) -> Iterator[Event]:
    """The contracts move none of these from a day off."""
    following = Period.of(period.day(1, months_later=1))
    yield _deadline(
        following.day(23),
        tr_constant("Non-price zones: seller sends transfer acts and VAT invoices on paper"),
        "Договоры Д 11 и Д 12, п. 6.7",
    )
    yield _deadline(
        following.day(23),
        tr_constant("Non-price zones: seller sends reconciliation acts on paper"),
        "Договоры Д 11 и Д 12, п. 6.9",
    )
    clauses = "5.2.3, 5.3.4" if period.first_day >= _RENUMBERED else "5.2.4, 5.3.5"
    yield _deadline(
        following.day(min(30, following.last_day.day)),  # February has no 30th.
        tr_constant("Non-price zones: both parties give ЦФР copies of signed reconciliation acts"),
        f"Договор Д 12, пп. {clauses}",
    )


def _deadline(day: date, what: str, clause: str) -> Event:
    return Event(date=day, kind="deadline", form=None, what=what, clause=clause)
