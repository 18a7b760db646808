"""XML registries, each validated against its XSD before it leaves."""

from collections.abc import Sequence
from typing import Any

from lxml import etree

from ..forms import xml_shape
from ..forms.document import Document, DocumentError
from ..forms.layout import PLACES, Kind
from ..schemas.validation import violations
from .xsd import schema_of


def generate(document: Document) -> bytes:
    layout, envelope = document.layout, document.envelope
    table = xml_shape.xml_table(layout)
    heading = {
        xml_shape.FORM: layout.form,
        xml_shape.TITLE: document.text(layout.title),
        xml_shape.START: envelope.period.first_day.isoformat(),
        xml_shape.FINISH: envelope.period.last_day.isoformat(),
        xml_shape.SENDER: envelope.sender,
        xml_shape.RECIPIENT: envelope.recipient,
    }
    root = etree.Element(xml_shape.ROOT, heading)
    data = document.tables[table.name]
    names = [column.xml for column in table.xml_columns]
    columns = [_texts(data[column.field], column.kind) for column in table.xml_columns]
    for row in zip(*columns, strict=True):
        attributes = {name: text for name, text in zip(names, row, strict=True) if text}
        etree.SubElement(root, xml_shape.ROW, attributes)

    if found := violations(root, schema_of(layout)):
        raise DocumentError(f"it breaks its XSD: {found[0].message}")
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _texts(values: Sequence[Any], kind: Kind) -> list[str]:
    pattern = f".{PLACES[kind]}f" if kind in PLACES and kind is not Kind.INTEGER else ""
    return ["" if value is None else format(value, pattern) for value in values]
