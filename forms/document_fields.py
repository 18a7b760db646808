"""The fields that every document has, whatever its rows."""

from datetime import date
from typing import NamedTuple

from ..calc.period import MONTHS
from .display import ZONE_NAMES, Value, date_in_words, date_quoted
from .document import Envelope
from .lookup import Lookup, PeriodFields, period_fields


class _EnvelopeFields(NamedTuple):
    issued_on: date
    issued_on_in_words: str
    issued_on_quoted: str
    zone_name: str
    recipient: str
    recipient_name: str
    recipient_full_name: str
    recipient_addressee: str
    sender_name: str
    month_and_year: str


DOCUMENT_FIELD_TYPES: dict[str, object] = (
    PeriodFields.__annotations__ | _EnvelopeFields.__annotations__
)


def day_of_issue(envelope: Envelope, lookup: Lookup) -> date:
    return envelope.dated or lookup.issued_on or envelope.due or envelope.period.last_day


def document_fields(envelope: Envelope, lookup: Lookup) -> dict[str, Value]:
    day = day_of_issue(envelope, lookup)
    own = _EnvelopeFields(
        issued_on=day,
        issued_on_in_words=date_in_words(day),
        issued_on_quoted=date_quoted(day),
        zone_name=ZONE_NAMES.get(envelope.zone, ""),
        recipient=envelope.recipient,
        recipient_name=lookup.detail(envelope.recipient, "name"),
        recipient_full_name=lookup.detail(envelope.recipient, "full_name"),
        recipient_addressee=lookup.detail(envelope.recipient, "addressee"),
        sender_name=lookup.detail(envelope.sender, "name"),
        month_and_year=f"{MONTHS[envelope.period.month - 1]} {envelope.period.year}",
    )
    return {**period_fields(envelope.period), **own._asdict()}
