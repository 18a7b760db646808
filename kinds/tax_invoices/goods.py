"""The goods that invoices name."""

from typing import NamedTuple

from ...calc.market import Product


class Goods(NamedTuple):
    name: str
    unit: str
    unit_code: str
    """In ОКЕИ."""


_CAPACITY = Goods(name="Мощность", unit="МВт", unit_code="215")
_ENERGY = Goods(name="Электрическая энергия", unit="кВт.ч", unit_code="245")


def goods_of(product: Product) -> Goods:
    return _ENERGY if product is Product.ENERGY else _CAPACITY
