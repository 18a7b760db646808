"""Events, the terms that they start, and the ways in which a term is counted."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple, TypeAlias

from ...language import tr, tr_plural
from ..workdays import Calendar


@dataclass(frozen=True)
class WorkingDays:
    count: int

    def end(self, start: date, calendar: Calendar) -> date:
        return calendar.working_days_after(start, self.count)

    def __str__(self) -> str:
        return tr_plural("{count} working day", "{count} working days", self.count)


@dataclass(frozen=True)
class Days:
    count: int

    def end(self, start: date, _: Calendar) -> date:
        return start + timedelta(days=self.count)

    def __str__(self) -> str:
        if not self.count:
            return tr("that day")
        return tr_plural("{count} calendar day", "{count} calendar days", self.count)


@dataclass(frozen=True)
class Months:
    """Ends on the same day of the month, or on the last of a shorter one (ГК РФ, ст. 192)."""

    count: int

    def end(self, start: date, _: Calendar) -> date:
        return _day_of_month(start, self.count, start.day)

    def __str__(self) -> str:
        return tr_plural("{count} month", "{count} months", self.count)


@dataclass(frozen=True)
class DayOfMonth:
    day: int
    months_later: int
    """Than the event's month; negative for an earlier one."""

    def end(self, start: date, _: Calendar) -> date:
        return _day_of_month(start, self.months_later, self.day)

    def __str__(self) -> str:
        day, months = self.day, abs(self.months_later)
        if self.months_later > 0:
            return tr_plural(
                "day {day}, {count} month later", "day {day}, {count} months later", months, day=day
            )
        return tr_plural(
            "day {day}, {count} month earlier", "day {day}, {count} months earlier", months, day=day
        )


@dataclass(frozen=True)
class NextMonth:
    """The 1st of the next month; of the one after it for an event past the `cutoff` day."""

    cutoff: int

    def end(self, start: date, _: Calendar) -> date:
        return _day_of_month(start, 1 if start.day <= self.cutoff else 2, 1)

    def __str__(self) -> str:
        return tr("day 1, 1 month later (2 if past day {cutoff})", cutoff=self.cutoff)


Length: TypeAlias = WorkingDays | Days | Months | DayOfMonth | NextMonth


class Term(NamedTuple):
    length: Length
    what: str
    clause: str
    form: str | None = None
    kind: str = "deadline"
    """`deadline`, or `start` for the first day on which something holds."""


class Trigger(NamedTuple):
    """An event that terms are counted from."""

    name: str
    """As `orem calendar --after` takes it."""
    about: str
    terms: tuple[Term, ...]
    in_force: tuple[date, date] = (date.min, date.max)
    """The first and last days of its clauses."""


def _day_of_month(start: date, months_later: int, day: int) -> date:
    year, month = divmod(start.year * 12 + start.month - 1 + months_later, 12)
    _, length = monthrange(year, month + 1)
    return date(year, month + 1, min(day, length))
