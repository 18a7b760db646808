"""A month's deadlines and payment dates, and the ends of terms that run from events."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from ...calc.errors import NOWHERE, Fault
from ...calc.payments import calendar_warnings
from ...calc.period import Period
from ...calc.procedures.terms import Trigger, WorkingDays
from ...calc.workdays import Calendar
from ...forms.form import Edition, Term
from ...forms.library import Library
from ...language import Text, tr
from ...language.choice import ENGLISH
from .. import KINDS
from ..kind import Event

# The dates that the terms of forms run from, as they read after «после даты».
_STARTS = {
    "agreed_on": "согласования",
    "contract_date": "договора",
    "counted_from": "начала срока",
    "paid_on": "оплаты",
    "received_on": "получения уведомления",
}


class Timetable(NamedTuple):
    period: Period | None
    """None if only the terms of events were asked for."""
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


def with_terms(
    table: Timetable, happened: Iterable[tuple[Trigger, date]], calendar: Calendar
) -> Timetable:
    """The timetable with the terms of these events added, each counted from its event's date."""
    events, warnings = list(table.events), list(table.warnings)
    for trigger, day in happened:
        first, last = trigger.in_force
        if not first <= day <= last:
            message = tr(
                "the terms of {event} are in force from {first} to {last}, not on {day}",
                event=trigger.name,
                first=first,
                last=last,
                day=day,
            )
            warnings.append(Fault(NOWHERE, message))
        for term in trigger.terms:
            end = term.length.end(day, calendar)
            if isinstance(term.length, WorkingDays):
                warnings += calendar.warnings(range(day.year, end.year + 1))
            events.append(
                Event(
                    date=end,
                    kind=term.kind,
                    form=term.form,
                    what=term.what,
                    clause=term.clause,
                    after=trigger.name,
                    counted_from=day,
                    term=str(term.length),
                )
            )
    events.sort(key=lambda event: event.date)
    return table._replace(events=events, warnings=list(dict.fromkeys(warnings)))


def _subject(edition: Edition) -> str:
    """The form's name, and any term that may end sooner, which only a run can count."""
    subject = Text(edition.name, edition.russian)
    for term in edition.terms:
        subject += " " + _if_sooner(term)
    return Text(subject.english, subject.russian, ENGLISH)


def _if_sooner(term: Term) -> Text:
    after = Text(term.after.replace("_", " "), _STARTS.get(term.after, term.after))
    if term.working_days:
        return tr(
            "(or {days} working days after the {after}, if sooner)",
            days=term.working_days,
            after=after,
        )
    return tr("(or {days} days after the {after}, if sooner)", days=term.days, after=after)
