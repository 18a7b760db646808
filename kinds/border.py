"""The Far East's hourly purchase at the border with the second price zone."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from statistics import median_low

from ..calc.border import (
    BorderFlow,
    BorderPurchase,
    BorderRecords,
    BorderResults,
    District,
    NodeHour,
    settle_border,
)
from ..calc.districts import YAKUTIA_FROM
from ..calc.errors import Place
from ..calc.hours import HOURS
from ..calc.period import Period
from ..calc.results import Results
from ..forms.row_source import RowSource
from ..inputs.market import PARTICIPANT
from ..inputs.plausibility.bounds import POINT_HOUR_KWH
from ..inputs.plausibility.figures import Figures, Review, fixed
from ..inputs.report import Report
from ..inputs.tables import cells
from ..inputs.tables.hours import DATE, HOUR, gaps, slot
from ..inputs.tables.table import Column, Table
from ..language import tr
from ..samples.border import invent_border
from .columns import choice_of, column, columns, result_table
from .districts import FLOW_TO_MEDIAN
from .kind import InputTables, Kind, Output, Sample
from .naming import column_of, value_name

_DISTRICT = cells.Choice(
    {District.AMUR: "amur|Амурская область", District.YAKUTIA: "yakutia|Якутия"}
)

BORDER_NODES = Table(
    "border_nodes",
    "Узлы ВЭ",
    (
        PARTICIPANT,
        Column("district", "Энергорайон", _DISTRICT),
        Column("node", "Узел", cells.identifier),
        DATE,
        HOUR,
        Column("planned", "Плановое потребление, кВт·ч", cells.KWH),
    ),
    key=("node", "date", "hour"),
)
BORDER_FLOWS = Table(
    "border_flows",
    "Плановый переток",
    (PARTICIPANT, DATE, HOUR, Column("inflow", "Из второй ценовой зоны, кВт·ч", cells.KWH)),
    key=("date", "hour"),
)
_PURCHASES = result_table(
    "border_purchases",
    PARTICIPANT,
    column("district", choice_of(District)),
    DATE,
    HOUR,
    *columns(cells.KWH, "planned", "inflow", "purchased"),
    key=("district", "date", "hour"),
)


def read_border(tables: InputTables) -> BorderRecords:
    report = tables.report
    faults_before = len(report.faults)
    nodes, flows = tables.rows(BORDER_NODES), tables.rows(BORDER_FLOWS)
    for rows in (nodes, flows):
        tables.market.check_parties(rows, ["participant"], report)
    records = BorderRecords(
        nodes=[NodeHour(**row, place=place) for place, row in nodes.whole()],
        flows=[BorderFlow(**row, place=place) for place, row in flows.whole()],
    )
    if len(report.faults) == faults_before:  # A faulty row would be named again, as a gap.
        _check_districts(records, nodes.place, report)
        _check_node_days(records.nodes, nodes.place, report)
        _check_flow_hours(records, flows.place, report)
    return records


def _check_districts(records: BorderRecords, table: Place, report: Report) -> None:
    """Fault Yakutia's district before it exists, and an hour of a district with two buyers."""
    buyers = {(District.AMUR, row.date, row.hour): row.participant for row in records.flows}
    for row in records.nodes:
        place = row.place or table
        buyer = buyers.setdefault((row.district, row.date, row.hour), row.participant)
        if row.district is District.YAKUTIA and row.date < YAKUTIA_FROM:
            report.fault(
                place.at("district"), tr("yakutia counts only from {day}", day=YAKUTIA_FROM)
            )
        elif row.participant != buyer:
            message = tr(
                "{buyer} buys for {district} in this hour; a district has one buyer",
                buyer=buyer,
                district=value_name(column_of(BORDER_NODES, "district"), row.district),
            )
            report.fault(place.at("participant"), message)


def _check_node_days(nodes: Sequence[NodeHour], table: Place, report: Report) -> None:
    """Fault a node's day that lacks hours. A node is cut off only at times, so days may lack."""
    days: defaultdict[tuple[str, date], list[NodeHour]] = defaultdict(list)
    for row in nodes:
        days[row.node, row.date].append(row)
    for (node, _), rows in days.items():
        for gap in gaps(_half_hours(rows)):
            report.fault(
                table,
                tr(
                    "node {node} has no row for {gap}; write 0 if it was not cut off",
                    node=node,
                    gap=gap,
                ),
            )


def _check_flow_hours(records: BorderRecords, table: Place, report: Report) -> None:
    """Fault a gap in the flows, and a day of Amur's nodes that has none."""
    for gap in gaps(_half_hours(records.flows)) if records.flows else ():
        report.fault(table, tr("has no row for {gap}", gap=gap))
    needed = {row.date for row in records.nodes if row.district is District.AMUR}
    if lacking := needed - {row.date for row in records.flows}:
        report.fault(
            table,
            tr(
                "border_flows must cover every day of Amur's nodes, and lacks {day}; write 0"
                " for an hour with no flow",
                day=min(lacking),
            ),
        )


def _half_hours(rows: Sequence[NodeHour | BorderFlow]) -> list[int]:
    starts = [slot(row.date, 2 * HOURS.index(row.hour)) for row in rows]
    return sorted(start + half for start in starts for half in (0, 1))


def _check_slips(review: Review) -> None:
    for node in review["border_nodes"].grouped("node").values():
        _check_series(node, "planned", tr("the node's median"))
    _check_series(review["border_flows"], "inflow", tr("the column's median"))


def _check_series(figures: Figures, name: str, median_named: str) -> None:
    figures.within(POINT_HOUR_KWH, name)
    if sizes := [size for _, size in figures.sizes(name)]:
        figures.against(fixed(median_low(sizes)), median_named, FLOW_TO_MEDIAN, name)


def _rows(results: Results) -> Sequence[BorderPurchase]:
    return results.of(BorderResults).border_purchases


KIND = Kind(
    name="Purchase at the border",  # Not a message.
    caption="Покупка на границе",
    inputs=[BORDER_NODES, BORDER_FLOWS],
    subjects=[BORDER_NODES, BORDER_FLOWS],
    read=read_border,
    slips=[_check_slips],
    settle=settle_border,
    results=BorderResults,
    outputs=[Output(_PURCHASES, BorderPurchase)],
    sources={"border_purchases": RowSource(BorderPurchase, _rows)},
    samples={"border": Sample(invent_border, Period(2019, 8), participants=2, fewest=2)},
)
