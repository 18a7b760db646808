"""Who owes whom what, and on which date: the one record that every kind of settlement gives."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from .contract_rows import Advance, Final
from .market import Product
from .money import Money, Price
from .quick_records import maker_of


class Nature(IntEnum):
    """What a charge is for. Summaries list them in this order."""

    ADVANCE = 1
    """Paid ahead, and later set against a delivery."""
    DELIVERY = 2
    """The whole cost of what was delivered or done, whatever was paid ahead."""
    PENALTY = 3


class ChargeType(NamedTuple):
    name: str
    """As a run's summary heads its sum."""
    russian: str
    """As a run's page does."""
    nature: Nature


ADVANCE = ChargeType("Advances", "Авансы без НДС", Nature.ADVANCE)
FINAL = ChargeType("Finals", "Итоговая стоимость без НДС", Nature.DELIVERY)


class Charge(NamedTuple):
    """A sum under one contract. Own consumption has no contract, and is no charge."""

    type: ChargeType
    zone: str
    """Empty if it belongs to none."""
    contract: str
    seller: str
    buyer: str
    due: date | None
    """None where the regulations that we hold give no date."""
    cost: Money
    vat: Money | None
    """None if it bears none."""
    total: Money
    product: Product = Product.CAPACITY
    """It counts only for a delivery of capacity or energy."""
    volume: Decimal | None = None
    """Of a delivery, as is the price."""
    price: Price | None = None
    is_paid_by_seller: bool = False

    @property
    def payer(self) -> str:
        return self.seller if self.is_paid_by_seller else self.buyer

    @property
    def payee(self) -> str:
        return self.buyer if self.is_paid_by_seller else self.seller


_new_charge = maker_of(Charge)

ChargesByType: TypeAlias = Mapping[ChargeType, Iterable[Charge]]
"""Generators, so that a reader pays only for the types that it wants."""


def advance_charges(advances: Iterable[Advance]) -> Iterator[Charge]:
    for row in advances:
        if row.contract:
            yield _new_charge(
                type=ADVANCE,
                zone=row.zone,
                contract=row.contract,
                seller=row.seller,
                buyer=row.buyer,
                due=row.payment_date,
                cost=row.cost,
                vat=row.vat,
                total=row.total,
                product=row.product,
            )


def final_charges(finals: Iterable[Final], charge_type: ChargeType = FINAL) -> Iterator[Charge]:
    for row in finals:
        if row.contract:
            yield _new_charge(
                type=charge_type,
                zone=row.zone,
                contract=row.contract,
                seller=row.seller,
                buyer=row.buyer,
                due=row.payment_date,
                cost=row.cost,
                vat=row.vat,
                total=row.total,
                product=row.product,
                volume=row.volume,
                price=row.price,
            )
