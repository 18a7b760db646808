"""The optional tables of capacity: the flow, gas connections, refusals and the rest."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from ...calc.capacity.records import CapacityMonth, Flow, GasConnection, PlantKind, Refusal
from ...calc.capacity.refusals import indexed_years
from ...calc.capacity.results import Surcharge
from ...calc.market import PRICE_ZONES
from ...calc.period import Period
from ...calc.rates import FIRST_YEAR_OF_DEMAND_RESPONSE, NGO_REFUSAL_PRICE
from ...inputs.market import GTP, PARTICIPANT, PRICE_ZONE, YEAR
from ...inputs.report import Report
from ...inputs.tables import cells
from ...inputs.tables.cells import MEGAWATTS, MONEY, Number
from ...inputs.tables.dates import read_date
from ...inputs.tables.rows import Row, Rows
from ...inputs.tables.table import Column, Table
from ...language import tr
from ..kind import InputTables
from .stations import STATION_NEEDS, check_stations
from .tables import CapacityTables, read_capacity

_VOLUME = Column("volume", "Объем, МВт", MEGAWATTS)
_PRICE = Column("price", "Цена, руб./МВт", cells.PRICE, default=None)
_AMOUNT = Column("amount", "Сумма, руб.", MONEY)
FROM_ZONE = Column("from_zone", "Из ценовой зоны", PRICE_ZONE.read)

FLOW = Table(
    "flow",
    "Переток",
    (
        FROM_ZONE,
        _VOLUME,
        Column(
            "december_selected",
            "Отобрано на декабрь, МВт",
            Number(3, digits=7, positive=True),
            default=None,
        ),
    ),
)
GAS_CONNECTIONS = Table(
    "gas_connections",
    "Присоединение к газу",
    (
        GTP,
        Column("start", "Начало поставки", read_date),
        Column("fee", "Плата за присоединение, руб.", MONEY),
        Column("limit", "Предельный объем в начале года поставки, МВт", MEGAWATTS),
        Column("regional_tax", "Ставка налога в бюджет субъекта", cells.TAX_RATE, default=None),
        Column("price", "Цена, руб./МВт", MONEY, default=None),
    ),
    key=("gtp",),
)
REFUSALS = Table(
    "refusals",
    "Отказы",
    (
        GTP,
        YEAR,
        _VOLUME.optional(),
        _PRICE,
        Column("auction_year", "Год отбора", cells.year, default=None),
        Column("earlier_fines", "Штрафы прошлых месяцев, руб.", MONEY, default=None),
        _AMOUNT.optional(),
    ),
    key=("gtp", "year"),
)
INFLATION = Table(
    "inflation",
    "ИПЦ",
    (Column("year", "Год", cells.year), Column("cpi", "ИПЦ, %", Number(4, digits=3))),
    key=("year",),
)
DECEMBER_SELECTED = Table(
    "december_selected", "Отобрано на декабрь", (YEAR, GTP, _VOLUME), key=("year", "gtp")
)
SURCHARGES = Table("surcharges", "Надбавка", (PRICE_ZONE, PARTICIPANT, _AMOUNT), key=("zone",))
TERM_TABLES = (FLOW, GAS_CONNECTIONS, REFUSALS, INFLATION, DECEMBER_SELECTED, SURCHARGES)

_LEAST_INDEX = Decimal(50)


def read_capacity_month(tables: InputTables) -> CapacityMonth:
    capacity = read_capacity(tables)
    check_terms(tables, capacity)
    check_stations(tables, capacity.generation)
    return capacity_month(tables)


def check_terms(tables: InputTables, capacity: CapacityTables) -> None:
    report, market = tables.report, tables.market
    flow, gas, refusals, inflation, december, surcharges = map(tables.rows, TERM_TABLES)
    market.check_parties(surcharges, ["participant"], report)
    plants = {row.get("gtp"): row for _, row in capacity.generation}
    points = {row.get("gtp"): row for _, row in capacity.consumption} | plants
    for rows, known in ((gas, plants), (december, plants), (refusals, points)):
        for place, row in rows:
            if "gtp" in row and row["gtp"] not in known:
                report.fault(place.at("gtp"), _unknown_point(row["gtp"], known is plants))
    _check_flow(flow, capacity, report)
    _check_gas(gas, plants, report)
    _check_ngo_refusals(refusals, plants, report)
    _check_surcharges(surcharges, capacity, report)
    for place, row in inflation.whole():
        if row["cpi"] < _LEAST_INDEX:
            report.fault(
                place.at("cpi"), tr("must be in per cent of the year before, such as 105.4")
            )
    if market.settings is None:
        return
    years = inflation.known("year") or set()
    for place, row in refusals.whole():
        if point := points.get(row["gtp"]):
            for column, fault in _refusal_faults(row, point, years, market.settings.period):
                report.fault(place.at(column), fault)


def _unknown_point(gtp: str, must_be_plant: bool) -> str:
    if must_be_plant:
        return tr("{gtp} is not in the generation table", gtp=gtp)
    return tr("{gtp} is not in the generation or consumption table", gtp=gtp)


def capacity_month(tables: InputTables) -> CapacityMonth:
    """The records of the sound rows."""
    inflation, december = tables.rows(INFLATION).whole(), tables.rows(DECEMBER_SELECTED).whole()
    return CapacityMonth(
        zones=CapacityTables.of(tables).months(),
        flow=next(iter(tables.rows(FLOW).records(Flow)), None),
        gas_connections=tables.rows(GAS_CONNECTIONS).records(GasConnection),
        refusals=tables.rows(REFUSALS).records(Refusal),
        inflation={row["year"]: row["cpi"] for _, row in inflation},
        december_selected={(row["year"], row["gtp"]): row["volume"] for _, row in december},
        surcharges=[Surcharge(**row) for _, row in tables.rows(SURCHARGES).whole()],
        station_needs={
            row["station"]: row["own_needs"] for _, row in tables.rows(STATION_NEEDS).whole()
        },
    )


def _check_flow(flow: Rows, capacity: CapacityTables, report: Report) -> None:
    for place, _ in flow.rows[1:]:
        report.fault(place, tr("is a second flow; a month has one, in one direction"))
    for place, row in flow.whole()[:1]:
        if row["volume"] and not (capacity.zones.known("zone") or set()) >= set(PRICE_ZONES):
            report.fault(place.at("volume"), tr("a flow needs both price zones in the zones table"))


def _check_gas(gas: Rows, plants: Mapping[Any, dict[str, Any]], report: Report) -> None:
    for place, row in gas.whole():
        plant = plants.get(row["gtp"], {})
        if plant.get("kind", PlantKind.NGO) is not PlantKind.NGO:
            report.fault(place.at("gtp"), tr("{gtp} is not of kind ngo", gtp=row["gtp"]))
        elif plant.get("price", "") is None:
            report.fault(
                place.at("gtp"), tr("{gtp} needs its auction price in generation", gtp=row["gtp"])
            )
        elif plant.get("limit") and row["fee"] and not row["limit"] and row["price"] is None:
            report.warn(
                place.at("limit"),
                tr(
                    "is 0, so {gtp} gets no connection price. For a plant that began late, give the"
                    " first limit that was not 0",
                    gtp=row["gtp"],
                ),
                kind="gas-limit",
            )


def _check_ngo_refusals(
    refusals: Rows, plants: Mapping[Any, dict[str, Any]], report: Report
) -> None:
    """Fault a second refusal of an ngo point, and warn of a partial one.

    The formula has no year, and takes the whole contract's volume (п. 13.2.3 г).
    """
    firsts: dict[str, Row] = {}
    for place, row in refusals.whole():
        plant = plants.get(row["gtp"], {})
        if plant.get("kind") is not PlantKind.NGO:
            continue
        first = firsts.setdefault(row["gtp"], Row(place, row))
        if first.place != place and None in (row["amount"], first.values["amount"]):
            report.fault(
                place.at("gtp"),
                tr(
                    "is also in row {row}, but an ngo point pays one sum for all its years;"
                    " keep one",
                    row=first.place.row,
                ),
            )
        elif row["amount"] is None and 0 < (row["volume"] or 0) < plant.get("selected", 0):
            report.warn(
                place.at("volume"),
                tr(
                    "is below the {selected} MW selected. Even for a partial refusal the sum takes"
                    " all the volume in annex 1 of the contracts",
                    selected=plant["selected"],
                ),
                kind="ngo-refusal",
            )


def _check_surcharges(surcharges: Rows, capacity: CapacityTables, report: Report) -> None:
    sellers = {(row.get("zone"), row.get("participant")) for _, row in capacity.generation}
    for place, row in surcharges.whole():
        if (row["zone"], row["participant"]) not in sellers:
            report.fault(
                place.at("participant"),
                tr("has no generation point in zone {zone}", zone=row["zone"]),
            )


def _refusal_faults(
    row: dict[str, Any], point: dict[str, Any], indexed: set[int], period: Period
) -> Iterator[tuple[str, str]]:
    """Each faulty column of a refusal, with the message. `indexed` are the years with a CPI."""
    is_plant = "selected" in point or "kind" in point
    needed = ["volume", "price"]
    if row["year"] < period.year:
        yield "year", tr("is over by {period}", period=period)
    if not is_plant and row["year"] < FIRST_YEAR_OF_DEMAND_RESPONSE:
        yield (
            "year",
            tr(
                "demand response has no refusal sum before {year}",
                year=FIRST_YEAR_OF_DEMAND_RESPONSE,
            ),
        )
    if point.get("kind") is PlantKind.NGO:
        since: date = min(NGO_REFUSAL_PRICE.values)
        if period.first_day < since:
            needed = ["amount"]
        elif period.first_day == since:
            needed = []
        else:
            needed = ["earlier_fines"]
    elif is_plant:
        needed.append("auction_year")
        years = indexed_years(row["auction_year"] or period.year, period)
        if row["amount"] is None and (lacking := [str(y) for y in years if y not in indexed]):
            yield (
                "auction_year",
                tr("needs {years} in the inflation table", years=", ".join(lacking)),
            )
        if (row["auction_year"] or 0) > period.year:
            yield "auction_year", tr("is after {period}", period=period)
    if row["amount"] is not None:
        return
    for name in needed:
        if row[name] is None and name == "amount":
            yield name, tr("is empty; fill it in (the formula for this month is lost)")
        elif row[name] is None:
            yield name, tr("is empty; fill it in (or give the amount)")
