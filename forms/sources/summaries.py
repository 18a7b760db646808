"""Rows for what a participant sold and bought in all: by point, and in one line."""

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from ...calc.errors import SettlementError
from ...calc.market import Role, Side
from ...calc.money import NO_MONEY, NO_MW, Megawatts, Money
from ...calc.results import Final, PointTotal, Results
from .common import Source


class Point(NamedTuple):
    zone: str
    participant: str
    gtp: str
    volume: Megawatts
    preliminary_cost: Money
    imbalance: Money
    cost: Money


class Summary(NamedTuple):
    zone: str
    participant: str
    volume: Megawatts
    contract_volume: Megawatts
    own_volume: Megawatts
    cost: Money
    contract_cost: Money
    own_cost: Money


class SurchargedSale(NamedTuple):
    zone: str
    participant: str
    volume: Megawatts
    cost: Money
    surcharge: Money
    base_cost: Money


class SurchargePart(NamedTuple):
    zone: str
    """Empty, since one report covers both zones."""
    price_zone: int
    surcharge: Money


def _is_fsk(results: Results, party: str) -> bool:
    return results.market.participants[party].role is Role.FSK


def _points(rows: Iterable[PointTotal]) -> list[Point]:
    return sorted(
        Point(r.zone, r.participant, r.gtp, r.volume, before, r.cost - before, r.cost)
        for r in rows
        if r.volume and r.cost is not None and (before := r.preliminary_cost) is not None
    )


def _consumption_points(results: Results) -> list[Point]:
    """A shortfall stands under a generation point, which this registry leaves out (п. 13.1.7)."""
    plants = {row.gtp for row in results.sales}
    rows = (row for row in results.purchases if row.gtp not in plants)
    return _points(row for row in rows if not _is_fsk(results, row.participant))


def _summaries(results: Results, side: Side) -> list[Summary]:
    party = attrgetter("zone", "seller" if side is Side.SELL else "buyer")
    groups: dict[tuple[str, str], list[Final]] = {}
    for row in results.finals:
        groups.setdefault(party(row), []).append(row)
    summaries: list[Summary] = []
    for (zone, code), rows in sorted(groups.items()):
        own = [row for row in rows if not row.contract]
        volume, own_volume = (sum((row.volume for row in each), NO_MW) for each in (rows, own))
        cost, own_cost = (sum((row.cost for row in each), NO_MONEY) for each in (rows, own))
        if volume and not _is_fsk(results, code):
            volumes = volume, volume - own_volume, own_volume
            summaries.append(Summary(zone, code, *volumes, cost, cost - own_cost, own_cost))
    return summaries


def _surcharged_sales(results: Results) -> list[SurchargedSale]:
    sold = {row[:2]: row for row in _summaries(results, Side.SELL)} if results.surcharges else {}
    rows: list[SurchargedSale] = []
    for zone, seller, amount in results.surcharges:
        sale = sold.get((zone, seller))
        volume, cost = (sale.volume, sale.cost) if sale else (NO_MW, NO_MONEY)
        if amount > cost:
            raise SettlementError(
                f"the surcharge of zone {zone}, {amount}, is more than all that {seller} sold"
                f" there, {cost}; its points' prices must include the surcharge"
            )
        rows.append(SurchargedSale(zone, seller, volume, cost, amount, cost - amount))
    return rows


SOURCES: dict[str, Source] = {
    "generation_points": lambda results: _points(results.sales),
    "consumption_points": _consumption_points,
    "seller_summaries": lambda results: _summaries(results, Side.SELL),
    "buyer_summaries": lambda results: _summaries(results, Side.BUY),
    "surcharged_sales": _surcharged_sales,
    "surcharge_parts": lambda results: [
        SurchargePart("", int(row.zone), row.amount) for row in results.surcharges
    ],
}
