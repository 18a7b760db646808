"""A month of capacity: the flow between the zones, and then each zone by itself."""

from collections.abc import Generator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from ..contracts import ContractBook
from ..errors import SettlementError
from ..market import Product, Side, Stage
from ..money import NO_MW
from ..results import Results, ZoneFlow
from .advances import ZoneAdvances, settle_advances
from .finals import ZoneFinals, settle_finals
from .fines import participants_volumes, settle_fines, unclaimed_fines
from .flow import monthly_flow, settle_flow, without_flow
from .new_plants import ngo_price
from .records import CapacityMonth, ZoneMonth
from .refusals import settle_refusals
from .rows import ContractRows, flow_point_rows, point_rows
from .volumes import ZoneVolumes, final_volumes


def settle_capacity(results: Results, capacity: CapacityMonth, book: ContractBook) -> Results:
    """`results` with the figures of the price zones added."""
    results, months = _with_ngo_prices(results, capacity)
    rows = ContractRows(results.market, book)
    volumes: Mapping[str, ZoneVolumes] = {}
    if Stage.FINAL in results.stages:
        results, volumes = _with_flow(results, capacity, months, rows)
        results = results.plus(
            surcharges=sorted(capacity.surcharges),
            must_run=map(rows.must_run, sorted(capacity.must_run)),
        )
    elif capacity.flow and capacity.flow.volume:
        results = results.plus(flow=[ZoneFlow(capacity.flow.from_zone, capacity.flow.volume)])
    for zone, month in months.items():
        with _naming(f"zone {zone}"):
            results = _with_zone(results, capacity, month, volumes.get(zone), rows, book)
    return results


def _with_ngo_prices(
    results: Results, capacity: CapacityMonth
) -> tuple[Results, dict[str, ZoneMonth]]:
    """Also puts zones and points in the order of their codes."""
    gas = {each.gtp: each for each in capacity.gas_connections}
    months: dict[str, ZoneMonth] = {}
    for month in sorted(capacity.zones, key=lambda month: month.zone.zone):
        points = sorted(month.generation)
        prices = {
            p.gtp: ngo_price(p, gas.get(p.gtp), results.market.period) for p in points if p.is_ngo
        }
        points = [p._replace(price=prices[p.gtp].price) if p.is_ngo else p for p in points]
        months[month.zone.zone] = replace(
            month, generation=points, consumption=sorted(month.consumption)
        )
        results = results.plus(ngo_prices=prices.values())
    return results, months


def _with_flow(
    results: Results, capacity: CapacityMonth, months: Mapping[str, ZoneMonth], rows: ContractRows
) -> tuple[Results, dict[str, ZoneVolumes]]:
    """Also returns the volumes that are left to each zone's own contracts."""
    flow, market = capacity.flow, results.market
    volume = (
        monthly_flow(flow, months[flow.from_zone], market.period) if flow and flow.volume else NO_MW
    )
    volumes: dict[str, ZoneVolumes] = {}
    for zone, month in months.items():
        with _naming(f"zone {zone}"):
            volumes[zone] = final_volumes(
                month, -volume if flow and zone == flow.from_zone else volume
            )
    if not (flow and volume):
        return results, volumes

    source, target = sorted(months.values(), key=lambda month: month.zone.zone != flow.from_zone)
    surcharged = {each.participant for each in capacity.surcharges}
    with _naming("the flow between the zones"):
        sales, purchases, cells = settle_flow(volume, source, target, volumes, surcharged, market)
    leaving, arriving = volumes[source.zone.zone], volumes[target.zone.zone]
    return results.plus(
        flow=[ZoneFlow(flow.from_zone, volume)],
        flow_points=[
            *flow_point_rows(source, Side.SELL, sales),
            *flow_point_rows(target, Side.BUY, purchases),
        ],
        flow_finals=rows.finals(source, cells, product=Product.FLOW),
    ), {
        source.zone.zone: leaving._replace(sold=without_flow(leaving.sold, sales)),
        target.zone.zone: arriving._replace(bought=without_flow(arriving.bought, purchases)),
    }


def _with_zone(
    results: Results,
    capacity: CapacityMonth,
    month: ZoneMonth,
    volumes: ZoneVolumes | None,
    rows: ContractRows,
    book: ContractBook,
) -> Results:
    market = results.market
    advances = ZoneAdvances({}, {}, {})
    if results.issued_advances is None:
        surcharged = [s.participant for s in capacity.surcharges if s.zone == month.zone.zone]
        advances = settle_advances(month, market, surcharged)
    finals = ZoneFinals({}, {}, {})
    if volumes:
        finals = settle_finals(month, volumes)
        creditors = participants_volumes(month, volumes.bought, market)
        fines = list(settle_fines(month, creditors, market, book))
        results = results.plus(
            finals=rows.finals(month, finals.cells, fines),
            fines=fines,
            refusal_sums=settle_refusals(capacity, month, creditors, fines, market, book),
            warnings=unclaimed_fines(month, creditors, market),
        )
    return results.plus(
        sales=point_rows(month, advances.sales, finals.sales),
        purchases=point_rows(month, advances.purchases, finals.purchases),
        advances=rows.advances(month.zone.zone, advances.cells),
    )


@contextmanager
def _naming(subject: str) -> Generator[None]:
    try:
        yield
    except SettlementError as error:
        raise SettlementError(f"{subject}: {error}") from None
