"""A timetable as a file for a calendar program."""

from collections import Counter
from datetime import UTC, datetime, time, timedelta
from typing import Any

from ..kinds.month.timetable import Timetable
from ..language import text_of, tr


def as_ics(month: Timetable) -> bytes:
    """The timetable as iCalendar. UIDs are stable, so importing it again updates it."""
    import icalendar

    period = month.period
    calendar: Any = icalendar.Calendar(prodid="-//orem-forms//calendar//EN", version="2.0")
    taken: Counter[str] = Counter()
    for event in month.events:
        if event.counted_from:
            stamp, origin = event.counted_from, f"{event.after}={event.counted_from}"
            description = f"{event.clause}; {event.term}"
        else:
            stamp, origin = period.first_day if period else event.date, str(period)
            description = event.clause
        english = text_of(event.what).english  # The UID is the same in every language.
        name = event.form or "-".join(filter(str.isascii, english.lower().split()))
        uid = f"{origin}-{name}"
        taken[uid] += 1
        if taken[uid] > 1:  # A form may be due several times in a month.
            uid += f"-{taken[uid]}"
        subject = (
            tr("Form {form}: {what}", form=event.form, what=event.what)
            if event.form
            else event.what
        )
        entry: Any = icalendar.Event()
        entry.add("uid", f"{uid}@orem-forms.invalid")
        entry.add("dtstamp", datetime.combine(stamp, time(), UTC))
        entry.add("dtstart", event.date)
        entry.add("dtend", event.date + timedelta(days=1))
        entry.add("summary", f"{subject} ({origin})")
        entry.add("description", description)
        calendar.add_component(entry)
    return calendar.to_ical()
