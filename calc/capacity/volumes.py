"""Volumes of sale and purchase (Регламент 13.2)."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ...language import joined, tr, tr_constant
from ..errors import SettlementError
from ..money import MW_PLACES, NO_MW, Megawatts, product, rounded
from ..period import DECEMBER, Period
from ..rates import NGO_DUE_SHARE, NGO_TOLERANCE
from ..rule import INFERRED, RECOVERED, STATED, financial, of_volumes
from ..spread import spread
from ..trace import least, most
from .assumptions import HYDRO_ADVANCE
from .records import ConsumptionPoint, GenerationPoint, ZoneMonth

ONE_KW = Decimal("0.001")
UNFINED_MONTHS = 3

_ADVANCE = of_volumes("п. 9.1", INFERRED)
_NGO_ADVANCE = of_volumes("п. 9.1.3", RECOVERED)
_SALE = financial("п. 13.1.4", INFERRED)
_OFFER = of_volumes("п. 3.6", RECOVERED)
_PURCHASE = of_volumes("п. 3.6", INFERRED)
_LEAST_PURCHASE = of_volumes("п. 3.6", RECOVERED)
_FINED = of_volumes("п. 6.1.1", INFERRED)
_UNFINED = of_volumes("п. 6.1.1", STATED)

VOLUME_BOUGHT = tr_constant("volume bought").english
ADVANCE_VOLUME = tr_constant("advance volume").english
# What each of them is called for a point that is covered in full.
_HELD_AT_LEAST = {
    VOLUME_BOUGHT: tr_constant("volume bought, held at its least").english,
    ADVANCE_VOLUME: tr_constant("advance volume, held at its least").english,
}
_ALL_COVERED = {
    VOLUME_BOUGHT: tr_constant("volume bought, all covered in other ways").english,
    ADVANCE_VOLUME: tr_constant("advance volume, all covered in other ways").english,
}


class ZoneVolumes(NamedTuple):
    """A zone's final volumes, each by point."""

    sold: dict[str, Megawatts]
    short: dict[str, Megawatts]
    """What plants must buy to cover their regulated contracts."""
    bought: dict[str, Megawatts]
    """Without interstate transfer."""


def final_volumes(month: ZoneMonth, inflow: Megawatts) -> ZoneVolumes:
    """What each point sells and buys, with the flow between the zones still included.

    `inflow` is negative in the zone that the flow leaves.
    """
    sold = {point.gtp: sold_volume(point) for point in month.generation}
    short = {point.gtp: volume for point in month.generation if (volume := shortfall(point))}
    interstate = {point.gtp: point.interstate for point in month.consumption if point.interstate}
    offer = zone_offer(sold.values(), inflow, [*short.values(), *interstate.values()])
    if offer < 0:
        raise _overdrawn(-offer, short, interstate, has_outflow=inflow < 0)
    peaks = {point.gtp: point.peak or NO_MW for point in month.consumption}
    covered = {point.gtp: point.free + point.demand_response for point in month.consumption}
    responding = {point.gtp for point in month.consumption if point.demand_response}
    bought = purchase_volumes(offer, peaks, covered, responding=responding)
    return ZoneVolumes(sold=sold, short=short, bought=bought)


def _overdrawn(
    excess: Megawatts, short: Collection[str], interstate: Collection[str], has_outflow: bool
) -> SettlementError:
    causes: list[str] = []
    if short:
        causes.append(tr("the shortfalls of {points}", points=", ".join(short)))
    if interstate:
        causes.append(tr("the transfers of {points}", points=", ".join(interstate)))
    if has_outflow:
        causes.append(tr("the flow"))
    return SettlementError(
        tr(
            "{causes} exceed all sales by {excess} MW",
            causes=joined(tr(" and "), causes),
            excess=excess,
        )
    )


def zone_offer(
    sold: Iterable[Megawatts], inflow: Megawatts, taken: Iterable[Megawatts]
) -> Megawatts:
    """The capacity left for the zone's buyers, after `taken` by shortfalls and transfers."""
    return _OFFER.figure("offer", sum(sold, NO_MW) + inflow - sum(taken, NO_MW))


def advance_volume(point: GenerationPoint, period: Period) -> Megawatts:
    """Capacity paid in advance (п. 9.1)."""
    if point.advance_volume is not None:
        return point.advance_volume
    if not point.selected:
        return _ADVANCE.figure("advance volume, with none selected", NO_MW, point.gtp)
    if point.is_ngo:
        ceiling = least(product(NGO_TOLERANCE.at(period), point.selected), point.limit)
        volume = _not_negative(ceiling - point.own_needs - registered_free(point))
        return _NGO_ADVANCE.figure("advance volume", volume, point.gtp)
    # Outside December a hydro plant offers what its water allows.
    by_water = point.hydro and period.month != DECEMBER
    ceiling = point.limit if by_water else least(point.selected, point.limit)
    volume = _not_negative(ceiling - point.own_needs - point.regulated - registered_free(point))
    return (HYDRO_ADVANCE if by_water else _ADVANCE).figure("advance volume", volume, point.gtp)


def registered_free(point: GenerationPoint | ConsumptionPoint) -> Megawatts:
    """The volume under free contracts that advances take (пп. 8.6, 9.1)."""
    return point.free if point.advance_free is None else point.advance_free


def sold_volume(point: GenerationPoint) -> Megawatts:
    """Capacity delivered beyond regulated and free contracts."""
    volume = _not_negative(_delivered(point) - point.regulated - point.free)
    return _SALE.figure("volume sold", volume, point.gtp)


def shortfall(point: GenerationPoint) -> Megawatts:
    """What the owner must buy to cover the point's regulated contracts."""
    return _SALE.figure("shortfall", _not_negative(point.regulated - _delivered(point)), point.gtp)


def fined_volume(point: GenerationPoint, period: Period) -> Megawatts:
    """Selected capacity that was not ready (п. 6.1.1)."""
    if not point.selected:
        return NO_MW
    if point.is_ngo:
        lacking = product(NGO_DUE_SHARE.at(period), point.selected) - point.limit
    else:
        lacking = point.selected - point.limit - unfined_volume(point, period)
    return _FINED.figure("volume not ready", _not_negative(lacking), point.gtp)


def unfined_volume(point: GenerationPoint, period: Period) -> Megawatts:
    """The capacity of mobile plant that is being moved, while it is excused (п. 6.1.1)."""
    if point.withdrawn_on is None or is_excused(point.withdrawn_on, period):
        return point.unfined
    return _UNFINED.figure("unfined volume, outside its three months", NO_MW, point.gtp)


def is_excused(withdrawn_on: date, period: Period) -> bool:
    """Whether the period is one of the three months after that of the withdrawal."""
    return 1 <= period.months_since(withdrawn_on) <= UNFINED_MONTHS


def purchase_volumes(
    offer: Megawatts,
    peaks: Mapping[str, Megawatts],
    free: Mapping[str, Megawatts],
    name: str = VOLUME_BOUGHT,
    responding: Collection[str] = (),
) -> dict[str, Megawatts]:
    """The offer shared by peak, less what each point has covered in other ways (п. 3.6).

    A point that is covered in full drops out, and the rest is shared again. It buys nothing,
    unless it is among those `responding` with demand response, which still buy 1 kW.
    """
    buying = dict(peaks)
    dropped: dict[str, Megawatts] = {}
    while True:
        total = _PURCHASE.figure(
            "offer and covered volumes", sum((free[gtp] for gtp in buying), offer)
        )
        if offer and not any(buying.values()):
            raise SettlementError(
                tr("{offer} MW are on offer, but no consumption point has a peak", offer=offer)
            )
        shares = spread(total, buying, MW_PLACES) if any(buying.values()) else {}
        volumes = {gtp: share - free[gtp] for gtp, share in shares.items()}
        covered = [
            gtp for gtp, volume in volumes.items() if volume < (ONE_KW if gtp in responding else 0)
        ]
        if not covered:
            break
        for gtp in covered:
            del buying[gtp]
            if gtp in responding and offer >= ONE_KW:
                dropped[gtp] = _LEAST_PURCHASE.figure(_HELD_AT_LEAST.get(name, name), ONE_KW, gtp)
                offer -= dropped[gtp]
    bought = dropped | _PURCHASE.figures(name, volumes)
    for gtp in peaks:
        if gtp not in bought:
            bought[gtp] = _PURCHASE.figure(_ALL_COVERED.get(name, name), NO_MW, gtp)
    return {gtp: bought[gtp] for gtp in peaks}


def _delivered(point: GenerationPoint) -> Megawatts:
    if point.delivered is None:
        raise SettlementError(tr("point {gtp} has no delivered capacity yet", gtp=point.gtp))
    return point.delivered


def _not_negative(volume: Megawatts) -> Megawatts:
    return most(NO_MW, rounded(volume, MW_PLACES))
