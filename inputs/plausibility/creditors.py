"""Slips of unit in the tables of the creditors' registry and of repayment."""

from decimal import Decimal

from .bounds import CONTRACT_SUM, NEEDLESS_PER_CENT, Bounds, Limit
from .figures import Review

# From 1/360 of a yearly 2% to 1/130 of a yearly 130%.
DAILY_RATE = Bounds(
    least=Limit(Decimal("0.00005"), NEEDLESS_PER_CENT),
    most=Limit(Decimal("0.01"), "a year's rate without its divisor, or per cent for a factor?"),
    unit="a day",
)


def check_debts(review: Review) -> None:
    """Debts are not compared with each other, since any of them may be a small remainder."""
    review["debts"].within(CONTRACT_SUM, "amount")


def check_obligations(review: Review) -> None:
    review["obligations"].within(CONTRACT_SUM, "amount")


def check_late_fee_rates(review: Review) -> None:
    rates = review["late_fee_rates"]
    rates.per(rates.largest_of("divisor"), "divisor", DAILY_RATE, "rate")


CHECKS = (check_debts, check_obligations, check_late_fee_rates)
