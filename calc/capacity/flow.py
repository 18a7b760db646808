"""Capacity delivered from one price zone into the other (Регламент 16, п. 13.1.5)."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import NamedTuple

from ...language import tr
from ..errors import SettlementError
from ..focus import current_focus
from ..market import Lot, Market
from ..matrix import Delivery, delivery_matrix
from ..money import MONEY_PLACES, MW_PLACES, NO_MONEY, NO_MW, Megawatts, money, rounded
from ..period import DECEMBER, Period
from ..rule import INFERRED, RECOVERED, financial, of_volumes
from ..spread import spread, spread_within
from ..trace import least
from .finals import by_party
from .fines import participants_volumes
from .prices import final_prices
from .records import Flow, ZoneMonth
from .volumes import ZoneVolumes

_VOLUMES = financial("пп. 13.1.5.1, 13.1.5.3", INFERRED)
_COST = financial("п. 13.1.5.2", RECOVERED)
_SHARING = financial("п. 13.1.5.4", INFERRED)


class FlowFinals(NamedTuple):
    sales: dict[str, Delivery]
    purchases: dict[str, Delivery]
    cells: dict[tuple[Lot, str], Delivery]


def monthly_flow(flow: Flow, source: ZoneMonth, period: Period) -> Megawatts:
    """The auction's flow, scaled by what its zone delivered (Регламент 13.2, п. 3.6)."""
    if flow.december_selected is None:
        return flow.volume
    delivered = Decimal(0)
    for point in source.generation:
        if point.delivered and not point.is_ngo:
            is_capped = point.hydro and period.month == DECEMBER
            delivered += least(point.delivered, point.selected) if is_capped else point.delivered
    rule = of_volumes("п. 3.6", RECOVERED if period.month == DECEMBER else INFERRED)
    return rule.figure("flow", rounded(flow.volume * delivered / flow.december_selected, MW_PLACES))


def settle_flow(
    volume: Megawatts,
    source: ZoneMonth,
    target: ZoneMonth,
    volumes: Mapping[str, ZoneVolumes],
    surcharged: Collection[str],
    market: Market,
) -> FlowFinals:
    """Who sells and who buys the flow, and at what cost.

    НГО plants sell nothing into it, nor do the sellers in `surcharged`.
    """
    points = [p for p in source.generation if not p.is_ngo and p.participant not in surcharged]
    offered = {point.gtp: volumes[source.zone.zone].sold[point.gtp] for point in points}
    if volume > (most := sum(offered.values(), NO_MW)):
        raise SettlementError(
            tr(
                "it is {volume} MW, but zone {zone} can sell only {most} MW",
                volume=volume,
                zone=source.zone.zone,
                most=most,
            )
        )
    sold = _shares(volume, offered)
    wanted = participants_volumes(target, volumes[target.zone.zone].bought, market)
    if volume > (most := sum(wanted.values(), NO_MW)):
        raise SettlementError(
            tr(
                "it is {volume} MW, but the participants of zone {zone} buy only {most} MW",
                volume=volume,
                zone=target.zone.zone,
                most=most,
            )
        )
    bought = _shares(volume, wanted)

    prices = final_prices(source.zone)._replace(seasonal=target.zone.seasonal)
    costs = {point.gtp: money(sold[point.gtp], prices.sale(point)) for point in points}
    claims = _COST.figures("claim for the flow", costs)
    whole = _SHARING.figure("cost of the flow", sum(claims.values(), NO_MONEY))
    obligations = _SHARING.figures("obligation for the flow", spread(whole, bought, MONEY_PLACES))
    sales = {gtp: Delivery(volume=share, cost=claims[gtp]) for gtp, share in sold.items() if share}
    purchases = {
        gtp: Delivery(volume=share, cost=obligations[gtp]) for gtp, share in bought.items() if share
    }
    sellers = {point.gtp: Lot(point.participant) for point in points}
    cells = delivery_matrix(
        by_party(sales, sellers), by_party(purchases, target.owners), focus=current_focus()
    )
    return FlowFinals(sales=sales, purchases=purchases, cells=cells)


def without_flow(
    volumes: Mapping[str, Megawatts], flow: Mapping[str, Delivery]
) -> dict[str, Megawatts]:
    """The points' volumes less their parts of the flow."""
    left = {gtp: volumes[gtp] - delivery.volume for gtp, delivery in flow.items()}
    return {**volumes} | _VOLUMES.figures("volume within the zone", left)


def _shares(volume: Megawatts, limits: Mapping[str, Megawatts]) -> dict[str, Megawatts]:
    return _VOLUMES.figures("volume in the flow", spread_within(volume, limits, MW_PLACES))
