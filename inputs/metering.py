"""The tables of hourly metering: meters, their readings, and net flows."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import groupby
from operator import attrgetter

from ..calc.districts import YAKUTIA_FROM, NetFlows
from ..calc.hours import HOURS
from ..calc.metering import Meter, MeteredHour
from . import cells
from .cells import EXACT_KWH, SIGNED_KWH
from .hours import DATE, HALF_HOURS_IN_DAY, HOUR, gaps, named, read_half_hour, slot
from .maket import Reading, read_maket
from .market import PARTICIPANT, PARTICIPANTS, MarketTables
from .report import Report
from .source import Source
from .table import Column, Table

POINT = Column("point", "Точка поставки|Точка", cells.identifier)
SECTION = Column("section", "Сечение", cells.identifier)

METERS = Table(
    "meters",
    "Точки поставки",
    (
        POINT,
        PARTICIPANT.optional(""),
        SECTION.optional(""),
        Column("outgoing", "Отдача", cells.yes_no, default=False),
        Column("loss_rate", "Доля потерь", cells.Share(9, digits=0, signed=True), default=None),
    ),
    key=("point",),
)
READINGS = Table(
    "readings",
    "Получасовки",
    (
        POINT,
        DATE,
        Column("start", "Начало|Время", read_half_hour),
        Column("volume", "Объем, кВт·ч", EXACT_KWH),
        Column("losses", "Потери, кВт·ч", EXACT_KWH, default=None),
    ),
)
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
METERING_TABLES = (METERS, READINGS, NET_FLOWS)


def read_meters(source: Source, market: MarketTables) -> list[tuple[Meter, list[MeteredHour]]]:
    report = source.report
    faults_before = len(report.faults)
    declared = source.read(METERS, required=False)
    market.check_parties(declared, ["participant"], report)
    if not source.has(PARTICIPANTS) and any(row.get("participant") for _, row in declared):
        report.fault(declared.place, "names participants, so the input needs a table of them")
    meters = {row["point"]: Meter(**row) for _, row in declared.whole()}
    series: defaultdict[str, list[Reading]] = defaultdict(list)
    for place, row in source.read(READINGS, required=False).whole():
        at = slot(row["date"], row["start"])
        series[row["point"]].append(
            Reading(row["point"], at, 1, row["volume"], row["losses"], place)
        )
    for file in source.attachments:
        for reading in read_maket(file, report):
            series[reading.point].append(reading)
    if len(report.faults) > faults_before:  # A faulty row would be named again, as a gap.
        return []

    for place, row in declared.whole():
        if row["point"] not in series:
            report.fault(place.at("point"), f"{row['point']} has no readings")
    spans: dict[str, tuple[int, int]] = {}
    for point, readings in series.items():
        readings.sort(key=attrgetter("slot"))
        meter = meters.setdefault(point, Meter(point))
        first, last = spans.get(meter.section, (readings[0].slot, readings[-1].slot))
        spans[meter.section] = min(first, readings[0].slot), max(last, readings[-1].slot)
        if meter.loss_rate is None and any(reading.losses is None for reading in readings):
            report.warn(readings[0].place, f"{point} has no losses and no loss_rate, so none count")
    for point, readings in series.items():  # The points of a section must cover the same days.
        section = meters[point].section
        _check_series(readings, spans[section] if section else None, report)
    return [(meters[point], _hours(series[point])) for point in sorted(series)]


def _check_series(
    readings: Sequence[Reading], span: tuple[int, int] | None, report: Report
) -> None:
    point, covered = readings[0].point, dict[int, Reading]()
    for reading in readings:
        for at in range(reading.slot, reading.slot + reading.half_hours):
            if (first := covered.setdefault(at, reading)) is not reading:
                report.fault(reading.place, f"{point} repeats {named(at)}, first at {first.place}")
                break
    for gap in gaps(list(covered), span):
        report.fault(readings[0].place._replace(row=0), f"{point} has no reading for {gap}")


def _hours(readings: Sequence[Reading]) -> list[MeteredHour]:
    hours: list[MeteredHour] = []
    for at, group in groupby(readings, key=lambda reading: reading.slot // 2):
        own = list(group)
        day, hour = divmod(at, HALF_HOURS_IN_DAY // 2)
        volumes, losses = [r.volume for r in own], [r.losses for r in own]
        hours.append(MeteredHour(date.fromordinal(day), hour, volumes, losses))
    return hours


def read_net_flows(source: Source) -> list[NetFlows]:
    rows = source.read(NET_FLOWS, required=False)
    for place, row in rows.whole():
        for column in _OF_YAKUTIA:
            if row["date"] >= YAKUTIA_FROM and row[column.name] is None:
                source.report.fault(place.at(column.name), "is empty; fill it in")
            elif row["date"] < YAKUTIA_FROM and row[column.name]:
                source.report.fault(place.at(column.name), f"counts only from {YAKUTIA_FROM}")
    timed = [row for _, row in rows if {"date", "hour"} <= row.keys()]
    starts = {slot(row["date"], 2 * HOURS.index(row["hour"])) for row in timed}
    for gap in gaps(sorted({*starts, *(start + 1 for start in starts)})) if starts else ():
        source.report.fault(rows.place, f"has no row for {gap}")
    return [NetFlows(**row) for _, row in rows.whole()]
