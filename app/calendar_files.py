"""A month's timetable as a file for a calendar program."""

from datetime import UTC, datetime, time, timedelta
from typing import Any

from ..kinds.month.timetable import Timetable


def as_ics(month: Timetable) -> bytes:
    """The timetable as iCalendar. UIDs are stable, so importing a month again updates it."""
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
