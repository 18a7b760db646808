"""What a settlement yields. Each kind of row is one file of the `results` folder."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .errors import Fault
from .market import Market, Product, Stage
from .money import Megawatts, Money, Price


class PointTotal(NamedTuple):
    """A point's sale or purchase. The last three are None until the month is final."""

    zone: str
    gtp: str
    participant: str
    advance_volume: Megawatts
    advance_cost: Money
    volume: Megawatts | None = None
    preliminary_cost: Money | None = None
    cost: Money | None = None


class Advance(NamedTuple):
    """One instalment under one contract; `contract` is empty for own consumption."""

    zone: str
    contract: str
    seller: str
    buyer: str
    payment_date: date
    instalment: int
    cost: Money
    vat: Money | None
    total: Money
    gtp: str = ""
    product: Product = Product.CAPACITY


class Final(NamedTuple):
    """The month's delivery under one contract."""

    zone: str
    contract: str
    seller: str
    buyer: str
    payment_date: date
    volume: Decimal
    price: Price
    cost: Money
    vat: Money | None
    total: Money
    gtp: str = ""
    agreed_volume: Megawatts | None = None
    product: Product = Product.CAPACITY


class Fine(NamedTuple):
    """What one generation point owes one consumption point for capacity it did not deliver."""

    zone: str
    contract: str
    seller: str
    buyer: str
    gtp: str
    buyer_gtp: str
    unfined_volume: Megawatts
    fined_volume: Megawatts
    price: Price
    fine: Money


class MonthlyAdvance(NamedTuple):
    """A cell of the advance matrix, before any agreed schedule."""

    zone: str
    contract: str
    seller: str
    buyer: str
    cost: Money
    vat: Money | None
    total: Money
    product: Product


class Settlement(NamedTuple):
    """A top-up; a refund is negative."""

    zone: str
    contract: str
    seller: str
    buyer: str
    payment_date: date
    vat: Money | None
    total: Money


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


class Payment(NamedTuple):
    """Money that the buyer paid, with VAT; negative if the seller returned it."""

    contract: str
    date: date
    amount: Money
    document: str = ""


class Balance(NamedTuple):
    """The buyer's debt when the period began; negative if it had overpaid."""

    contract: str
    amount: Money


@dataclass(frozen=True)
class Results:
    market: Market
    stages: tuple[Stage, ...]
    """The stages whose documents are due."""
    sales: Sequence[PointTotal] = ()
    purchases: Sequence[PointTotal] = ()
    advances: Sequence[Advance] = ()
    finals: Sequence[Final] = ()
    fines: Sequence[Fine] = ()
    ncz_matrix: Sequence[MonthlyAdvance] = ()
    ncz_advances: Sequence[Advance] = ()
    ncz_finals: Sequence[Final] = ()
    settlements: Sequence[Settlement] = ()
    bilateral: Sequence[Bilateral] = ()
    payments: Sequence[Payment] = ()
    balances: Sequence[Balance] = ()
    warnings: Sequence[Fault] = ()
