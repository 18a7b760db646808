"""Checking that a point's readings cover its days, each half-hour once."""

from bisect import bisect
from collections.abc import Mapping, Sequence

from ...calc.errors import Place
from ...language import tr
from ..report import Report
from ..tables.hours import HALF_HOURS_IN_DAY, named, placed_gaps
from .parsing import Reading


def check_series(readings: Sequence[Reading], span: tuple[int, int] | None, report: Report) -> None:
    """Fault each half-hour that a point's sorted readings repeat or lack."""
    point, covered = readings[0].point, dict[int, Reading]()
    for reading in readings:
        for at in range(reading.slot, reading.slot + reading.half_hours):
            if (first := covered.setdefault(at, reading)) is not reading:
                report.fault(
                    reading.place,
                    tr(
                        "{point} repeats {time}, first at {first}",
                        point=point,
                        time=named(at),
                        first=first.place,
                    ),
                )
                break
    slots = sorted(covered)
    for start, gap in placed_gaps(slots, span):
        report.fault(
            _place_of_gap(start, slots, covered),
            tr("{point} has no reading for {gap}", point=point, gap=gap),
        )


def _place_of_gap(start: int, slots: Sequence[int], covered: Mapping[int, Reading]) -> Place:
    """The place of the reading before a gap, or after it if the gap opens that reading's day."""
    index = bisect(slots, start)
    opens_day = start % HALF_HOURS_IN_DAY == 0 and index < len(slots)
    return covered[slots[index if opens_day else max(index - 1, 0)]].place
