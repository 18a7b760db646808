"""Hours in users' tables, and telling which are missing."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, time, timedelta
from itertools import pairwise

from ...calc.hours import HOURS
from ...language import tr, tr_plural
from ..files.sheet import Raw
from . import cells
from .dates import read_date, without_time
from .table import Column

HALF_HOURS_IN_DAY = 48
MOST_GAPS_SHOWN = 20


def read_hour(raw: Raw) -> str:
    """The trading hour in a cell, spelt as 00-01 … 23-00."""
    found = re.fullmatch(r"(\d\d?)(?::00)? ?[-–—] ?(\d\d?)(?::00)?", cells.text(raw), re.ASCII)
    if found:
        start, end = int(found[1]), int(found[2])
        if start <= 23 and end in (start + 1, (start + 1) % 24):
            return HOURS[start]
    raise ValueError(tr("{raw!r} is not an hour; write it as 00-01 … 23-00", raw=raw))


def read_half_hour(raw: Raw | time) -> int:
    """A half-hour's number in the day, 0 to 47, from the time at which it starts."""
    if isinstance(raw, time):
        raw = f"{raw:%H:%M:%S}"
    elif isinstance(raw, int | float) and 0 <= raw < 1:  # Excel keeps a time as a part of a day.
        raw = str(timedelta(seconds=round(raw * 86_400)))
    found = re.fullmatch(r"([01]?\d|2[0-3]):?([03]0)(?::00)?", cells.text(raw), re.ASCII)
    if not found:
        raise ValueError(
            tr("{raw!r} is not the start of a half-hour; write it as 00:00 … 23:30", raw=raw)
        )
    hour, minutes = int(found[1]), int(found[2])
    return 2 * hour + minutes // 30


def read_day_first(raw: Raw) -> date:
    """A date in a form that prescribes дд/мм/гг, where slashes are not ambiguous."""
    raw = without_time(raw)
    return read_date(raw.replace("/", ".") if isinstance(raw, str) else raw)


DATE = Column("date", "Дата", read_date)
HOUR = Column("hour", "Час|Торговый час", read_hour)


def slot(day: date, half_hour: int) -> int:
    """One number for a day and its half-hour, such that consecutive half-hours differ by one."""
    return day.toordinal() * HALF_HOURS_IN_DAY + half_hour


def named(slot: int) -> str:
    """A slot as messages show it: "2018-07-01 00:30 (hour 00-01)"."""
    day, half_hour = divmod(slot, HALF_HOURS_IN_DAY)
    hour, minutes = divmod(half_hour * 30, 60)
    return tr(
        "{day} {hour:02}:{minutes:02} (hour {name})",
        day=date.fromordinal(day),
        hour=hour,
        minutes=minutes,
        name=HOURS[hour],
    )


def gaps(slots: Sequence[int], span: tuple[int, int] | None = None) -> Iterator[str]:
    """A description of each stretch of half-hours that the sorted `slots` lack.

    Whole days are expected, from that of the first slot to that of the last, or those of `span`.
    """
    return (gap for _, gap in placed_gaps(slots, span))


def placed_gaps(slots: Sequence[int], span: tuple[int, int] | None) -> Iterator[tuple[int, str]]:
    """The descriptions that `gaps` gives, each after the slot at which its stretch starts."""
    first, last = span or (slots[0], slots[-1])
    first_of_first_day = first - first % HALF_HOURS_IN_DAY
    first_after_last_day = last - last % HALF_HOURS_IN_DAY + HALF_HOURS_IN_DAY
    edges = [first_of_first_day - 1, *slots, first_after_last_day]
    missing = [(before + 1, after - 1) for before, after in pairwise(edges) if after - before > 1]
    for start, end in missing[:MOST_GAPS_SHOWN]:
        is_within_one_hour = start // 2 == end // 2
        yield (
            start,
            named(start)
            if is_within_one_hour
            else tr("{start} to {end}", sense="hours", start=named(start), end=named(end)),
        )
    if not_shown := missing[MOST_GAPS_SHOWN:]:
        start, _ = not_shown[0]
        yield (
            start,
            tr_plural("{count:,} more stretches", "{count:,} more stretches", len(not_shown)),
        )
