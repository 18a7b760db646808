"""Losses on energy, hour by hour (Методика, пп. 4, 5)."""

from decimal import Decimal

from ..money import MONEY_PLACES, NO_MONEY, Money, money, rounded
from .records import HourClaim, HourLoss, Imbalances, MarketHour

MWH_IN_KWH = Decimal("0.001")


def hour_loss(claim: HourClaim, hour: MarketHour, month: Imbalances) -> HourLoss:
    """An hour's lost revenue and extra obligations: as it was, against as claimed."""
    assumed = max(hour.planned, min(claim.assumed, hour.installed))

    def day_ahead_cost(volume: Decimal) -> Money:
        return money(volume, hour.price, MWH_IN_KWH) if volume > 0 else NO_MONEY

    purchase = day_ahead_cost(hour.regulated - hour.planned)
    assumed_purchase = day_ahead_cost(hour.regulated - assumed)
    sale = day_ahead_cost(hour.planned - hour.regulated)
    assumed_sale = day_ahead_cost(assumed - hour.regulated)
    forgone = _share(month.day_ahead, assumed - hour.planned, month.day_ahead_base)

    # П. 4.2 has no assumed plan: the whole decrease counts, as it was costed. Of the balancing
    # market's imbalance it takes only a deficit («отрицательная разница»), which the point pays.
    charged = _share(max(NO_MONEY, month.balancing), hour.decrease, month.balancing_base)
    return HourLoss(
        participant=claim.participant,
        station=claim.station,
        gtp=claim.gtp,
        date=claim.date,
        hour=claim.hour,
        claimed=claim.assumed,
        regulated=hour.regulated,
        planned=hour.planned,
        assumed=assumed,
        purchase=purchase,
        assumed_purchase=assumed_purchase,
        extra_purchase=purchase - assumed_purchase,
        decrease=hour.decrease,
        decrease_cost=hour.decrease_cost,
        balancing_imbalance=charged,
        extra_balancing=hour.decrease_cost + charged,
        sale=sale,
        assumed_sale=assumed_sale,
        day_ahead_imbalance=forgone,
        lost_revenue=assumed_sale - sale + forgone,
    )


def _share(amount: Money, part: Decimal, whole: Decimal) -> Money:
    return rounded(amount * part / whole, MONEY_PLACES) if whole and part else NO_MONEY
