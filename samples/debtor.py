"""A debtor's obligations, for `orem repay`."""

from decimal import Decimal
from itertools import islice
from random import Random

from ..calc.period import Period
from .parties import SELLERS, Tables, companies

_KINDS = ("kom", "dpm", "regulated", "day_ahead", "balancing", "refund_kom", "fine_kom")


def invent_debtor(period: Period, creditors: int, random: Random) -> Tables:
    days = (period.day(14), period.day(28), period.day(21, months_later=1))
    return {
        "obligations": [
            {
                "creditor": creditor["code"],
                "contract": f"D-{number:04}",
                "kind": _KINDS[number % len(_KINDS)],
                "due": day,
                "amount": Decimal(random.randint(10**6, 10**8)).scaleb(-2),
                "period": str(period),
            }
            for number, creditor in enumerate(islice(companies(SELLERS, random, 1), creditors))
            for day in random.sample(days, 2)
        ],
        "late_fee_rates": [{"since": period.first_day, "rate": Decimal("0.0725"), "divisor": 130}],
    }
