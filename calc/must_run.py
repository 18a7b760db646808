"""Must-run capacity (вынужденный режим), whose volumes and costs come ready (прил. 40.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from .assumptions import assume
from .charges import Charge, ChargesByType, ChargeType, Nature
from .context import Context
from .errors import NOWHERE, Place
from .market import Market, Product, Stage
from .money import Megawatts, Money, Price, unit_price
from .payments import Tax, payment_dates
from .results import KindResults

MUST_RUN = ChargeType("Must-run", "Вынужденный режим без НДС", Nature.DELIVERY)
PRICED_BY_ROW = assume(
    "must_run",
    "прил. 40.1",
    "В вынужденном режиме цена и НДС считаются по каждой строке, а оплата идет вместе с итоговой.",
)


class MustRunSale(NamedTuple):
    zone: str
    contract: str
    contract_date: date
    seller: str
    buyer: str
    gtp_name: str
    buyer_gtp_name: str
    volume: Megawatts
    cost: Money
    place: Place = NOWHERE


class MustRun(NamedTuple):
    zone: str
    contract: str
    contract_date: date
    seller: str
    buyer: str
    gtp_name: str
    buyer_gtp_name: str
    volume: Megawatts
    cost: Money
    price: Price
    vat: Money | None
    total: Money
    payment_date: date


@dataclass(frozen=True)
class MustRunResults(KindResults):
    must_run: Sequence[MustRun] = ()

    def charges(self, market: Market) -> ChargesByType:
        return {MUST_RUN: map(_charge, self.must_run)}


def _charge(row: MustRun) -> Charge:
    return Charge(
        type=MUST_RUN,
        zone=row.zone,
        contract=row.contract,
        seller=row.seller,
        buyer=row.buyer,
        due=row.payment_date,
        cost=row.cost,
        vat=row.vat,
        total=row.total,
        product=Product.CAPACITY,
        volume=row.volume,
        price=row.price,
    )


def settle_must_run(sales: Sequence[MustRunSale], context: Context) -> MustRunResults:
    if not sales or Stage.FINAL not in context.stages:
        return MustRunResults()
    market = context.market
    tax, day = Tax(market), payment_dates(market.period, market.calendar).final
    return MustRunResults(must_run=[_priced(sale, tax, day) for sale in sorted(sales)])


def _priced(sale: MustRunSale, tax: Tax, day: date) -> MustRun:
    price = PRICED_BY_ROW.figure("price", unit_price(sale.cost, sale.volume))
    vat, total = tax.vat_and_total(sale.seller, sale.cost)
    return MustRun(
        zone=sale.zone,
        contract=sale.contract,
        contract_date=sale.contract_date,
        seller=sale.seller,
        buyer=sale.buyer,
        gtp_name=sale.gtp_name,
        buyer_gtp_name=sale.buyer_gtp_name,
        volume=sale.volume,
        cost=sale.cost,
        price=price,
        vat=vat,
        total=total,
        payment_date=day,
    )
