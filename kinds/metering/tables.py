"""The tables of hourly metering: meters and their readings."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import groupby
from pathlib import Path

from ...calc.errors import Place
from ...calc.metering import RATE_PLACES, Meter, MeteredHour, MeteredPoint, Method
from ...calc.period import Period
from ...inputs.market import MARKET_TABLES, PARTICIPANT, PARTICIPANTS
from ...inputs.messages.days import choose_series
from ...inputs.messages.parsing import Message, Reading, days_in, read_messages
from ...inputs.messages.series import check_series
from ...inputs.messages.time_zones import check_time_zones
from ...inputs.report import Report
from ...inputs.source import Source
from ...inputs.tables import cells
from ...inputs.tables.cells import EXACT_KWH
from ...inputs.tables.hours import DATE, HALF_HOURS_IN_DAY, read_half_hour, slot
from ...inputs.tables.rows import Rows
from ...inputs.tables.table import Column, Table
from ...language import tr
from ..districts import NET_FLOWS
from ..kind import InputTables
from ..naming import column_of, value_name

POINT = Column("point", "Точка поставки|Точка", cells.identifier)
SECTION = Column("section", "Сечение", cells.identifier)
_METHOD = cells.Choice(
    {Method.PARTICIPANT: "participant|участник", Method.KO: "ko|КО", Method.BOTH: "both|оба"}
)

METERS = Table(
    "meters",
    "Точки поставки",
    (
        POINT,
        PARTICIPANT.optional(""),
        SECTION.optional(""),
        Column("outgoing", "Отдача", cells.yes_no, default=False),
        Column(
            "loss_rate",
            "Доля потерь",
            cells.Share(RATE_PLACES, digits=0, signed=True),
            default=None,
        ),
        Column("method", "Чей расчет", _METHOD, default=Method.PARTICIPANT),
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
METERING_TABLES = (METERS, READINGS)


def read_meters(tables: InputTables) -> list[MeteredPoint]:
    source, market, report = tables.source, tables.market, tables.report
    faults_before = len(report.faults)
    declared = source.read(METERS, required=False)
    market.check_parties(declared, ["participant"], report)
    if not source.has(PARTICIPANTS) and any(row.get("participant") for _, row in declared):
        report.fault(declared.place, tr("names participants, so the input needs a table of them"))
    meters = {row["point"]: Meter(**row) for _, row in declared.whole()}
    series: defaultdict[str, list[Reading]] = defaultdict(list)
    for place, row in source.read(READINGS, required=False).whole():
        series[row["point"]].append(
            Reading(
                point=row["point"],
                slot=slot(row["date"], row["start"]),
                half_hours=1,
                volume=row["volume"],
                losses=row["losses"],
                place=place,
            )
        )
    in_table = {point: readings[0].place for point, readings in series.items()}
    messages = _read_attachments(source, market.settings.period if market.settings else None)
    choice = choose_series(messages, report)
    for reading in choice.readings:
        series[reading.point].append(reading)
    sections = {point: meter.section for point, meter in meters.items()}
    check_time_zones(choice.standing, sections, report, in_table)
    if len(report.faults) > faults_before:  # A faulty row would be named again, as a gap.
        return []

    _check_methods(declared, report)
    for place, row in declared.whole():
        if row["point"] not in series:
            report.fault(place.at("point"), tr("{point} has no readings", point=row["point"]))
    spans: dict[str, tuple[int, int]] = {}
    for point, readings in series.items():
        readings.sort(key=lambda reading: reading.slot)
        meter = meters.setdefault(point, Meter(point))
        first, last = spans.get(meter.section, (readings[0].slot, readings[-1].slot))
        spans[meter.section] = min(first, readings[0].slot), max(last, readings[-1].slot)
        if meter.method is not Method.PARTICIPANT:
            _check_whole(readings, report)
        if meter.loss_rate is None and any(reading.losses is None for reading in readings):
            remark = tr("{point} has no losses and no loss_rate, so none count", point=point)
            report.note(readings[0].place, remark, kind="no-losses")
    for point, readings in series.items():  # The points of a section must cover the same days.
        section = meters[point].section
        check_series(readings, spans[section] if section else None, report)
    return [(meters[point], _hours(series[point])) for point in sorted(series)]


def _check_methods(meters: Rows, report: Report) -> None:
    """Fault a section whose points differ in their method: its sums would lack some of them."""
    firsts: dict[tuple[str, str], Meter] = {}
    for place, row in meters.whole():
        meter = Meter(**row)
        first = firsts.setdefault((meter.participant, meter.section), meter)
        if meter.section and meter.method is not first.method:
            report.fault(
                place.at("method"),
                tr(
                    "is {method}, but {point} of section {section} has {other}; give a section's"
                    " points one method",
                    method=value_name(column_of(METERS, "method"), meter.method),
                    point=first.point,
                    section=meter.section,
                    other=value_name(column_of(METERS, "method"), first.method),
                ),
            )


def _check_whole(readings: Sequence[Reading], report: Report) -> None:
    """Fault a point's first fractional reading. The regulation does not say how to round it."""
    if fractional := [reading for reading in readings if reading.volume % 1]:
        first = fractional[0]
        report.fault(
            first.place,
            tr(
                "{point} has {volume} kWh, but КО's method takes only whole readings"
                " (fractional ones: {fractional:,}); give those that were sent to КО",
                point=first.point,
                volume=first.volume,
                fractional=len(fractional),
            ),
        )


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
        remark = tr(
            "has no metering of {period}, so it is taken for another month and is not read",
            period=period,
        )
        tell(Place(str(folder)), remark)
    for file in source.found.tables:
        if is_metering and source.table_named(file) in (*METERING_TABLES, NET_FLOWS):
            remark = tr("is not read: tables are taken only from the input folder itself")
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


def _hours(readings: Sequence[Reading]) -> list[MeteredHour]:
    hours: list[MeteredHour] = []
    for at, group in groupby(readings, key=lambda reading: reading.slot // 2):
        own = list(group)
        day, hour = divmod(at, HALF_HOURS_IN_DAY // 2)
        hours.append(
            MeteredHour(
                date=date.fromordinal(day),
                hour=hour,
                volumes=[reading.volume for reading in own],
                losses=[reading.losses for reading in own],
            )
        )
    return hours
