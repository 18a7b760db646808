"""XML registries, each validated against its XSD before it is returned."""

import io
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, cast

from ...forms import xml_shape
from ...forms.display import Value, fixed_points
from ...forms.document import Columns, Document, DocumentError
from ...forms.layout import PLACES, Column, Kind
from ...language import tr
from ...schemas.validation import first_violation
from .xsd import schema_of

_ROWS_AT_ONCE = 512
_SPECIAL = re.compile('[&<>"\n\r\t]')
_ESCAPES = {
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
    '"': "&quot;",
    # A parser would read these as spaces in an attribute.
    "\n": "&#10;",
    "\r": "&#13;",
    "\t": "&#9;",
}


class _Attribute(NamedTuple):
    """A text for each row, and what stands before and after it in all of them."""

    before: str
    texts: Sequence[str]
    after: str


def generate(document: Document) -> bytes:
    """The registry's XML. It is written as text, since a large one's tree would take gigabytes."""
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
    attributes = "".join(f' {name}="{_escaped(value)}"' for name, value in heading.items())
    stream = io.BytesIO()
    stream.write(b"<?xml version='1.0' encoding='UTF-8'?>\n")
    stream.write(f"<{xml_shape.ROOT}{attributes}>\n".encode())
    count = document.row_count(table.name)
    stream.writelines(_rows(table.xml_columns, document.tables[table.name], count))
    stream.write(f"</{xml_shape.ROOT}>\n".encode())
    content = stream.getvalue()
    if violation := first_violation(content, schema_of(layout)):
        raise DocumentError(tr("it breaks its XSD: {violation}", violation=violation))
    return content


def _rows(columns: Sequence[Column], data: Columns, count: int) -> Iterator[bytes]:
    """The rows' elements, a few hundred at a time.

    Hot path: the pieces of one row are repeated, and each column then takes its place with one
    slice assignment. They hold a character for each byte of UTF-8, so joining them only copies.
    """
    for start in range(0, count, _ROWS_AT_ONCE):
        end = min(start + _ROWS_AT_ONCE, count)
        attributes = [_spelt(column, data[column.field][start:end]) for column in columns]
        row = [f"  <{xml_shape.ROW}"]
        for before, _, after in attributes:
            row[-1] += before
            row += ["", after]
        row[-1] += "/>\n"
        pieces = row * (end - start)
        for index, attribute in enumerate(attributes):
            pieces[2 * index + 1 :: len(row)] = attribute.texts
        yield "".join(pieces).encode("latin-1")


def _spelt(column: Column, values: Sequence[Value]) -> _Attribute:
    """A column's attribute in each row. An empty cell has none."""
    opening = f' {column.xml}="'
    if column.kind in PLACES:
        texts = fixed_points(cast("Sequence[Decimal | int | None]", values), PLACES[column.kind])
        if all(texts):
            return _Attribute(_as_bytes(opening), texts, '"')
        opening = _as_bytes(opening)
        return _Attribute("", [f'{opening}{text}"' if text else "" for text in texts], "")
    if column.kind is Kind.CODE and all(values):
        codes = cast("Sequence[str]", values)
        joined = "".join(codes)
        if joined.isascii() and not any(special in joined for special in _ESCAPES):
            return _Attribute(_as_bytes(opening), codes, '"')
    whole = {value: _whole_attribute(opening, value) for value in set(values)}
    return _Attribute("", list(map(whole.__getitem__, values)), "")


@lru_cache(maxsize=2**12)
def _whole_attribute(opening: str, value: Value) -> str:
    return _as_bytes(f'{opening}{_escaped(str(value))}"') if value else ""


def _as_bytes(text: str) -> str:
    """A character for each byte of the text in UTF-8."""
    return text.encode().decode("latin-1")


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: _ESCAPES[found[0]], text)
