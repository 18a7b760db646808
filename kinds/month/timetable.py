"""A month's deadlines and payment dates."""

from collections.abc import Sequence
from typing import NamedTuple

from ...calc.errors import Fault
from ...calc.payments import calendar_warnings
from ...calc.period import Period
from ...calc.workdays import Calendar
from ...forms.form import Edition
from ...forms.library import Library
from .. import KINDS
from ..kind import Event


class Timetable(NamedTuple):
    period: Period
    events: Sequence[Event]
    warnings: Sequence[Fault]


def timetable(period: Period, calendar: Calendar, library: Library) -> Timetable:
    events = [
        Event(
            date=due,
            kind="deadline",
            form=edition.form,
            what=_subject(edition),
            clause=edition.variants[0].layout.clause,
        )
        for edition in library.in_force(period.first_day)
        if (due := edition.due(period, calendar))
    ]
    for kind in KINDS:
        if kind.events:
            events += kind.events(period, calendar)
    events.sort(key=lambda event: event.date)
    return Timetable(period, events, calendar_warnings(period, calendar))


def _subject(edition: Edition) -> str:
    """The form's name, and any term that may end sooner, which only a run can count."""
    subject = edition.name
    for term in edition.terms:
        length = f"{term.working_days} working" if term.working_days else str(term.days)
        subject += f" (or {length} days after the {term.after.replace('_', ' ')}, if sooner)"
    return subject
