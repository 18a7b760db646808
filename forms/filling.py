"""Turning an order into a document."""

from ..calc.market import Market
from ..calc.period import Period
from .display import ZONE_NAMES, Value, date_in_words, date_quoted, display
from .document import Document, Envelope
from .form import Edition, Variant
from .lookup import Lookup, period_fields
from .orders import Order, blaming

BLANK = "_" * 24
BLANK_ROWS = 5


def blank(edition: Edition, variant: Variant, period: Period) -> Document:
    """The form with nothing filled in."""
    layout, rows = variant.layout, [None] * BLANK_ROWS
    envelope = Envelope(None, "", "", "", "", period, edition.stage, None, layout.key)
    fields = dict.fromkeys([*layout.fields, "sender_name"], BLANK)
    tables = {table.name: dict.fromkeys(table.fields, rows) for table in layout.tables}
    return Document(layout, envelope, fields, tables)


def fill(order: Order, market: Market | None = None) -> Document:
    """`market` is not needed, since the order's rows know their own."""
    layout, envelope, rows = order
    common = _common_fields(envelope, rows.lookup)
    with blaming(layout):
        fields = {name: rows.first(name) for name in layout.fields if name not in common}
        for name in fields.keys() & layout.joined:
            values = (display(value, layout.kinds[name]) for value in rows.column(name))
            fields[name] = ", ".join(dict.fromkeys(filter(None, values)))
        tables = {t.name: rows.matching(t.where).columns(t.fields) for t in layout.tables}
    return Document(layout, envelope, common | fields, tables)


def _common_fields(envelope: Envelope, lookup: Lookup) -> dict[str, Value]:
    day = envelope.dated or lookup.issued_on or envelope.due or envelope.period.last_day
    return {
        **period_fields(envelope.period),
        "issued_on": day,
        "issued_on_in_words": date_in_words(day),
        "issued_on_quoted": date_quoted(day),
        "zone_name": ZONE_NAMES.get(envelope.zone, ""),
        "recipient": envelope.recipient,
        "recipient_name": lookup.detail(envelope.recipient, "name"),
        "recipient_full_name": lookup.detail(envelope.recipient, "full_name"),
        "recipient_addressee": lookup.detail(envelope.recipient, "addressee"),
        "sender_name": lookup.detail(envelope.sender, "name"),
    }
