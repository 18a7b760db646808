"""The rows that every sale through a matrix has: its advances and its final."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .market import Product
from .money import Megawatts, Money, Price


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
