"""Advances of one zone (Регламент 16, п. 13.1.3)."""

from collections.abc import Collection
from dataclasses import dataclass

from ...language import tr
from ..errors import SettlementError
from ..figure_names import advance_for
from ..focus import current_focus, is_pair_wanted
from ..market import Lot, Market
from ..matrix import Delivery, cost_matrix
from ..money import MONEY_PLACES, NO_MONEY, NO_MW, Megawatts, Money, money
from ..rule import INFERRED, RECOVERED, STATED, financial, of_volumes
from ..spread import spread
from ..sums import sums_by_key
from ..trace import least
from .prices import advance_prices
from .records import GenerationPoint, ZoneMonth
from .volumes import ADVANCE_VOLUME, advance_volume, purchase_volumes, registered_free

_BARRED = of_volumes("п. 9.1", STATED)
_OFFER = of_volumes("п. 8.6", INFERRED)
_PRELIMINARY = financial("п. 13.1.3.1", INFERRED)
_LEVELLING = financial("пп. 13.1.3.2, 13.1.3.3", RECOVERED)
_NGO = financial("п. 13.1.3.4", INFERRED)


@dataclass(frozen=True)
class ZoneAdvances:
    sales: dict[str, Delivery]
    purchases: dict[str, Delivery]
    cells: dict[tuple[Lot, str], Money]


def settle_advances(
    month: ZoneMonth, market: Market, surcharged: Collection[str] = ()
) -> ZoneAdvances:
    """A zone's advances, by point and by contract.

    `surcharged` are the sellers whose prices in this zone hold the Far East surcharge.
    """
    prices = advance_prices(month.zone, market.period)
    auction = [point for point in month.generation if not point.is_ngo]
    owners = {point.gtp: point.participant for point in month.consumption}
    peaks = {point.gtp: point.advance_peak for point in month.consumption}

    sold = {point.gtp: _volume_sold(point, market) for point in month.generation}
    offer = _OFFER.figure("advance offer", sum((sold[point.gtp] for point in auction), NO_MW))
    free = {point.gtp: registered_free(point) for point in month.consumption}
    bought = purchase_volumes(offer, peaks, free, ADVANCE_VOLUME)

    costs = {
        p.gtp: money(sold[p.gtp], prices.advance_sale(p, p.participant in surcharged))
        for p in month.generation
    }
    costs |= {gtp: money(volume, prices.purchase) for gtp, volume in bought.items()}
    preliminary = _PRELIMINARY.figures("preliminary advance", costs)
    claims, obligations = _levelled(
        {point.gtp: preliminary[point.gtp] for point in auction},
        {gtp: preliminary[gtp] for gtp in bought},
    )
    cells = cost_matrix(
        sums_by_key((point.lot, claims[point.gtp]) for point in auction),
        sums_by_key((owners[gtp], cost) for gtp, cost in obligations.items()),
        focus=current_focus(),
    )

    for point in month.generation:
        if point.is_ngo:
            claims[point.gtp] = preliminary[point.gtp]
            shares = _ngo_shares(point, claims[point.gtp], peaks)
            with_ngo = sums_by_key([*obligations.items(), *shares.items()])
            obligations = _NGO.figures("advance obligation, with НГО", with_ngo)
            owed = sums_by_key((owners[gtp], share) for gtp, share in shares.items() if share)
            for buyer, cost in owed.items():
                if is_pair_wanted(point.participant, buyer):
                    cells[point.lot, buyer] = _NGO.figure("advance", cost)

    return ZoneAdvances(
        sales={gtp: Delivery(volume=volume, cost=claims[gtp]) for gtp, volume in sold.items()},
        purchases={
            gtp: Delivery(volume=volume, cost=obligations[gtp]) for gtp, volume in bought.items()
        },
        cells=cells,
    )


def _volume_sold(point: GenerationPoint, market: Market) -> Megawatts:
    """The point's advance volume; zero if its owner is barred from advances."""
    if market.participants[point.participant].no_advance:
        return _BARRED.figure("advance volume, barred", NO_MW, point.gtp)
    return advance_volume(point, market.period)


def _levelled(
    claims: dict[str, Money], obligations: dict[str, Money]
) -> tuple[dict[str, Money], dict[str, Money]]:
    """Scale the larger side down to the smaller (пп. 13.1.3.2, 13.1.3.3)."""
    claimed, owed = sum(claims.values(), NO_MONEY), sum(obligations.values(), NO_MONEY)
    smaller = _LEVELLING.figure("smaller side", least(claimed, owed))
    return (
        _LEVELLING.figures("advance claim", spread(smaller, claims, MONEY_PLACES)),
        _LEVELLING.figures("advance obligation", spread(smaller, obligations, MONEY_PLACES)),
    )


def _ngo_shares(
    point: GenerationPoint, cost: Money, peaks: dict[str, Megawatts]
) -> dict[str, Money]:
    """What each consumption point pays of an НГО plant's advance, by peak (п. 13.1.3.4)."""
    if cost and not any(peaks.values()):
        raise SettlementError(
            tr("no consumption point has an advance peak to pay {gtp} by", gtp=point.gtp)
        )
    return _NGO.figures(advance_for(point.gtp).english, spread(cost, peaks, MONEY_PLACES))
