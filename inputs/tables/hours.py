"""Hours in users' tables, and telling which are missing."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, time, timedelta
from itertools import pairwise

from ...calc.hours import HOURS
from ..files.sheet import Raw
from . import cells
from .dates import read_date
from .table import Column

HALF_HOURS_IN_DAY = 48
MOST_GAPS_SHOWN = 20


def read_hour(raw: Raw) -> str:
    found = re.fullmatch(r"(\d\d?)(?::00)? ?[-–—] ?(\d\d?)(?::00)?", cells.text(raw), re.ASCII)
    start, end = map(int, found.groups()) if found else (0, 0)
    if start > 23 or end not in (start + 1, (start + 1) % 24):
        raise ValueError(f"{raw!r} is not an hour; write it as 00-01 … 23-00")
    return HOURS[start]


def read_half_hour(raw: Raw | time) -> int:
    """Its number in the day, from the time at which it starts."""
    if isinstance(raw, time):
        raw = f"{raw:%H:%M:%S}"
    elif isinstance(raw, int | float) and 0 <= raw < 1:  # Excel keeps a time as a part of a day.
        raw = str(timedelta(seconds=round(raw * 86_400)))
    found = re.fullmatch(r"([01]?\d|2[0-3]):?([03])0(?::00)?", cells.text(raw), re.ASCII)
    if not found:
        raise ValueError(f"{raw!r} is not the start of a half-hour; write it as 00:00 … 23:30")
    return 2 * int(found[1]) + (found[2] == "3")


def read_day_first(raw: Raw) -> date:
    """For a form that prescribes дд/мм/гг, so that slashes are not ambiguous."""
    return read_date(raw.replace("/", ".") if isinstance(raw, str) else raw)


DATE = Column("date", "Дата", read_date)
HOUR = Column("hour", "Час|Торговый час", read_hour)


def slot(day: date, half_hour: int) -> int:
    return day.toordinal() * HALF_HOURS_IN_DAY + half_hour


def named(slot: int) -> str:
    day, half = divmod(slot, HALF_HOURS_IN_DAY)
    return f"{date.fromordinal(day)} {half // 2:02}:{half % 2 * 30:02} (hour {HOURS[half // 2]})"


def gaps(slots: Sequence[int], span: tuple[int, int] | None = None) -> Iterator[str]:
    """What sorted half-hours lack, in whole days from the first to the last, or in `span`."""
    return (gap for _, gap in placed_gaps(slots, span))


def placed_gaps(slots: Sequence[int], span: tuple[int, int] | None) -> Iterator[tuple[int, str]]:
    """The same as `gaps`, each with its first half-hour."""
    first, last = span or (slots[0], slots[-1])
    edges = [first - first % HALF_HOURS_IN_DAY - 1, *slots]
    edges.append(last - last % HALF_HOURS_IN_DAY + HALF_HOURS_IN_DAY)
    holes = [(a + 1, b - 1) for a, b in pairwise(edges) if b - a > 1]
    for start, end in holes[:MOST_GAPS_SHOWN]:
        yield start, named(start) + ("" if start // 2 == end // 2 else f" to {named(end)}")
    if holes[MOST_GAPS_SHOWN:]:
        yield holes[MOST_GAPS_SHOWN][0], f"{len(holes) - MOST_GAPS_SHOWN:,} more stretches"
