"""The tables of hourly metering: meters, their readings, and net flows."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from ..calc.districts import YAKUTIA_FROM, NetFlows
from ..calc.errors import Place
from ..calc.hours import HOURS
from ..calc.metering import Meter, MeteredHour
from ..calc.period import Period
from .market import MARKET_TABLES, PARTICIPANT, PARTICIPANTS, MarketTables
from .messages.days import choose_series
from .messages.parsing import Message, Reading, days_in, read_messages
from .messages.time_zones import check_time_zones
from .report import Report
from .source import Source
from .tables import cells
from .tables.cells import EXACT_KWH, SIGNED_KWH
from .tables.hours import (
    DATE,
    HALF_HOURS_IN_DAY,
    HOUR,
    gaps,
    named,
    placed_gaps,
    read_half_hour,
    slot,
)
from .tables.table import Column, Table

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
    in_table = {point: readings[0].place for point, readings in series.items()}
    messages = _read_attachments(source, market.settings.period if market.settings else None)
    choice = choose_series(messages, report)
    for reading in choice.readings:
        series[reading.point].append(reading)
    check_time_zones(choice.standing, meters, report, in_table)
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
            remark = f"{point} has no losses and no loss_rate, so none count"
            report.note(readings[0].place, remark, kind="no-losses")
    for point, readings in series.items():  # The points of a section must cover the same days.
        section = meters[point].section
        check_series(readings, spans[section] if section else None, report)
    return [(meters[point], _hours(series[point])) for point in sorted(series)]


def _read_attachments(source: Source, period: Period | None) -> list[Message]:
    """The messages of the input. What is not read is named in the report."""
    report = source.report
    left_out = _folders_of_other_months(source, period) if period else []
    files = [file for file in source.attachments if file.parent not in left_out]
    messages = [message for file in files for message in read_messages(file, report)]
    is_metering = bool(messages) or source.has(METERS) or source.has(READINGS)
    source.found.tell_unread(source.place, is_metering, report)
    tell = report.warn if is_metering else report.note
    for folder in left_out:
        remark = f"has no metering of {period}, so it is taken for another month and is not read"
        tell(Place(str(folder)), remark)
    for file in source.found.tables if is_metering else ():
        if source.table_named(file) in METERING_TABLES:
            remark = "is not read: tables are taken only from the input folder itself"
            report.warn(Place(str(file)), remark)
    return messages


def _folders_of_other_months(source: Source, period: Period) -> list[Path]:
    """The subfolders that share no month with the period or with the input folder's own files.

    None is left out if the input has nothing else to settle.
    """
    root = Path(source.place.file)
    if all(file.parent == root for file in source.attachments):
        return []
    months: defaultdict[Path, set[Period]] = defaultdict(set)
    for file in source.attachments:
        months[file.parent].update(map(Period.of, days_in(file)))
    own = {period, *months[root]}
    others = [folder for folder, found in months.items() if found and not found & own]
    has_own_messages = any(found & own for found in months.values())
    return others if has_own_messages or source.has_other_than((*MARKET_TABLES, METERS)) else []


def check_series(readings: Sequence[Reading], span: tuple[int, int] | None, report: Report) -> None:
    """Fault each half-hour that a point's sorted readings repeat or lack."""
    point, covered = readings[0].point, dict[int, Reading]()
    for reading in readings:
        for at in range(reading.slot, reading.slot + reading.half_hours):
            if (first := covered.setdefault(at, reading)) is not reading:
                report.fault(reading.place, f"{point} repeats {named(at)}, first at {first.place}")
                break
    slots = sorted(covered)
    for start, gap in placed_gaps(slots, span):
        report.fault(_place_of_gap(start, slots, covered), f"{point} has no reading for {gap}")


def _place_of_gap(start: int, slots: Sequence[int], covered: Mapping[int, Reading]) -> Place:
    """The place of the reading before a gap, or after it if the gap opens that reading's day."""
    index = bisect(slots, start)
    opens_day = start % HALF_HOURS_IN_DAY == 0 and index < len(slots)
    return covered[slots[index if opens_day else max(index - 1, 0)]].place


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
