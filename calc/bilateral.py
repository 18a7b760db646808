"""Energy under bilateral contracts in the non-price zones (Регламент 16, прил. 38.18)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .charges import Charge, ChargesByType, ChargeType, Nature
from .context import Context
from .errors import NOWHERE, Place
from .market import Market, Product, Stage
from .money import Money, Price, money
from .ncz.records import FAR_EAST
from .payments import Tax
from .results import KindResults
from .rule import INFERRED, financial

# As Регламент 14, п. 12.5 numbers them. No text that we hold numbers Kaliningrad.
ZONE_NUMBERS = {"arkhangelsk": 1, FAR_EAST: 2, "komi": 4}

BILATERAL = ChargeType("Bilateral", "Двусторонние договоры без НДС", Nature.DELIVERY)

_COST = financial("прил. 38.18", INFERRED)


class BilateralSale(NamedTuple):
    zone: str
    zone_number: int
    contract: str
    contract_date: date
    seller: str
    buyer: str
    station: str
    station_name: str
    volume: Decimal
    price: Price
    place: Place = NOWHERE


class Bilateral(NamedTuple):
    """A station's energy under a bilateral contract, in kWh."""

    zone: str
    zone_number: int
    contract: str
    contract_date: date
    seller: str
    buyer: str
    station: str
    station_name: str
    volume: Decimal
    price: Price
    cost: Money
    vat: Money | None
    total: Money


@dataclass(frozen=True)
class BilateralResults(KindResults):
    bilateral: Sequence[Bilateral] = ()

    def charges(self, market: Market) -> ChargesByType:
        return {BILATERAL: map(_charge, self.bilateral)}


def _charge(row: Bilateral) -> Charge:
    return Charge(
        type=BILATERAL,
        zone=row.zone,
        contract=row.contract,
        seller=row.seller,
        buyer=row.buyer,
        due=None,
        cost=row.cost,
        vat=row.vat,
        total=row.total,
        product=Product.ENERGY,
        volume=row.volume,
        price=row.price,
    )


def settle_bilateral(sales: Sequence[BilateralSale], context: Context) -> BilateralResults:
    if not sales or Stage.FINAL not in context.stages:
        return BilateralResults()
    tax = Tax(context.market)
    return BilateralResults(bilateral=[_costed(sale, tax) for sale in sorted(sales)])


def _costed(sale: BilateralSale, tax: Tax) -> Bilateral:
    cost = _COST.figure("cost", money(sale.volume, sale.price))
    vat, total = tax.vat_and_total(sale.seller, cost)
    return Bilateral(
        zone=sale.zone,
        zone_number=sale.zone_number,
        contract=sale.contract,
        contract_date=sale.contract_date,
        seller=sale.seller,
        buyer=sale.buyer,
        station=sale.station,
        station_name=sale.station_name,
        volume=sale.volume,
        price=sale.price,
        cost=cost,
        vat=vat,
        total=total,
    )
