"""A month's deadlines and payment dates."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import Any, NamedTuple

from ..calc.errors import Fault
from ..calc.payments import calendar_warnings, payment_dates
from ..calc.period import Period
from ..calc.workdays import Calendar
from ..forms.form import Edition
from ..forms.library import Library

_PAYMENTS = ("First advance", "Second advance", "Top-ups, refunds, fines and refusal sums")


class Event(NamedTuple):
    date: date
    kind: str
    """`deadline` or `payment`."""
    form: str | None
    what: str
    clause: str


class Timetable(NamedTuple):
    period: Period
    events: Sequence[Event]
    warnings: Sequence[Fault]


def timetable(period: Period, calendar: Calendar, library: Library) -> Timetable:
    events = [
        Event(due, "deadline", edition.form, _subject(edition), edition.variants[0].layout.clause)
        for edition in library.in_force(period.first_day)
        if (due := edition.due(period, calendar))
    ]
    top_ups = "ЦФР determines top-ups and refunds"
    events.append(Event(period.day(17, 1), "deadline", None, top_ups, "Регламент 16, п. 13.1.8"))
    events += [
        Event(day, "payment", None, what, "Регламент 16, п. 13.1.2")
        for day, what in zip(payment_dates(period, calendar), _PAYMENTS, strict=True)
    ]
    events.sort(key=lambda event: event.date)
    return Timetable(period, events, calendar_warnings(period, calendar))


def _subject(edition: Edition) -> str:
    """The form's name, and any term that may end sooner, which only a run can count."""
    subject = edition.name
    for term in edition.terms:
        length = f"{term.working_days} working" if term.working_days else str(term.days)
        subject += f" (or {length} days after the {term.after.replace('_', ' ')}, if sooner)"
    return subject


def as_ics(month: Timetable) -> bytes:
    """Each event keeps its UID, so importing a month again updates it."""
    import icalendar

    period = month.period
    calendar: Any = icalendar.Calendar(prodid="-//orem-forms//calendar//EN", version="2.0")
    for event in month.events:
        entry: Any = icalendar.Event()
        subject = f"Form {event.form}: {event.what}" if event.form else event.what
        name = event.form or "-".join(filter(str.isascii, event.what.lower().split()))
        entry.add("uid", f"{period}-{name}@orem-forms.invalid")
        entry.add("dtstamp", datetime.combine(period.first_day, time(), UTC))
        entry.add("dtstart", event.date)
        entry.add("dtend", event.date + timedelta(days=1))
        entry.add("summary", f"{subject} ({period})")
        entry.add("description", event.clause)
        calendar.add_component(entry)
    return calendar.to_ical()
