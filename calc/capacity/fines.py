"""Fines for capacity that was not ready (Регламент 16, п. 13.2.3 а)."""

from collections.abc import Iterator, Mapping

from ..contracts import ContractBook
from ..errors import Fault
from ..market import Market, Role
from ..money import MW_PLACES, PRICE_PLACES, Megawatts, money, rounded
from ..results import Fine
from ..spread import spread
from .prices import final_prices
from .records import ZoneMonth
from .volumes import fined_volume


def settle_fines(
    month: ZoneMonth, weights: Mapping[str, Megawatts], market: Market, book: ContractBook
) -> Iterator[Fine]:
    if not weights:
        return
    zone, prices = month.zone.zone, final_prices(month.zone)
    owners = {point.gtp: point.participant for point in month.consumption}
    for point in month.generation:
        volume = fined_volume(point, market.period)
        if not volume and not point.unfined:
            continue
        price = prices.sale(point)
        unfined = spread(point.unfined, weights, MW_PLACES)
        for gtp, fined in spread(volume, weights, MW_PLACES).items():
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
                    price=rounded(price, PRICE_PLACES),
                    fine=money(market.settings.fine_rate, price, fined),
                )


def unclaimed_fines(
    month: ZoneMonth, weights: Mapping[str, Megawatts], market: Market
) -> list[Fault]:
    """Warnings for fines that nobody is owed."""
    if weights:
        return []
    return [
        Fault(point.place, f"{point.gtp} pays no fine: nobody but ФСК bought capacity in its zone")
        for point in month.generation
        if fined_volume(point, market.period)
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
