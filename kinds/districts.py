"""Hourly consumption of the out-of-zone districts (ВЭ), from net flows."""

from collections.abc import Sequence
from statistics import median_low

from ..calc.districts import YAKUTIA_FROM, DistrictHour, DistrictResults, NetFlows, settle_districts
from ..calc.hours import HOURS
from ..calc.results import Results
from ..forms.row_source import RowSource
from ..inputs.plausibility.bounds import FAR_APART, POINT_HOUR_KWH, WH_FOR_KWH, Bounds, Limit
from ..inputs.plausibility.figures import Review, fixed
from ..inputs.tables import cells
from ..inputs.tables.cells import SIGNED_KWH
from ..inputs.tables.hours import DATE, HOUR, gaps, slot
from ..inputs.tables.table import Column, Table
from ..language import tr
from .columns import column, result_table
from .kind import InputTables, Kind, Needs, Output

_OF_YAKUTIA = (
    Column("yakutia_to_siberia", "Из Якутии во вторую ценовую зону, кВт·ч", SIGNED_KWH, None),
    Column("into_yakutia", "В ВЭ Якутии, кВт·ч", SIGNED_KWH, None),
    Column("yakutia_to_amur", "Из ВЭ Якутии в ВЭ Амурской области, кВт·ч", SIGNED_KWH, None),
)


NET_FLOWS = Table(
    "net_flows",
    "Сальдо перетоков",
    (
        DATE,
        HOUR,
        Column("amur_to_siberia", "Из Амурской области во вторую ценовую зону, кВт·ч", SIGNED_KWH),
        *_OF_YAKUTIA,
    ),
    key=("date", "hour"),
)


_RESULTS = result_table(
    "district_hours",
    DATE,
    HOUR,
    column("net_flow", SIGNED_KWH),
    column("siberia", cells.KWH),
    column("yakutia", cells.KWH).optional(),
    column("amur", cells.KWH),
    key=("date", "hour"),
)


# Only upwards: a net flow passes through zero.
FLOW_TO_MEDIAN = Bounds(most=Limit(FAR_APART, WH_FOR_KWH))

_FLOWS = ("amur_to_siberia", "yakutia_to_siberia", "into_yakutia", "yakutia_to_amur")


def read_net_flows(tables: InputTables) -> list[NetFlows]:
    rows = tables.rows(NET_FLOWS)
    for place, row in rows.whole():
        for each in _OF_YAKUTIA:
            if row["date"] >= YAKUTIA_FROM and row[each.name] is None:
                tables.report.fault(place.at(each.name), tr("is empty; fill it in"))
            elif row["date"] < YAKUTIA_FROM and row[each.name]:
                tables.report.fault(
                    place.at(each.name), tr("counts only from {day}", day=YAKUTIA_FROM)
                )
    timed = [row for _, row in rows if {"date", "hour"} <= row.keys()]
    starts = {slot(row["date"], 2 * HOURS.index(row["hour"])) for row in timed}
    if starts:
        half_hours = sorted({*starts, *(start + 1 for start in starts)})
        for gap in gaps(half_hours):
            tables.report.fault(rows.place, tr("has no row for {gap}", gap=gap))
    return [NetFlows(**row) for _, row in rows.whole()]


def _check_slips(review: Review) -> None:
    flows = review["net_flows"]
    flows.within(POINT_HOUR_KWH, *_FLOWS)
    for name in _FLOWS:
        if sizes := [size for _, size in flows.sizes(name)]:
            flows.against(fixed(median_low(sizes)), tr("the column's median"), FLOW_TO_MEDIAN, name)


def _rows(results: Results) -> Sequence[DistrictHour]:
    return results.of(DistrictResults).district_hours


KIND = Kind(
    name="Out-of-zone districts",  # Not a message.
    caption="Внезональные энергорайоны",
    inputs=[NET_FLOWS],
    subjects=[NET_FLOWS],
    needs=Needs.NOTHING,
    read=read_net_flows,
    slips=[_check_slips],
    settle=settle_districts,
    results=DistrictResults,
    outputs=[Output(_RESULTS, DistrictHour)],
    sources={"district_hours": RowSource(DistrictHour, _rows)},
)
