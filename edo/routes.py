"""A document's row in the ЭДО catalogue, and what it prescribes: the channel and the term."""

import re
from datetime import date
from enum import StrEnum

from ..calc.period import Period
from ..forms.catalogue import Catalogue, CatalogueRow, Unlisted
from ..forms.manifest import Entry
from ..language import tr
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
    raise DocumentFault(
        tr("the catalogue has no row {code} in force for {period}", code=code, period=period)
    )


def row_of(entry: Entry, catalogue: Catalogue) -> CatalogueRow | None:
    """A document's catalogue row: the printed one with its code, or else its form's derived one.

    None if it is not sent (see `why_not_sent`), or if its code or its form is unknown.
    """
    unlisted = _unlisted(entry, catalogue)
    derived = unlisted.row if unlisted else None
    if entry.code and any(row.code == entry.code for row in catalogue.rows):
        try:
            return row_for(entry.code, Period.parse(entry.period), catalogue)
        except DocumentFault:
            if unlisted is None:
                raise
    return derived


def why_not_sent(entry: Entry, catalogue: Catalogue) -> str | None:
    """Why a document is rightly not dispatched, such as that it goes on paper.

    None if it has a row, and also if it lacks one because its code or its form is unknown.
    """
    unlisted = _unlisted(entry, catalogue)
    return unlisted.not_sent if unlisted and row_of(entry, catalogue) is None else None


def _unlisted(entry: Entry, catalogue: Catalogue) -> Unlisted | None:
    """The record of a document whose form has no printed row, if its code is what runs write."""
    unlisted = catalogue.unlisted_as(entry.form, entry.edition, entry.variant)
    return unlisted if unlisted and unlisted.code == entry.code else None


def goes_unsigned(entry: Entry, catalogue: Catalogue) -> bool:
    """Whether a document needs no electronic signature: its form says so, and it has no row."""
    is_declared = (entry.form, entry.edition, entry.variant) in catalogue.unsigned
    return is_declared and not any(row.code == entry.code for row in catalogue.rows)


def channel_of(row: CatalogueRow) -> Channel:
    """The channel that the row's way of delivery names."""
    for words, channel in _CHANNELS.items():
        if row.delivery.lower().startswith(words):
            return channel
    raise DocumentFault(
        tr(
            "row {code} names an unknown way of delivery: {delivery}",
            code=row.code,
            delivery=row.delivery,
        )
    )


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
