"""A month of capacity, zone by zone, as rows of results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ..contracts import ContractBook
from ..errors import SettlementError
from ..market import Market, Stage
from ..matrix import Delivery
from ..money import NO_MONEY, NO_MW, unit_price
from ..payments import Tax, halves, payment_dates
from ..results import Advance, Final, Fine, PointTotal, Results
from ..sums import sums_by_key
from .advances import ZoneAdvances, settle_advances
from .finals import PointFinal, ZoneFinals, settle_finals
from .fines import settle_fines, unclaimed_fines
from .records import ZoneMonth

NOTHING = Delivery(NO_MW, NO_MONEY)


def settle_capacity(results: Results, months: Iterable[ZoneMonth], book: ContractBook) -> Results:
    """`results` with the figures of the price zones added."""
    for month in sorted(months, key=lambda month: month.zone.zone):
        in_code_order = ZoneMonth(month.zone, sorted(month.generation), sorted(month.consumption))
        try:
            results = _with_zone(results, in_code_order, book)
        except SettlementError as error:
            raise SettlementError(f"zone {month.zone.zone}: {error}") from None
    return results


def _with_zone(results: Results, month: ZoneMonth, book: ContractBook) -> Results:
    market, zone = results.market, month.zone.zone
    advances = settle_advances(month, market)
    finals = ZoneFinals({}, {}, {})
    if Stage.FINAL in results.stages:
        finals = settle_finals(month)
        fines = list(settle_fines(month, finals, market, book))
        results = replace(
            results,
            finals=[*results.finals, *_final_rows(month, finals, advances, fines, market, book)],
            fines=[*results.fines, *fines],
            warnings=[*results.warnings, *unclaimed_fines(month, finals, market)],
        )
    return replace(
        results,
        sales=[*results.sales, *_point_rows(month, advances.sales, finals.sales)],
        purchases=[*results.purchases, *_point_rows(month, advances.purchases, finals.purchases)],
        advances=[*results.advances, *_advance_rows(zone, advances, market, book)],
    )


def _point_rows(
    month: ZoneMonth, advances: Mapping[str, Delivery], finals: Mapping[str, PointFinal]
) -> Iterator[PointTotal]:
    owners = {point.gtp: point.participant for point in (*month.generation, *month.consumption)}
    for gtp in sorted(advances.keys() | finals.keys()):
        advance = advances.get(gtp, NOTHING)
        yield PointTotal(month.zone.zone, gtp, owners[gtp], *advance, *finals.get(gtp, ()))


def _advance_rows(
    zone: str, advances: ZoneAdvances, market: Market, book: ContractBook
) -> Iterator[Advance]:
    dates, tax = payment_dates(market.period, market.calendar), Tax(market)
    for (lot, buyer), monthly in sorted(advances.cells.items()):
        contract = book.number(zone, lot, buyer)
        for instalment, cost in enumerate(halves(monthly), start=1):
            if cost:
                vat, total = tax.vat_and_total(lot.seller, cost)
                day = dates[instalment - 1]
                yield Advance(
                    zone, contract, lot.seller, buyer, day, instalment, cost, vat, total, lot.gtp
                )


def _final_rows(
    month: ZoneMonth,
    finals: ZoneFinals,
    advances: ZoneAdvances,
    fines: Sequence[Fine],
    market: Market,
    book: ContractBook,
) -> Iterator[Final]:
    """A contract with nothing delivered is listed only if it had an advance (п. 13.1.7)."""
    zone, tax = month.zone.zone, Tax(market)
    day = payment_dates(market.period, market.calendar).final
    lots = {point.gtp: point.lot for point in month.generation}
    undelivered = sums_by_key(
        ((lots[fine.gtp], fine.buyer), fine.fined_volume + fine.unfined_volume) for fine in fines
    )
    for lot, buyer in sorted(finals.cells.keys() | advances.cells.keys()):
        volume, cost = finals.cells.get((lot, buyer), NOTHING)
        vat, total = tax.vat_and_total(lot.seller, cost)
        yield Final(
            zone=zone,
            contract=book.number(zone, lot, buyer),
            seller=lot.seller,
            buyer=buyer,
            payment_date=day,
            volume=volume,
            price=unit_price(cost, volume),
            cost=cost,
            vat=vat,
            total=total,
            gtp=lot.gtp,
            agreed_volume=volume + undelivered.get((lot, buyer), NO_MW),
        )
