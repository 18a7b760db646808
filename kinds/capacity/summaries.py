"""Rows for what a participant sold and bought in all: by point, and in one line."""

from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import Any, NamedTuple

from ...calc.capacity.results import CapacityResults, PointTotal
from ...calc.contract_rows import Final
from ...calc.errors import SettlementError
from ...calc.market import Role, Side, Stage
from ...calc.money import NO_MONEY, NO_MW, Megawatts, Money
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...forms.row_source import RowSource
from ..kind import ZoneBalance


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
    plants = {row.gtp for row in results.of(CapacityResults).sales}
    rows = (row for row in results.of(CapacityResults).purchases if row.gtp not in plants)
    return _points(row for row in rows if not _is_fsk(results, row.participant))


def _summaries(results: Results, side: Side) -> list[Summary]:
    party = attrgetter("zone", "seller" if side is Side.SELL else "buyer")
    groups: dict[tuple[str, str], list[Final]] = {}
    for row in results.of(CapacityResults).finals:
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
    sold = (
        {row[:2]: row for row in _summaries(results, Side.SELL)}
        if results.of(CapacityResults).surcharges
        else {}
    )
    rows: list[SurchargedSale] = []
    for zone, seller, amount in results.of(CapacityResults).surcharges:
        sale = sold.get((zone, seller))
        volume, cost = (sale.volume, sale.cost) if sale else (NO_MW, NO_MONEY)
        if amount > cost:
            raise SettlementError(
                f"the surcharge of zone {zone}, {amount}, is more than all that {seller} sold"
                f" there, {cost}; its points' prices must include the surcharge"
            )
        rows.append(SurchargedSale(zone, seller, volume, cost, amount, cost - amount))
    return rows


def _surcharge_parts(results: Results) -> list[SurchargePart]:
    return [
        SurchargePart(zone="", price_zone=int(row.zone), surcharge=row.amount)
        for row in results.of(CapacityResults).surcharges
    ]


def zone_balances(results: Results, stage: Stage) -> Iterator[ZoneBalance]:
    capacity = results.of(CapacityResults)

    def totals(figure: Callable[[PointTotal], Money | None]) -> dict[str, tuple[Money, Money]]:
        """Of sales and of purchases, by zone."""
        sold, bought = (
            sums_by_key((p.zone, amount) for p in points if (amount := figure(p)) is not None)
            for points in (capacity.sales, capacity.purchases)
        )
        return {zone: (claims, bought.get(zone, NO_MONEY)) for zone, claims in sold.items()}

    if stage is Stage.ADVANCE:
        for zone, (claims, obligations) in totals(lambda point: point.advance_cost).items():
            yield ZoneBalance(zone, stage, claims=claims, obligations=obligations)
        return
    preliminary = totals(lambda point: point.preliminary_cost)
    imbalances = {zone: sold - bought for zone, (sold, bought) in preliminary.items()}
    for zone, (claims, obligations) in totals(lambda point: point.cost).items():
        yield ZoneBalance(
            zone, stage, claims=claims, obligations=obligations, imbalance=imbalances.get(zone)
        )


SOURCES: dict[str, RowSource[Any]] = {
    "generation_points": RowSource(
        Point, lambda results: _points(results.of(CapacityResults).sales)
    ),
    "consumption_points": RowSource(Point, _consumption_points),
    "seller_summaries": RowSource(Summary, lambda results: _summaries(results, Side.SELL)),
    "buyer_summaries": RowSource(Summary, lambda results: _summaries(results, Side.BUY)),
    "surcharged_sales": RowSource(SurchargedSale, _surcharged_sales),
    "surcharge_parts": RowSource(SurchargePart, _surcharge_parts),
}
