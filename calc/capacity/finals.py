"""Final volumes and costs of one zone (Регламент 16, пп. 13.1.4, 13.1.6)."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, TypeVar

from ...language import tr_constant
from ..focus import current_focus
from ..market import Lot
from ..matrix import Delivery, delivery_matrix
from ..money import NO_MW, Megawatts, Money, money, product
from ..rule import INFERRED, financial
from ..sums import sums_by_key
from ..trace import least
from .imbalance import carry_imbalance, with_surplus, zone_imbalance
from .prices import Prices, final_prices
from .records import ConsumptionPoint, ZoneMonth
from .volumes import ZoneVolumes

Party = TypeVar("Party", bound=Hashable)

_PRELIMINARY = financial("п. 13.1.4", INFERRED)
_EXTRA = financial("п. 13.1.4.2", INFERRED)

_VOLUME_WITH_EXTRA = tr_constant("volume, with the transfer").english
_PRELIMINARY_WITH_EXTRA = tr_constant("preliminary cost, with the transfer").english
_COST_WITH_EXTRA = tr_constant("cost, with the transfer").english


class PointFinal(NamedTuple):
    volume: Megawatts
    preliminary_cost: Money
    cost: Money


@dataclass(frozen=True)
class ZoneFinals:
    sales: dict[str, PointFinal]
    purchases: dict[str, PointFinal]
    """By consumption point, and by generation point for a shortfall."""
    cells: dict[tuple[Lot, str], Delivery]


def settle_finals(month: ZoneMonth, volumes: ZoneVolumes) -> ZoneFinals:
    """A zone's final figures, by point and by contract.

    `volumes` are without the flow between the zones, which has contracts of its own.
    """
    prices = final_prices(month.zone)
    sold, short, bought = volumes.sold, volumes.short, volumes.bought
    costs = {p.gtp: money(sold[p.gtp], prices.sale(p)) for p in month.generation}
    claims = _PRELIMINARY.figures("preliminary claim", costs)
    costs = {p.gtp: _purchase_cost(p, bought[p.gtp], prices) for p in month.consumption}
    obligations = _PRELIMINARY.figures("preliminary obligation", costs)
    # Shortfalls and interstate transfers are bought at the zone's price, and carry no imbalance.
    extra_volumes = short | {p.gtp: p.interstate for p in month.consumption if p.interstate}
    costs = {gtp: money(volume, prices.purchase) for gtp, volume in extra_volumes.items()}
    extra_costs = _EXTRA.figures("cost of shortfall or transfer", costs)

    imbalance = zone_imbalance(claims.values(), [*obligations.values(), *extra_costs.values()])
    peaks = {point.gtp: point.peak or NO_MW for point in month.consumption}
    final_obligations, surplus = carry_imbalance(imbalance, obligations, peaks)
    auction = {point.gtp: claims[point.gtp] for point in month.generation if not point.is_ngo}
    final_claims = with_surplus(claims, surplus, auction)

    sales = {
        gtp: PointFinal(volume=volume, preliminary_cost=claims[gtp], cost=final_claims[gtp])
        for gtp, volume in sold.items()
    }
    all_volumes = _with_extra(_VOLUME_WITH_EXTRA, bought, extra_volumes)
    preliminary_costs = _with_extra(_PRELIMINARY_WITH_EXTRA, obligations, extra_costs)
    final_costs = _with_extra(_COST_WITH_EXTRA, final_obligations, extra_costs)
    purchases = {
        gtp: PointFinal(
            volume=volume, preliminary_cost=preliminary_costs[gtp], cost=final_costs[gtp]
        )
        for gtp, volume in all_volumes.items()
    }
    lots = {point.gtp: point.lot for point in month.generation}
    cells = delivery_matrix(
        by_party(sales, lots), by_party(purchases, month.owners), focus=current_focus()
    )
    return ZoneFinals(sales=sales, purchases=purchases, cells=cells)


def _with_extra(
    name: str, own: Mapping[str, Decimal], extra: Mapping[str, Decimal]
) -> dict[str, Decimal]:
    """The points' `own` amounts plus those of shortfalls and interstate transfers."""
    both = {gtp: own[gtp] + amount for gtp, amount in extra.items() if gtp in own}
    return {**own, **extra} | _EXTRA.figures(name, both)


def _purchase_cost(point: ConsumptionPoint, volume: Megawatts, prices: Prices) -> Money:
    """The preliminary cost of a point's purchase (п. 13.1.4.2).

    Demand response that was promised and not given has a price of its own.
    """
    if not point.unmet_response or point.unmet_price is None:
        return money(volume, prices.purchase)
    unmet = least(point.unmet_response, volume)
    own_price = product(point.unmet_price, prices.seasonal)
    return money(volume - unmet, prices.purchase) + money(unmet, own_price)


def by_party(
    points: Mapping[str, PointFinal] | Mapping[str, Delivery], parties: Mapping[str, Party]
) -> dict[Party, Delivery]:
    """The points' volumes and costs, added up by the party that each belongs to."""
    volumes = sums_by_key((parties[gtp], point.volume) for gtp, point in points.items())
    costs = sums_by_key((parties[gtp], point.cost) for gtp, point in points.items())
    return {party: Delivery(volume=volume, cost=costs[party]) for party, volume in volumes.items()}
