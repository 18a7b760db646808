"""A zone's figures as rows of results, each under its contract."""

from collections.abc import Iterator, Mapping, Sequence

from ..contract_rows import Advance, Final
from ..contracts import ContractBook
from ..market import Lot, Market, Product, Side
from ..matrix import Delivery
from ..money import NO_MONEY, NO_MW, Money, unit_price
from ..payments import Tax, halves, payment_dates
from ..rule import INFERRED, financial, is_tracing
from ..sums import sums_by_key
from .finals import PointFinal
from .records import ZoneMonth
from .results import Fine, FlowPoint, PointTotal

NOTHING = Delivery(NO_MW, NO_MONEY)
_CONTRACT = financial("п. 13.1.6", INFERRED)


def point_rows(
    month: ZoneMonth, advances: Mapping[str, Delivery], finals: Mapping[str, PointFinal]
) -> Iterator[PointTotal]:
    owners = month.owners
    for gtp in sorted(advances.keys() | finals.keys()):
        advance = advances.get(gtp, NOTHING)
        yield PointTotal(month.zone.zone, gtp, owners[gtp], *advance, *finals.get(gtp, ()))


def flow_point_rows(
    month: ZoneMonth, side: Side, points: Mapping[str, Delivery]
) -> list[FlowPoint]:
    owners = month.owners
    return [FlowPoint(month.zone.zone, side, gtp, owners[gtp], *points[gtp]) for gtp in points]


class ContractRows:
    def __init__(self, market: Market, book: ContractBook) -> None:
        self._market, self._book, self._tax = market, book, Tax(market)
        self._dates = payment_dates(market.period, market.calendar)

    def advances(self, zone: str, cells: Mapping[tuple[Lot, str], Money]) -> Iterator[Advance]:
        is_traced = is_tracing()
        for (lot, buyer), monthly in sorted(cells.items()):
            parties = self._book.number(zone, lot, buyer), lot.seller, buyer
            sums = None
            for instalment, cost in enumerate(halves(monthly), start=1):
                if not sums or sums[0] != cost or is_traced:  # Equal halves share their objects.
                    sums = cost, *self._tax.vat_and_total(lot.seller, cost)
                if cost:
                    day = self._dates[instalment - 1]
                    yield Advance(zone, *parties, day, instalment, *sums, lot.gtp)

    def finals(
        self,
        month: ZoneMonth,
        cells: Mapping[tuple[Lot, str], Delivery],
        fines: Sequence[Fine] = (),
        product: Product = Product.CAPACITY,
    ) -> Iterator[Final]:
        lots = {point.gtp: point.lot for point in month.generation}
        undelivered = sums_by_key(
            ((lots[row.gtp], row.buyer), row.fined_volume + row.unfined_volume) for row in fines
        )
        for (lot, buyer), (volume, cost) in sorted(cells.items()):
            zone = month.zone.zone
            number = self._book.number(zone, lot, buyer, product)
            if number and product is Product.FLOW:  # It may be booked in either zone.
                zone = self._market.contracts[number].zone
            agreed = volume
            if lacking := undelivered.get((lot, buyer)):
                agreed = _CONTRACT.figure("agreed volume", volume + lacking)
            price = _CONTRACT.figure("price", unit_price(cost, volume))
            yield Final(
                zone, number, lot.seller, buyer, self._dates.final,
                volume, price, cost, *self._tax.vat_and_total(lot.seller, cost),
                lot.gtp, agreed, product,
            )  # fmt: skip
