"""Rows for the registries of contracts (Регламент 16, п. 13.1.8)."""

from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple

from ...calc.capacity.results import CapacityResults
from ...calc.market import PRICE_ZONES, Contract, Product
from ...calc.period import Period
from ...calc.quick_records import maker_of
from ...calc.results import Results
from ...forms.row_source import RowSource


class Listed(NamedTuple):
    zone: str
    seller: str
    buyer: str
    contract: str
    contract_date: date
    lot_gtp: str
    delivery_year: int
    until: date | None


def _listed(contracts: Iterable[Contract], period: Period) -> list[Listed]:
    new_row, year = maker_of(Listed), period.year
    return sorted(
        new_row(
            zone=contract.zone,
            seller=contract.seller,
            buyer=contract.buyer,
            contract=contract.number,
            contract_date=contract.date,
            lot_gtp=contract.gtp,
            delivery_year=contract.year or year,
            until=contract.until,
        )
        for contract in contracts
    )


def _auction(results: Results, is_ngo: bool) -> list[Listed]:
    """The contracts in force, for this year or a later one, of КОМ НГО or else of КОМ."""
    capacity, period = results.of(CapacityResults), results.market.period
    if not capacity.sales and not capacity.advances:
        return []
    ngo_plants = {row.gtp for row in capacity.ngo_prices}

    def is_listed(contract: Contract) -> bool:
        return (
            (contract.gtp in ngo_plants) == is_ngo
            and contract.product is Product.CAPACITY
            and contract.zone in PRICE_ZONES
            and contract.is_in_force(period)
            and (contract.year or period.year) >= period.year
        )

    return _listed(filter(is_listed, results.market.contracts.values()), period)


def _flow(results: Results, is_removed: bool) -> list[Listed]:
    """This year's contracts of the flow: those in force, or those that ended last month."""
    period = results.market.period
    if not results.of(CapacityResults).flow or (is_removed and period.month == 1):
        return []

    def is_listed(contract: Contract) -> bool:
        if contract.product is not Product.FLOW or contract.year not in (None, period.year):
            return False
        if is_removed:
            return contract.has_ended(period) and contract.is_in_force(period.previous)
        return contract.is_in_force(period)

    return _listed(filter(is_listed, results.market.contracts.values()), period)


SOURCES: dict[str, RowSource[Any]] = {
    "kom_contracts": RowSource(Listed, lambda results: _auction(results, is_ngo=False)),
    "ngo_contracts": RowSource(Listed, lambda results: _auction(results, is_ngo=True)),
    "flow_contracts": RowSource(Listed, lambda results: _flow(results, is_removed=False)),
    "removed_flow_contracts": RowSource(Listed, lambda results: _flow(results, is_removed=True)),
}
