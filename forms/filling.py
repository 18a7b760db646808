"""Turning an order into a document."""

from datetime import date

from ..calc.market import Market
from .display import ZONE_NAMES, Value, date_in_words
from .document import Columns, Document, Envelope
from .lookup import Lookup
from .orders import Order


def fill(order: Order, market: Market, lookup: Lookup) -> Document:
    layout, envelope, rows = order
    common = _common_fields(envelope, market.settings.issued_on, lookup)
    fields = {
        name: common[name] if name in common else lookup.column(rows[:1], name)[0]
        for name in layout.fields
    }
    tables: dict[str, Columns] = {}
    for table in layout.tables:
        own = lookup.matching(rows, table.where)
        tables[table.name] = {field: lookup.column(own, field) for field in table.fields}
    return Document(layout, envelope, common | fields, tables)


def _common_fields(envelope: Envelope, issued_on: date | None, lookup: Lookup) -> dict[str, Value]:
    day = issued_on or envelope.due or envelope.period.last_day
    return {
        **lookup.of_period,
        "issued_on": day,
        "issued_on_in_words": date_in_words(day),
        "zone_name": ZONE_NAMES.get(envelope.zone, ""),
        "recipient": envelope.recipient,
        "recipient_name": lookup.detail(envelope.recipient, "name"),
        "recipient_full_name": lookup.detail(envelope.recipient, "full_name"),
        "recipient_addressee": lookup.detail(envelope.recipient, "addressee"),
        "sender_name": lookup.detail(envelope.sender, "name"),
    }
