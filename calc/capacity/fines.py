"""Fines for capacity that was not ready (Регламент 16, п. 13.2.3 а)."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from ...language import tr
from ..contracts import ContractBook
from ..errors import Fault
from ..focus import is_seller_wanted
from ..market import Market, Role
from ..money import MW_PLACES, NO_MONEY, PRICE_PLACES, Megawatts, money, rounded
from ..rates import ASSUMED_FINE_RATE
from ..rule import INFERRED, financial
from ..spread import spread
from .assumptions import FINE_RATE, NO_FINE
from .prices import final_prices
from .records import ZoneMonth
from .results import Fine
from .volumes import fined_volume, unfined_volume

_SHARES = financial("п. 13.1.6", INFERRED)
_FINE = financial("п. 13.2.3 а", INFERRED)
# The rule by which the sums between points add up to the sum under their contract.
ADDING_UP = financial("п. 13.2.3", INFERRED)


def settle_fines(
    month: ZoneMonth, weights: Mapping[str, Megawatts], market: Market, book: ContractBook
) -> Iterator[Fine]:
    """Each plant's fine, shared among the consumption points by `weights`."""
    if not weights:
        return
    zone, prices = month.zone.zone, final_prices(month.zone)
    owners = {point.gtp: point.participant for point in month.consumption}
    for point in month.generation:
        if not is_seller_wanted(point.participant):
            continue
        volume = fined_volume(point, market.period)
        excused = unfined_volume(point, market.period)
        if not volume and not excused:
            continue
        price = prices.sale(point)
        rate = fine_rate(market) if volume else NO_MONEY
        rounded_price = _FINE.figure("price for the fine", rounded(price, PRICE_PLACES), point.gtp)
        unfined = _SHARES.figures("unfined volume", spread(excused, weights, MW_PLACES), point.gtp)
        shares = _SHARES.figures("fined volume", spread(volume, weights, MW_PLACES), point.gtp)
        for gtp, fined in shares.items():
            if fined or unfined[gtp]:
                yield Fine(
                    zone=zone,
                    contract=book.number(zone, point.lot, owners[gtp]),
                    seller=point.participant,
                    buyer=owners[gtp],
                    gtp=point.gtp,
                    buyer_gtp=gtp,
                    unfined_volume=unfined[gtp],
                    fined_volume=fined,
                    price=rounded_price,
                    fine=_FINE.figure("fine", money(rate, price, fined), point.gtp, gtp),
                )


def fine_rate(market: Market) -> Decimal:
    """The rate from the settings, or else the assumed one."""
    own_rate = market.settings.fine_rate
    return FINE_RATE.figure("fine rate", ASSUMED_FINE_RATE) if own_rate is None else own_rate


def unclaimed_fines(
    month: ZoneMonth, weights: Mapping[str, Megawatts], market: Market
) -> list[Fault]:
    """Warnings for fines that nobody is owed."""
    if weights:
        return []
    unfined = [point for point in month.generation if fined_volume(point, market.period)]
    if unfined:
        NO_FINE.note()
    return [
        Fault(
            point.place,
            tr("{gtp} pays no fine: nobody but ФСК bought capacity in its zone", gtp=point.gtp),
        )
        for point in unfined
    ]


def participants_volumes(
    month: ZoneMonth, bought: Mapping[str, Megawatts], market: Market
) -> dict[str, Megawatts]:
    """The purchases of all consumption points but ФСК's, which fines and flows are shared by."""
    return {
        point.gtp: volume
        for point in month.consumption
        if market.participants[point.participant].role is not Role.FSK
        and (volume := bought[point.gtp])
    }
