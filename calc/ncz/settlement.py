"""A month of the non-price zones, as rows of results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from operator import attrgetter

from ..assumptions import NCZ_OWN_CONSUMPTION
from ..contracts import ContractBook
from ..errors import SettlementError
from ..market import Lot, Market, Role, Stage
from ..money import Money, money, unit_price
from ..payments import VAT_RULE, Tax, payment_dates
from ..rates import VAT
from ..results import Advance, Bilateral, Final, MonthlyAdvance, Results
from ..rule import INFERRED, financial
from .instalments import IN_HALVES, instalment_costs, instalment_vat
from .records import FAR_EAST, BilateralSale, NonPriceMonth, Position, Schedule
from .scheme import advance_scheme, final_scheme

_MATRIX = attrgetter("zone", "product")
_PRICE = financial("прил. 29б", INFERRED)
_BILATERAL = financial("прил. 38.18", INFERRED)


def settle_non_price_zones(results: Results, month: NonPriceMonth, book: ContractBook) -> Results:
    """`results` with the figures of the non-price zones added."""
    for (zone, _), group in groupby(sorted(month.positions, key=_MATRIX), _MATRIX):
        try:
            results = _with_matrix(results, list(group), book)
        except SettlementError as error:
            raise SettlementError(f"zone {zone}: {error}") from None
    results = results.plus(
        ncz_advances=_instalments(results.ncz_matrix, month.schedules, results.market)
    )
    if Stage.FINAL not in results.stages:
        return results
    tax = Tax(results.market)
    return replace(results, bilateral=[_bilateral(sale, tax) for sale in sorted(month.bilateral)])


def _with_matrix(results: Results, positions: Sequence[Position], book: ContractBook) -> Results:
    market, (zone, product) = results.market, _MATRIX(positions[0])
    single_buyer = market.holder_of(Role.SINGLE_BUYER) if zone == FAR_EAST else None
    tax = Tax(market)

    def contract_of(lot: Lot, buyer: str) -> tuple[str, str, str, str]:
        return zone, book.number(zone, lot, buyer, product), lot.seller, buyer

    advances = {} if results.issued_advances else advance_scheme(positions, single_buyer)
    monthly = [
        MonthlyAdvance(
            *contract_of(lot, buyer), cost, *tax.vat_and_total(lot.seller, cost), product
        )
        for (lot, buyer), cost in sorted(advances.items())
    ]
    finals: list[Final] = []
    if Stage.FINAL in results.stages:
        deliveries = final_scheme(positions, single_buyer)
        if any(lot.seller == buyer for lot, buyer in deliveries):
            NCZ_OWN_CONSUMPTION.note()
        day = payment_dates(market.period, market.calendar).final
        for (lot, buyer), (volume, cost) in sorted(deliveries.items()):
            price = _PRICE.figure("price", unit_price(cost, volume))
            sums = volume, price, cost, *tax.vat_and_total(lot.seller, cost)
            finals.append(Final(*contract_of(lot, buyer), day, *sums, product=product))
    return results.plus(ncz_matrix=monthly, ncz_finals=finals)


def _instalments(
    cells: Sequence[MonthlyAdvance], schedules: Mapping[str, Schedule], market: Market
) -> Iterator[Advance]:
    if not cells:
        return
    dates, rate = payment_dates(market.period, market.calendar), VAT.at(market.period)
    # One agreed schedule changes the VAT of its whole zone, for both products (п. 6.1, п. 6).
    scheduled_zones = {cell.zone for cell in cells if cell.contract in schedules}
    for cell in cells:
        costs = instalment_costs(cell.cost, schedules.get(cell.contract, IN_HALVES))
        taxes: Sequence[Money | None] = (None, None)
        if cell.vat is not None:
            taxes = instalment_vat(costs, rate, cell.zone in scheduled_zones)
        for index, (cost, vat) in enumerate(zip(costs, taxes, strict=True)):
            if cost:
                sums = cost, vat, VAT_RULE.figure("total", cost + (vat or 0))
                yield Advance(*cell[:4], dates[index], index + 1, *sums, product=cell.product)


def _bilateral(sale: BilateralSale, tax: Tax) -> Bilateral:
    cost = _BILATERAL.figure("cost", money(sale.volume, sale.price))
    return Bilateral(*sale[:-1], cost, *tax.vat_and_total(sale.seller, cost))
