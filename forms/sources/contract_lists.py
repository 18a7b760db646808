"""Rows for the registries of contracts (Регламент 16, п. 13.1.8)."""

from datetime import date
from typing import NamedTuple

from ...calc.market import PRICE_ZONES, Contract, Product
from ...calc.results import Results
from .common import Source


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
    period, plants = results.market.period, {row.gtp for row in results.ngo_prices}
    contracts = [
        c
        for c in results.market.contracts.values()
        if (c.gtp in plants) == is_ngo and c.product is Product.CAPACITY and c.zone in PRICE_ZONES
        if c.is_in_force(period) and (c.year or period.year) >= period.year
    ]
    return _listed(contracts, period.year) if results.sales or results.advances else []


def _flow(results: Results, is_removed: bool) -> list[Listed]:
    period = results.market.period
    if not results.flow or (is_removed and period.month == 1):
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


SOURCES: dict[str, Source] = {
    "kom_contracts": lambda results: _auction(results, is_ngo=False),
    "ngo_contracts": lambda results: _auction(results, is_ngo=True),
    "flow_contracts": lambda results: _flow(results, is_removed=False),
    "removed_flow_contracts": lambda results: _flow(results, is_removed=True),
}
