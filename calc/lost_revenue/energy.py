"""Losses on energy, hour by hour (Методика, пп. 4, 5)."""

from decimal import Decimal

from ..money import MONEY_PLACES, NO_MONEY, Money, money, rounded
from .records import NO_KWH, HourClaim, HourLoss, Imbalances, MarketHour

MWH_IN_KWH = Decimal("0.001")


def hour_loss(claim: HourClaim, hour: MarketHour, month: Imbalances) -> HourLoss:
    possible = min(claim.assumed, hour.installed)
    assumed = max(hour.planned, possible)

    def day_ahead(volume: Decimal) -> Money:
        return money(volume, hour.price, MWH_IN_KWH) if volume > 0 else NO_MONEY

    purchase, assumed_purchase = (day_ahead(hour.regulated - v) for v in (hour.planned, assumed))
    sale, assumed_sale = (day_ahead(v - hour.regulated) for v in (hour.planned, assumed))
    forgone = _share(month.day_ahead, assumed - hour.planned, month.day_ahead_base)

    # Only what the plant would have produced but for the outage is a forced decrease.
    produced = hour.planned - hour.decrease
    decrease = min(hour.decrease, max(NO_KWH, possible - produced))
    decrease_cost = _share(hour.decrease_cost, decrease, hour.decrease)
    charged = _share(month.balancing, decrease, month.balancing_base)
    return HourLoss(
        *claim, hour.regulated, hour.planned, assumed,
        purchase, assumed_purchase, purchase - assumed_purchase,
        decrease, decrease_cost, charged, decrease_cost + charged,
        sale, assumed_sale, forgone, assumed_sale - sale + forgone,
    )  # fmt: skip


def _share(amount: Money, part: Decimal, whole: Decimal) -> Money:
    return rounded(amount * part / whole, MONEY_PLACES) if whole and part else NO_MONEY
