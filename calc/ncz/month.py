"""A month of the non-price zones, as rows of results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from operator import attrgetter

from ...language import joined, tr
from ..context import Context
from ..contract_rows import Advance, Final
from ..errors import SettlementError
from ..market import Market, Role, Stage, zone_text
from ..money import Money, unit_price
from ..payments import VAT_RULE, Tax, payment_dates
from ..rates import VAT
from ..rule import INFERRED, financial
from ..undelivered import in_matrix_order, zero_finals
from .assumptions import NCZ_OWN_CONSUMPTION, NCZ_UNDELIVERED
from .energy import energy_advances, energy_finals
from .instalments import IN_HALVES, instalment_costs, instalment_vat
from .records import FAR_EAST, NonPriceMonth, Position, Schedule
from .results import MonthlyAdvance, NonPriceResults
from .scheme import advance_scheme, final_scheme

_ZONE_AND_PRODUCT = attrgetter("zone", "product")
_PRICE = financial("прил. 29б", INFERRED)


def settle_non_price_zones(month: NonPriceMonth, context: Context) -> NonPriceResults:
    market, issued = context.market, context.issued(NonPriceResults)
    matrix: list[MonthlyAdvance] = []
    finals: list[Final] = []
    for (zone, _), group in groupby(
        sorted(month.positions, key=_ZONE_AND_PRODUCT), _ZONE_AND_PRODUCT
    ):
        positions = list(group)
        try:
            if issued is None:
                matrix += _monthly_advances(positions, context)
            if Stage.FINAL in context.stages:
                finals += _finals(positions, context)
        except SettlementError as error:
            subject = tr("zone {zone}", zone=zone_text(zone))
            raise SettlementError(joined(": ", [subject, error])) from None
    results = issued or NonPriceResults(
        ncz_matrix=matrix,
        ncz_advances=list(_instalments(matrix, month.schedules, market)),
        ncz_energy_advances=energy_advances(month.energy_contracts),
    )
    if Stage.FINAL in context.stages:
        results = replace(results, ncz_energy_finals=energy_finals(month.energy_contracts))
    zeros: list[Final] = []
    if context.refunds_undelivered:
        advanced = [*results.ncz_matrix, *results.ncz_advances]
        zeros = zero_finals(finals, advanced, market, NCZ_UNDELIVERED)
    if zeros:
        NCZ_UNDELIVERED.note()
    return replace(results, ncz_finals=in_matrix_order(finals, zeros))


def _single_buyer(zone: str, market: Market) -> str | None:
    return market.holder_of(Role.SINGLE_BUYER) if zone == FAR_EAST else None


def _monthly_advances(positions: Sequence[Position], context: Context) -> Iterator[MonthlyAdvance]:
    """The advances of one product in one zone."""
    zone, product, tax = positions[0].zone, positions[0].product, Tax(context.market)
    advances = advance_scheme(positions, _single_buyer(zone, context.market))
    for (lot, buyer), cost in sorted(advances.items()):
        vat, total = tax.vat_and_total(lot.seller, cost)
        yield MonthlyAdvance(
            zone=zone,
            contract=context.book.number(zone, lot, buyer, product),
            seller=lot.seller,
            buyer=buyer,
            cost=cost,
            vat=vat,
            total=total,
            product=product,
        )


def _finals(positions: Sequence[Position], context: Context) -> Iterator[Final]:
    """The finals of one product in one zone."""
    market = context.market
    zone, product, tax = positions[0].zone, positions[0].product, Tax(market)
    deliveries = final_scheme(positions, _single_buyer(zone, market))
    if any(lot.seller == buyer for lot, buyer in deliveries):
        NCZ_OWN_CONSUMPTION.note()
    day = payment_dates(market.period, market.calendar).final
    for (lot, buyer), (volume, cost) in sorted(deliveries.items()):
        price = _PRICE.figure("price", unit_price(cost, volume))
        vat, total = tax.vat_and_total(lot.seller, cost)
        yield Final(
            zone=zone,
            contract=context.book.number(zone, lot, buyer, product),
            seller=lot.seller,
            buyer=buyer,
            payment_date=day,
            volume=volume,
            price=price,
            cost=cost,
            vat=vat,
            total=total,
            product=product,
        )


def _instalments(
    cells: Sequence[MonthlyAdvance], schedules: Mapping[str, Schedule], market: Market
) -> Iterator[Advance]:
    """Each monthly advance as its two instalments, without those of zero."""
    if not cells:
        return
    dates, rate = payment_dates(market.period, market.calendar), VAT.at(market.period)
    days = dates.first_advance, dates.second_advance
    # One agreed schedule changes the VAT of its whole zone, for both products (п. 6.1, п. 6).
    scheduled_zones = {cell.zone for cell in cells if cell.contract in schedules}
    for cell in cells:
        costs = instalment_costs(cell.cost, schedules.get(cell.contract, IN_HALVES))
        taxes: Sequence[Money | None] = (None, None)
        if cell.vat is not None:
            taxes = instalment_vat(costs, rate, cell.zone in scheduled_zones)
        for instalment, (day, cost, vat) in enumerate(
            zip(days, costs, taxes, strict=True), start=1
        ):
            if cost:
                yield Advance(
                    zone=cell.zone,
                    contract=cell.contract,
                    seller=cell.seller,
                    buyer=cell.buyer,
                    payment_date=day,
                    instalment=instalment,
                    cost=cost,
                    vat=vat,
                    total=VAT_RULE.figure("total", cost + (vat or 0)),
                    product=cell.product,
                )
