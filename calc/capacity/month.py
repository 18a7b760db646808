"""A month of capacity: the flow between the zones, and then each zone by itself."""

from collections.abc import Generator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from ...language import joined, tr
from ..context import Context
from ..errors import SettlementError
from ..market import Product, Side, Stage
from ..money import NO_MW
from ..period import Period
from .advances import ZoneAdvances, settle_advances
from .finals import ZoneFinals, settle_finals
from .fines import participants_volumes, settle_fines, unclaimed_fines
from .flow import monthly_flow, settle_flow, without_flow
from .issued import with_issued_advances, with_undelivered
from .new_plants import ngo_price
from .own_needs import with_own_needs
from .records import CapacityMonth, ZoneMonth
from .refusals import settle_refusals
from .results import CapacityResults, NgoPrice, UnmetResponse, ZoneFlow
from .rows import ContractRows, flow_point_rows, point_rows
from .volumes import ZoneVolumes, final_volumes


def settle_capacity(capacity: CapacityMonth, context: Context) -> CapacityResults:
    ngo_prices, months = _priced_zones(capacity, context.market.period)
    results = CapacityResults()
    volumes: Mapping[str, ZoneVolumes] = {}
    if Stage.FINAL in context.stages:
        results, volumes = _settled_flow(capacity, months, context)
        results = replace(results, surcharges=sorted(capacity.surcharges))
    elif capacity.flow and capacity.flow.volume:
        results = CapacityResults(
            flow=[ZoneFlow(from_zone=capacity.flow.from_zone, volume=capacity.flow.volume)]
        )
    results = replace(results, ngo_prices=ngo_prices)
    for zone, month in months.items():
        with _errors_prefixed(tr("zone {zone}", zone=zone)):
            results = _with_zone(results, capacity, month, volumes.get(zone), context)
    if issued := context.issued(CapacityResults):
        results = with_issued_advances(results, issued, context.refunds_undelivered)
    if context.refunds_undelivered:
        results = with_undelivered(results, capacity, context.market)
    return results


def _priced_zones(
    capacity: CapacityMonth, period: Period
) -> tuple[Sequence[NgoPrice], dict[str, ZoneMonth]]:
    """The prices of НГО points, and the zones with those prices in them, in the order of codes."""
    gas = {each.gtp: each for each in capacity.gas_connections}
    all_prices: list[NgoPrice] = []
    months: dict[str, ZoneMonth] = {}
    for month in sorted(capacity.zones, key=lambda month: month.zone.zone):
        points = sorted(month.generation)
        prices = {p.gtp: ngo_price(p, gas.get(p.gtp), period) for p in points if p.is_ngo}
        points = [p._replace(price=prices[p.gtp].price) if p.is_ngo else p for p in points]
        months[month.zone.zone] = replace(
            month, generation=points, consumption=sorted(month.consumption)
        )
        all_prices += prices.values()
    return all_prices, months


def _settled_flow(
    capacity: CapacityMonth, months: Mapping[str, ZoneMonth], context: Context
) -> tuple[CapacityResults, dict[str, ZoneVolumes]]:
    """The flow's results, and the volumes that are left to each zone's own contracts."""
    flow, market = capacity.flow, context.market
    volume = NO_MW
    if flow and flow.volume:
        volume = monthly_flow(flow, months[flow.from_zone], market.period)
    volumes: dict[str, ZoneVolumes] = {}
    for zone, month in months.items():
        inflow = -volume if flow and zone == flow.from_zone else volume
        with _errors_prefixed(tr("zone {zone}", zone=zone)):
            volumes[zone] = final_volumes(month, inflow)
    if not (flow and volume):
        return CapacityResults(), volumes

    source = months[flow.from_zone]
    (target,) = (month for zone, month in months.items() if zone != flow.from_zone)
    surcharged = {each.participant for each in capacity.surcharges}
    with _errors_prefixed(tr("the flow between the zones")):
        settled = settle_flow(volume, source, target, volumes, surcharged, market)
    results = CapacityResults(
        flow=[ZoneFlow(from_zone=flow.from_zone, volume=volume)],
        flow_points=[
            *flow_point_rows(source, Side.SELL, settled.sales),
            *flow_point_rows(target, Side.BUY, settled.purchases),
        ],
        flow_finals=list(
            ContractRows(market, context.book).finals(source, settled.cells, product=Product.FLOW)
        ),
    )
    leaving, arriving = volumes[source.zone.zone], volumes[target.zone.zone]
    return results, {
        source.zone.zone: leaving._replace(sold=without_flow(leaving.sold, settled.sales)),
        target.zone.zone: arriving._replace(
            bought=without_flow(arriving.bought, settled.purchases)
        ),
    }


def _with_zone(
    results: CapacityResults,
    capacity: CapacityMonth,
    month: ZoneMonth,
    volumes: ZoneVolumes | None,
    context: Context,
) -> CapacityResults:
    """`results` with one zone's rows added. `volumes` are None before the finals."""
    market, book = context.market, context.book
    rows = ContractRows(market, book)
    advances = ZoneAdvances(sales={}, purchases={}, cells={})
    if context.issued(CapacityResults) is None:
        surcharged = [s.participant for s in capacity.surcharges if s.zone == month.zone.zone]
        advances = settle_advances(
            with_own_needs(month, capacity.station_needs), market, surcharged
        )
    finals = ZoneFinals(sales={}, purchases={}, cells={})
    if volumes:
        finals = settle_finals(month, volumes)
        buyers = participants_volumes(month, volumes.bought, market)
        fines = list(settle_fines(month, buyers, market, book))
        refusal_sums = settle_refusals(capacity, month, buyers, fines, market, book)
        results = replace(
            results,
            finals=[*results.finals, *rows.finals(month, finals.cells, fines=fines)],
            fines=[*results.fines, *fines],
            refusal_sums=[*results.refusal_sums, *refusal_sums],
            unmet_responses=[*results.unmet_responses, *_unmet_responses(month, volumes)],
        )
        context.warnings.extend(unclaimed_fines(month, buyers, market))
    return replace(
        results,
        sales=[*results.sales, *point_rows(month, advances.sales, finals.sales)],
        purchases=[*results.purchases, *point_rows(month, advances.purchases, finals.purchases)],
        advances=[*results.advances, *rows.advances(month.zone.zone, advances.cells)],
    )


def _unmet_responses(month: ZoneMonth, volumes: ZoneVolumes) -> list[UnmetResponse]:
    """The unmet demand response of each point that has some, up to the volume that it buys."""
    return [
        UnmetResponse(zone=month.zone.zone, gtp=point.gtp, volume=volume)
        for point in month.consumption
        if (volume := min(point.unmet_response, volumes.bought[point.gtp]))
    ]


@contextmanager
def _errors_prefixed(subject: str) -> Generator[None]:
    """Put `subject` before the message of a `SettlementError` raised inside."""
    try:
        yield
    except SettlementError as error:
        raise SettlementError(joined(": ", [subject, error])) from None
