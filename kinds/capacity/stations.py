"""The table of stations whose own needs are shared among their points."""

from typing import Any

from ...calc.capacity.records import PlantKind
from ...calc.period import DECEMBER
from ...inputs.tables import cells
from ...inputs.tables.rows import Rows
from ...inputs.tables.table import Column, Table
from ...language import tr
from ..kind import InputTables

STATION_NEEDS = Table(
    "station_needs",
    "Собственные нужды станций",
    (
        Column("station", "Электростанция", cells.text),
        Column("own_needs", "Собственные нужды, МВт", cells.MEGAWATTS),
    ),
    key=("station",),
)


def check_stations(tables: InputTables, generation: Rows) -> None:
    report, stations = tables.report, tables.rows(STATION_NEEDS)
    named = generation.known("station")
    for place, row in stations.whole():
        if named is not None and row["station"] not in named:
            report.fault(
                place.at("station"), tr("is the station of no point in the generation table")
            )
    settings, shared = tables.market.settings, stations.known("station") or set()
    is_december = settings is not None and settings.period.month == DECEMBER
    zones: dict[str, str] = {}
    for place, row in generation.whole():
        station = row["station"]
        if station not in shared:
            if station and not row["own_needs"]:
                message = tr("is not in the station_needs table, so the point has no own needs")
                report.warn(place.at("station"), message, kind="station")
        elif whose := _with_lost_formula(row, is_december):
            report.fault(
                place.at("station"),
                tr(
                    "the formula that shares own needs is lost for {point}; take {station} out of"
                    " station_needs, and give own_needs for each of its points",
                    point=whose,
                    station=station,
                ),
            )
        elif row["own_needs"]:
            message = tr(
                "is given, but so are the needs of {station} in station_needs; keep one",
                station=station,
            )
            report.fault(place.at("own_needs"), message)
        elif zones.setdefault(station, row["zone"]) != row["zone"]:
            report.fault(
                place.at("station"),
                tr("{station} also has a point in another zone", station=station),
            )


def _with_lost_formula(point: dict[str, Any], is_december: bool) -> str:
    """What the point is, if п. 9.1 gives such points a formula of their own."""
    if point["kind"] is PlantKind.NGO:
        return tr("an ngo point")
    if point["hydro"] and is_december and point["selected"]:
        return tr("a hydro plant in December")
    return ""
