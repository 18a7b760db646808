"""What a catalogue row means in practice."""

import re
from datetime import date
from enum import StrEnum

from ..calc.period import Period
from ..forms.catalogue import Catalogue, CatalogueRow
from ..forms.manifest import Entry
from .errors import DocumentFault


class Channel(StrEnum):
    SMTP = "smtp"
    OUTBOX = "outbox"
    PORTAL = "portal"
    HANDOVER = "handover"


_CHANNELS = {
    "электронная почта": Channel.SMTP,
    "сайт": Channel.PORTAL,
    "web-интерфейс": Channel.PORTAL,
    "материальный носитель": Channel.HANDOVER,
}


def row_for(code: str, period: Period, catalogue: Catalogue) -> CatalogueRow:
    """A row may begin in the middle of a month."""
    for day in (period.first_day, period.last_day):
        if row := catalogue.in_force(day).get(code):
            return row
    raise DocumentFault(f"the catalogue has no row {code} in force for {period}")


def row_of(entry: Entry, catalogue: Catalogue) -> CatalogueRow | None:
    """None for a form that has no row at any time."""
    if entry.code and any(row.code == entry.code for row in catalogue.rows):
        return row_for(entry.code, Period.parse(entry.period), catalogue)
    return None


def goes_unsigned(entry: Entry, catalogue: Catalogue) -> bool:
    """Whether its form needs no electronic signature. A catalogue row always asks for one."""
    is_declared = (entry.form, entry.edition, entry.variant) in catalogue.unsigned
    return is_declared and not any(row.code == entry.code for row in catalogue.rows)


def channel_of(row: CatalogueRow) -> Channel:
    for words, channel in _CHANNELS.items():
        if row.delivery.lower().startswith(words):
            return channel
    raise DocumentFault(f"row {row.code} names an unknown way of delivery: {row.delivery}")


def retained_until(row: CatalogueRow, day: date) -> date | None:
    """None where a document is kept for ever, or for a term that runs from a later event."""
    term = re.fullmatch(r"(\d+) (год|года|лет)", row.retention)
    if not term:
        return None
    is_leap_day = (day.month, day.day) == (2, 29)
    start = date(day.year, 3, 1) if is_leap_day else day
    return start.replace(year=day.year + int(term[1]))
