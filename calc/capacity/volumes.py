"""Volumes of sale and purchase (Регламент 13.2)."""

from collections.abc import Mapping

from ..errors import SettlementError
from ..money import MW_PLACES, NO_MW, Megawatts, product, rounded
from ..period import Period
from ..rates import NGO_DUE_SHARE, NGO_TOLERANCE
from ..spread import spread
from .records import GenerationPoint


def advance_volume(point: GenerationPoint, period: Period) -> Megawatts:
    """Capacity paid in advance (п. 9.1)."""
    if not point.selected:
        return NO_MW
    if point.is_ngo:
        ceiling = min(product(NGO_TOLERANCE.at(period), point.selected), point.limit)
        return _not_negative(ceiling - point.own_needs - point.free)
    ceiling = min(point.selected, point.limit)
    return _not_negative(ceiling - point.own_needs - point.regulated - point.free)


def sold_volume(point: GenerationPoint) -> Megawatts:
    """Capacity delivered beyond regulated and free contracts."""
    return _not_negative(_delivered(point) - point.regulated - point.free)


def shortfall(point: GenerationPoint) -> Megawatts:
    """What the owner must buy to cover the point's regulated contracts."""
    return _not_negative(point.regulated - _delivered(point))


def fined_volume(point: GenerationPoint, period: Period) -> Megawatts:
    """Selected capacity that was not ready (п. 6.1.1)."""
    if not point.selected:
        return NO_MW
    if point.is_ngo:
        return _not_negative(product(NGO_DUE_SHARE.at(period), point.selected) - point.limit)
    return _not_negative(point.selected - point.limit - point.unfined)


def purchase_volumes(
    offer: Megawatts, peaks: Mapping[str, Megawatts], free: Mapping[str, Megawatts]
) -> dict[str, Megawatts]:
    """The offer shared by peak, less what each point bought under free contracts (п. 3.6)."""
    buying = dict(peaks)
    while True:
        total = offer + sum(free[gtp] for gtp in buying)
        if offer and not any(buying.values()):
            raise SettlementError(f"{offer} MW are on offer, but no consumption point has a peak")
        shares = spread(total, buying, MW_PLACES) if any(buying.values()) else {}
        volumes = {gtp: share - free[gtp] for gtp, share in shares.items()}
        if all(volume >= 0 for volume in volumes.values()):
            return {gtp: volumes.get(gtp, NO_MW) for gtp in peaks}
        buying = {gtp: peaks[gtp] for gtp, volume in volumes.items() if volume >= 0}


def _delivered(point: GenerationPoint) -> Megawatts:
    if point.delivered is None:
        raise SettlementError(f"point {point.gtp} has no delivered capacity yet")
    return point.delivered


def _not_negative(volume: Megawatts) -> Megawatts:
    return max(NO_MW, rounded(volume, MW_PLACES))
