"""Turning an order into a document."""

from ..calc.market import Market
from ..calc.period import Period
from .display import Value, display
from .document import Document, Envelope
from .document_fields import document_fields
from .form import Edition, Variant
from .key_reading import errors_in_form
from .layout import SIGNATURE, Layout, blanks
from .orders import Order
from .rows import Rows

BLANK = "_" * 24
BLANK_ROWS = 5


def blank(edition: Edition, variant: Variant, period: Period) -> Document:
    """The form with nothing filled in."""
    layout, empty_column = variant.layout, [None] * BLANK_ROWS
    envelope = Envelope(
        code=None,
        format="",
        sender="",
        recipient="",
        zone="",
        period=period,
        stage=edition.stage,
        due=None,
        name=layout.key,
    )
    fields = dict.fromkeys([*layout.fields, *blanks(SIGNATURE.template)], BLANK)
    tables = {table.name: dict.fromkeys(table.fields, empty_column) for table in layout.tables}
    return Document(layout=layout, envelope=envelope, fields=fields, tables=tables)


def fill(order: Order, market: Market | None = None) -> Document:
    """The order's document. `market` is ignored, since the order's rows know their own."""
    layout, rows = order.layout, order.rows
    fields = document_fields(order.envelope, rows.lookup)
    with errors_in_form(layout.form):
        for name in layout.fields:
            if name not in fields:
                fields[name] = _text_field(name, layout, rows)
        tables = {
            table.name: rows.matching(table.where).columns(table.fields) for table in layout.tables
        }
    return Document(layout=layout, envelope=order.envelope, fields=fields, tables=tables)


def _text_field(name: str, layout: Layout, rows: Rows) -> Value:
    """What a text shows for a field: the first row's value, or all of them if it is joined."""
    if name not in layout.joined:
        return rows.first(name)
    texts = (display(value, layout.kinds[name]) for value in rows.column(name))
    return ", ".join(dict.fromkeys(text for text in texts if text))
