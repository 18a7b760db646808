"""Rows for what a participant sold and bought in all: by point, and in one line."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from ...calc.capacity.results import CapacityResults, PointTotal
from ...calc.contract_rows import Final
from ...calc.errors import SettlementError
from ...calc.market import Role, Side, Stage
from ...calc.money import NO_MONEY, NO_MW, Megawatts, Money
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...forms.row_source import RowSource
from ...language import tr
from ..kind import ZoneBalance


class Point(NamedTuple):
    zone: str
    participant: str
    gtp: str
    volume: Megawatts
    preliminary_cost: Money
    imbalance: Money
    cost: Money


class PointWithResponse(NamedTuple):
    zone: str
    participant: str
    gtp: str
    volume: Megawatts
    cost: Money
    unmet_volume: Megawatts
    net_volume: Megawatts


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


def _points(totals: Iterable[PointTotal]) -> list[Point]:
    """The points that have a final volume."""
    return sorted(
        Point(
            zone=row.zone,
            participant=row.participant,
            gtp=row.gtp,
            volume=row.volume,
            preliminary_cost=row.preliminary_cost,
            imbalance=row.cost - row.preliminary_cost,
            cost=row.cost,
        )
        for row in totals
        if row.volume and row.cost is not None and row.preliminary_cost is not None
    )


def _generation_points(results: Results) -> list[Point]:
    return _points(results.of(CapacityResults).sales)


def _consumption_points(results: Results) -> list[Point]:
    """The buyers' points, without ФСК's regions and plants that buy a shortfall (п. 13.1.7)."""
    capacity = results.of(CapacityResults)
    plants = {row.gtp for row in capacity.sales}
    rows = (row for row in capacity.purchases if row.gtp not in plants)
    return _points(row for row in rows if not _is_fsk(results, row.participant))


def _consumption_with_response(results: Results) -> list[PointWithResponse]:
    """The buyers' points, each with its unmet demand response and its volume without that."""
    unmet = {row.gtp: row.volume for row in results.of(CapacityResults).unmet_responses}
    return [
        PointWithResponse(
            zone=point.zone,
            participant=point.participant,
            gtp=point.gtp,
            volume=point.volume,
            cost=point.cost,
            unmet_volume=unmet.get(point.gtp, NO_MW),
            net_volume=point.volume - unmet.get(point.gtp, NO_MW),
        )
        for point in _consumption_points(results)
    ]


def _summaries(results: Results, side: Side) -> list[Summary]:
    """A line for each zone and each participant on that side, except ФСК."""
    groups: dict[tuple[str, str], list[Final]] = {}
    is_selling = side is Side.SELL
    for row in results.of(CapacityResults).finals:
        party = row.seller if is_selling else row.buyer
        groups.setdefault((row.zone, party), []).append(row)
    summaries: list[Summary] = []
    for (zone, party), rows in sorted(groups.items()):
        volume = sum((row.volume for row in rows), NO_MW)
        if not volume or _is_fsk(results, party):
            continue
        cost = sum((row.cost for row in rows), NO_MONEY)
        own_consumption = [row for row in rows if not row.contract]
        own_volume = sum((row.volume for row in own_consumption), NO_MW)
        own_cost = sum((row.cost for row in own_consumption), NO_MONEY)
        summaries.append(
            Summary(
                zone=zone,
                participant=party,
                volume=volume,
                contract_volume=volume - own_volume,
                own_volume=own_volume,
                cost=cost,
                contract_cost=cost - own_cost,
                own_cost=own_cost,
            )
        )
    return summaries


def _surcharged_sales(results: Results) -> list[SurchargedSale]:
    """What each seller that collects a surcharge sold, with the surcharge and without it."""
    surcharges = results.of(CapacityResults).surcharges
    if not surcharges:
        return []
    sold = {(row.zone, row.participant): row for row in _summaries(results, Side.SELL)}
    rows: list[SurchargedSale] = []
    for surcharge in surcharges:
        zone, seller, amount = surcharge.zone, surcharge.participant, surcharge.amount
        sale = sold.get((zone, seller))
        cost = sale.cost if sale else NO_MONEY
        if amount > cost:
            raise SettlementError(
                tr(
                    "the surcharge of zone {zone}, {amount}, is more than all that {seller} sold"
                    " there, {cost}; its points' prices must include the surcharge",
                    zone=zone,
                    amount=amount,
                    seller=seller,
                    cost=cost,
                )
            )
        rows.append(
            SurchargedSale(
                zone=zone,
                participant=seller,
                volume=sale.volume if sale else NO_MW,
                cost=cost,
                surcharge=amount,
                base_cost=cost - amount,
            )
        )
    return rows


def _surcharge_parts(results: Results) -> list[SurchargePart]:
    return [
        SurchargePart(zone="", price_zone=int(row.zone), surcharge=row.amount)
        for row in results.of(CapacityResults).surcharges
    ]


def zone_balances(results: Results, stage: Stage) -> Iterator[ZoneBalance]:
    capacity = results.of(CapacityResults)

    def totals(figure: Callable[[PointTotal], Money | None]) -> dict[str, tuple[Money, Money]]:
        """The figure added up over the sales and over the purchases of each zone."""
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
    "generation_points": RowSource(Point, _generation_points),
    "consumption_points": RowSource(Point, _consumption_points),
    "consumption_with_response": RowSource(PointWithResponse, _consumption_with_response),
    "seller_summaries": RowSource(Summary, lambda results: _summaries(results, Side.SELL)),
    "buyer_summaries": RowSource(Summary, lambda results: _summaries(results, Side.BUY)),
    "surcharged_sales": RowSource(SurchargedSale, _surcharged_sales),
    "surcharge_parts": RowSource(SurchargePart, _surcharge_parts),
}
