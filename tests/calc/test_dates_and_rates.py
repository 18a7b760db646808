from datetime import date, timedelta
from decimal import Decimal

import pytest

from orem.calc.dated import NotInForceError
from orem.calc.money import money
from orem.calc.payments import halves, payment_dates
from orem.calc.period import Period
from orem.calc.rates import VAT
from orem.calc.workdays import Calendar
from support import source_file


@pytest.mark.parametrize(
    ("period", "vat"),
    [("2018-12", "180.00"), ("2019-01", "200.00"), ("2025-12", "200.00"), ("2026-01", "220.00")],
)
def test_vat_follows_the_settlement_period(period, vat):
    assert money(Decimal("1000.00"), VAT.at(Period.parse(period))) == Decimal(vat)


def test_a_period_with_no_rate_is_an_error():
    with pytest.raises(NotInForceError, match="VAT"):
        VAT.at(Period(2003, 12))


def test_the_first_instalment_bears_the_rounding():
    assert halves(Decimal("100.01")) == (Decimal("50.00"), Decimal("50.01"))


@pytest.mark.parametrize(
    ("period", "dates"),
    [
        ("2018-07", ["2018-07-16", "2018-07-30", "2018-08-21"]),
        ("2018-04", ["2018-04-16", "2018-04-28", "2018-05-21"]),  # A working Saturday.
        ("2021-06", ["2021-06-15", "2021-06-28", "2021-07-21"]),  # Russia Day, moved.
        ("2017-12", ["2017-12-14", "2017-12-28", "2018-01-22"]),
    ],
)
def test_a_payment_moves_to_the_next_working_day(period, dates):
    assert list(map(str, payment_dates(Period.parse(period), Calendar()))) == dates


def test_days_that_the_holidays_package_lacks():
    assert not Calendar().is_working(date(2014, 3, 10))
    assert not Calendar().is_working(date(2020, 7, 1))


def test_the_calendar_agrees_with_the_published_one():
    days_off = set(source_file("reference/days-off.txt").read_text().split())
    days = (date(2011, 1, 1) + timedelta(n) for n in range(6209))
    assert {str(day) for day in days if not Calendar().is_working(day)} == days_off
