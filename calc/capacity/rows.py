"""A zone's figures as rows of results, each under its contract."""

from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter

from ..contract_rows import Advance, Final
from ..contracts import ContractBook
from ..market import Lot, Market, Product, Side
from ..matrix import Delivery
from ..money import NO_MONEY, NO_MW, Money, unit_price
from ..payments import Tax, halves, payment_dates
from ..quick_records import maker_of
from ..rule import INFERRED, financial, is_tracing
from ..sums import sums_by_key
from .finals import PointFinal
from .records import ZoneMonth
from .results import Fine, FlowPoint, PointTotal

NOTHING = Delivery(volume=NO_MW, cost=NO_MONEY)
_CELL = itemgetter(0)
_CONTRACT = financial("п. 13.1.6", INFERRED)
_new_advance, _new_final = maker_of(Advance), maker_of(Final)


def point_rows(
    month: ZoneMonth, advances: Mapping[str, Delivery], finals: Mapping[str, PointFinal]
) -> Iterator[PointTotal]:
    """A row for each point, with its advance and, if the month is final, its final figures."""
    owners = month.owners
    for gtp in sorted(advances.keys() | finals.keys()):
        advance = advances.get(gtp, NOTHING)
        final = finals.get(gtp)
        yield PointTotal(
            zone=month.zone.zone,
            gtp=gtp,
            participant=owners[gtp],
            advance_volume=advance.volume,
            advance_cost=advance.cost,
            volume=final.volume if final else None,
            preliminary_cost=final.preliminary_cost if final else None,
            cost=final.cost if final else None,
        )


def flow_point_rows(
    month: ZoneMonth, side: Side, points: Mapping[str, Delivery]
) -> list[FlowPoint]:
    owners = month.owners
    return [
        FlowPoint(
            zone=month.zone.zone,
            side=side,
            gtp=gtp,
            participant=owners[gtp],
            volume=delivery.volume,
            cost=delivery.cost,
        )
        for gtp, delivery in points.items()
    ]


class ContractRows:
    """Turns the cells of a matrix into rows under their contracts, with dates and VAT."""

    def __init__(self, market: Market, book: ContractBook) -> None:
        self._market, self._book, self._tax = market, book, Tax(market)
        self._dates = payment_dates(market.period, market.calendar)

    def advances(self, zone: str, cells: Mapping[tuple[Lot, str], Money]) -> Iterator[Advance]:
        """A row for each instalment that is not zero."""
        is_traced, vat_and_total = is_tracing(), self._tax.vat_and_total
        first_day, second_day = self._dates.first_advance, self._dates.second_advance
        for (lot, buyer), monthly in sorted(cells.items(), key=_CELL):
            seller, gtp = lot.seller, lot.gtp
            contract = self._book.number(zone, lot, buyer)
            first, second = halves(monthly)
            vat, total = vat_and_total(seller, first)
            if first:
                yield _new_advance(
                    zone=zone,
                    contract=contract,
                    seller=seller,
                    buyer=buyer,
                    payment_date=first_day,
                    instalment=1,
                    cost=first,
                    vat=vat,
                    total=total,
                    gtp=gtp,
                )
            # A hot path: equal halves share their figures, unless each must be explained.
            if second == first and not is_traced:
                second = first
            else:
                vat, total = vat_and_total(seller, second)
            if second:
                yield _new_advance(
                    zone=zone,
                    contract=contract,
                    seller=seller,
                    buyer=buyer,
                    payment_date=second_day,
                    instalment=2,
                    cost=second,
                    vat=vat,
                    total=total,
                    gtp=gtp,
                )

    def finals(
        self,
        month: ZoneMonth,
        cells: Mapping[tuple[Lot, str], Delivery],
        *,
        fines: Sequence[Fine] = (),
        product: Product = Product.CAPACITY,
    ) -> Iterator[Final]:
        """A row for each cell. Its agreed volume also counts the capacity that was not ready."""
        lots = {point.gtp: point.lot for point in month.generation}
        not_ready = sums_by_key(
            ((lots[row.gtp], row.buyer), row.fined_volume + row.unfined_volume) for row in fines
        )
        own_zone, day, is_flow = month.zone.zone, self._dates.final, product is Product.FLOW
        for (lot, buyer), (volume, cost) in sorted(cells.items(), key=_CELL):
            contract = self._book.number(own_zone, lot, buyer, product)
            # A contract for the flow may be booked in either zone.
            zone = self._market.contracts[contract].zone if is_flow and contract else own_zone
            agreed = volume
            if lacking := not_ready.get((lot, buyer)):
                agreed = _CONTRACT.figure("agreed volume", volume + lacking)
            price = _CONTRACT.figure("price", unit_price(cost, volume))
            vat, total = self._tax.vat_and_total(lot.seller, cost)
            yield _new_final(
                zone=zone,
                contract=contract,
                seller=lot.seller,
                buyer=buyer,
                payment_date=day,
                volume=volume,
                price=price,
                cost=cost,
                vat=vat,
                total=total,
                gtp=lot.gtp,
                agreed_volume=agreed,
                product=product,
            )
