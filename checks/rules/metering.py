"""Holding messages of макет 80020 to what a run asks of them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from typing import Any, NamedTuple

from ...calc.errors import Fault, Note, Place
from ...inputs.messages.days import choose_series
from ...inputs.messages.parsing import Message, Reading, read_message
from ...inputs.messages.series import check_series
from ...inputs.messages.time_zones import check_time_zones
from ...inputs.report import Report
from ...inputs.tables.hours import HALF_HOURS_IN_DAY
from ...language import tr, tr_constant
from ..findings import WHOLE_FILE, Finding, Rule, Spot

CLAUSE = "Регламент 11, п. 7.4"
_EXPECTED = tr_constant("one value for each half-hour or hour of the day")


class MeteringFile(NamedTuple):
    message: Message
    remarks: Sequence[Fault]
    """What its reading gave, whatever messages stand beside it."""


def read_metering(root: Any, path: str) -> MeteringFile:
    report = Report()
    return MeteringFile(read_message(root, Place(path), report), report.warnings)


def judge_messages(
    files: Sequence[MeteringFile], known_days: Collection[tuple[str, date]] = ()
) -> dict[str, list[Finding]]:
    """The findings of messages that a run would read together, by path.

    A day that they lack is no gap if it is among `known_days`, which other files give.
    """
    report = Report(warnings=[remark for file in files for remark in file.remarks])
    choice = choose_series((file.message for file in files), report)
    check_time_zones(choice.standing, sections={}, report=report, in_table={})
    faulty_points = {series.point for series in choice.standing if series.faults}
    by_point: defaultdict[str, list[Reading]] = defaultdict(list)
    for reading in choice.readings:
        if reading.point not in faulty_points:  # A faulty period would be named again, as a gap.
            by_point[reading.point].append(reading)
    for readings in by_point.values():
        for stretch in _stretches(sorted(readings, key=lambda r: r.slot), known_days):
            check_series(stretch, None, report)

    findings: defaultdict[str, list[Finding]] = defaultdict(list)
    for place, text in report.faults:
        findings[place.file].append(Finding(Rule.READINGS, Spot(line=place.row), _EXPECTED, text))
    for remark in report.warnings:
        if not isinstance(remark, Note):
            spot = Spot(line=remark.place.row)
            findings[remark.place.file].append(Finding(Rule.DOUBTFUL, spot, "", remark.message))
    for earlier, later in choice.replaced.items():
        told = tr("message {number} in {place}", number=later.number, place=later.place)
        findings[earlier.place.file].append(Finding(Rule.REPLACED, WHOLE_FILE, "", told))
    return findings


def _stretches(
    readings: Sequence[Reading], known_days: Collection[tuple[str, date]]
) -> list[list[Reading]]:
    """A point's sorted readings, cut wherever other files give all the days in between."""
    stretches = [[readings[0]]]
    for reading in readings[1:]:
        last_day = stretches[-1][-1].slot // HALF_HOURS_IN_DAY
        between = range(last_day + 1, reading.slot // HALF_HOURS_IN_DAY)
        if between and all((reading.point, date.fromordinal(d)) in known_days for d in between):
            stretches.append([])
        stretches[-1].append(reading)
    return stretches
