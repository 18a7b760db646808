"""A document's row in the ЭДО catalogue, and what it prescribes: the channel and the term."""

import re
from datetime import date
from enum import StrEnum

from ..calc.period import Period
from ..forms.catalogue import Catalogue, CatalogueRow
from ..forms.manifest import Entry
from .errors import DocumentFault


class Channel(StrEnum):
    """How a document is delivered. All but SMTP write files into a folder."""

    SMTP = "smtp"
    OUTBOX = "outbox"
    PORTAL = "portal"
    HANDOVER = "handover"

    @property
    def is_mail(self) -> bool:
        return self in (Channel.SMTP, Channel.OUTBOX)


_CHANNELS = {
    "электронная почта": Channel.SMTP,
    "сайт": Channel.PORTAL,
    "web-интерфейс": Channel.PORTAL,
    "материальный носитель": Channel.HANDOVER,
}


def row_for(code: str, period: Period, catalogue: Catalogue) -> CatalogueRow:
    """The row with this code that is in force on the period's first day, or else on its last."""
    for day in (period.first_day, period.last_day):
        if row := catalogue.in_force(day).get(code):
            return row
    raise DocumentFault(f"the catalogue has no row {code} in force for {period}")


def row_of(entry: Entry, catalogue: Catalogue) -> CatalogueRow | None:
    """A document's catalogue row, or None if its form has no row on any date."""
    if entry.code and any(row.code == entry.code for row in catalogue.rows):
        return row_for(entry.code, Period.parse(entry.period), catalogue)
    return None


def goes_unsigned(entry: Entry, catalogue: Catalogue) -> bool:
    """Whether a document needs no electronic signature: its form says so, and it has no row."""
    is_declared = (entry.form, entry.edition, entry.variant) in catalogue.unsigned
    return is_declared and not any(row.code == entry.code for row in catalogue.rows)


def channel_of(row: CatalogueRow) -> Channel:
    """The channel that the row's way of delivery names."""
    for words, channel in _CHANNELS.items():
        if row.delivery.lower().startswith(words):
            return channel
    raise DocumentFault(f"row {row.code} names an unknown way of delivery: {row.delivery}")


def retained_until(row: CatalogueRow, day: date) -> date | None:
    """The date until which a document sent on `day` must be kept.

    None if it is kept for ever, or for a term that runs from a later event.
    """
    term = re.fullmatch(r"(\d+) (год|года|лет)", row.retention)
    if not term:
        return None
    years = int(term[1])
    if (day.month, day.day) == (2, 29):  # The last year may have no such day.
        return date(day.year + years, 3, 1)
    return day.replace(year=day.year + years)
