"""Rows for the registries of contracts (Регламент 16, п. 13.1.8)."""

from datetime import date
from typing import Any, NamedTuple

from ...calc.capacity.results import CapacityResults
from ...calc.market import PRICE_ZONES, Contract, Product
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


def _listed(contracts: list[Contract], year: int) -> list[Listed]:
    return sorted(
        Listed(c.zone, c.seller, c.buyer, c.number, c.date, c.gtp, c.year or year, c.until)
        for c in contracts
    )


def _auction(results: Results, is_ngo: bool) -> list[Listed]:
    period, plants = (
        results.market.period,
        {row.gtp for row in results.of(CapacityResults).ngo_prices},
    )
    contracts = [
        c
        for c in results.market.contracts.values()
        if (c.gtp in plants) == is_ngo and c.product is Product.CAPACITY and c.zone in PRICE_ZONES
        if c.is_in_force(period) and (c.year or period.year) >= period.year
    ]
    return (
        _listed(contracts, period.year)
        if results.of(CapacityResults).sales or results.of(CapacityResults).advances
        else []
    )


def _flow(results: Results, is_removed: bool) -> list[Listed]:
    period = results.market.period
    if not results.of(CapacityResults).flow or (is_removed and period.month == 1):
        return []
    contracts = [
        c
        for c in results.market.contracts.values()
        if c.product is Product.FLOW and c.year in (None, period.year)
        if (
            c.has_ended(period) and c.is_in_force(period.previous)
            if is_removed
            else c.is_in_force(period)
        )
    ]
    return _listed(contracts, period.year)


SOURCES: dict[str, RowSource[Any]] = {
    "kom_contracts": RowSource(Listed, lambda results: _auction(results, is_ngo=False)),
    "ngo_contracts": RowSource(Listed, lambda results: _auction(results, is_ngo=True)),
    "flow_contracts": RowSource(Listed, lambda results: _flow(results, is_removed=False)),
    "removed_flow_contracts": RowSource(Listed, lambda results: _flow(results, is_removed=True)),
}
