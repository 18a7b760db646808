"""Final volumes and costs of one zone (Регламент 16, пп. 13.1.4, 13.1.6)."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ..errors import SettlementError
from ..market import Lot
from ..matrix import Delivery, delivery_matrix
from ..money import NO_MONEY, NO_MW, Megawatts, Money, money
from ..sums import sums_by_key
from .imbalance import carry_imbalance, with_shares
from .prices import final_prices
from .records import ZoneMonth
from .volumes import purchase_volumes, shortfall, sold_volume

Party = TypeVar("Party", bound=Hashable)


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


def settle_finals(month: ZoneMonth) -> ZoneFinals:
    prices = final_prices(month.zone)
    peaks = {point.gtp: point.peak or NO_MW for point in month.consumption}

    sold = {point.gtp: sold_volume(point) for point in month.generation}
    short = {point.gtp: volume for point in month.generation if (volume := shortfall(point))}
    offer = sum(sold.values(), NO_MW) - sum(short.values(), NO_MW)
    if offer < 0:
        raise SettlementError(
            f"the shortfalls of {', '.join(short)} exceed all sales by {-offer} MW"
        )
    bought = purchase_volumes(offer, peaks, {p.gtp: p.free for p in month.consumption}) | short

    claims = {point.gtp: money(sold[point.gtp], prices.sale(point)) for point in month.generation}
    obligations = {gtp: money(volume, prices.purchase) for gtp, volume in bought.items()}
    imbalance = sum(claims.values(), NO_MONEY) - sum(obligations.values(), NO_MONEY)

    carried, surplus = carry_imbalance(imbalance, {gtp: obligations[gtp] for gtp in peaks}, peaks)
    auction = {point.gtp: claims[point.gtp] for point in month.generation if not point.is_ngo}
    raised = with_shares(claims, surplus, auction, "generation point outside КОМ НГО")

    sales = {gtp: PointFinal(volume, claims[gtp], raised[gtp]) for gtp, volume in sold.items()}
    purchases = {
        gtp: PointFinal(volume, obligations[gtp], carried.get(gtp, obligations[gtp]))
        for gtp, volume in bought.items()
    }
    lots = {point.gtp: point.lot for point in month.generation}
    owners = {point.gtp: point.participant for point in (*month.generation, *month.consumption)}
    cells = delivery_matrix(_by_party(sales, lots), _by_party(purchases, owners))
    return ZoneFinals(sales, purchases, cells)


def _by_party(
    points: Mapping[str, PointFinal], parties: Mapping[str, Party]
) -> dict[Party, Delivery]:
    volumes = sums_by_key((parties[gtp], point.volume) for gtp, point in points.items())
    costs = sums_by_key((parties[gtp], point.cost) for gtp, point in points.items())
    return {party: Delivery(volume, costs[party]) for party, volume in volumes.items()}
