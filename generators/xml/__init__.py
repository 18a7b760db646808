"""XML registries, each validated against its XSD before it is returned."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import chain, repeat
from typing import cast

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

    Hot path: the text is prepared column by column, as series of pieces with one piece for each
    row, and the series are then interleaved. So no Python loop runs for each cell.
    """
    for start in range(0, count, _ROWS_AT_ONCE):
        series: list[Iterable[str]] = [repeat(f"  <{xml_shape.ROW}")]
        for column in columns:
            series += _attribute_series(column, data[column.field][start : start + _ROWS_AT_ONCE])
        series.append(repeat("/>\n"))
        yield "".join(chain.from_iterable(zip(*series, strict=False))).encode()


def _attribute_series(column: Column, values: Sequence[Value]) -> list[Iterable[str]]:
    """The series of pieces that spell a column's attribute in each row. An empty cell has none."""
    opening = f' {column.xml}="'
    if column.kind in PLACES:
        texts = fixed_points(cast("Sequence[Decimal | int | None]", values), PLACES[column.kind])
        if all(texts):
            return [repeat(opening), texts, repeat('"')]
        return [[f'{opening}{text}"' if text else "" for text in texts]]
    if column.kind is Kind.CODE and all(values):
        codes = cast("Sequence[str]", values)
        if not _SPECIAL.search("".join(codes)):
            return [repeat(opening), codes, repeat('"')]
    attributes = {value: _attribute(opening, value) for value in set(values)}
    return [map(attributes.__getitem__, values)]


@lru_cache(maxsize=2**12)
def _attribute(opening: str, value: Value) -> str:
    return f'{opening}{_escaped(str(value))}"' if value else ""


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: _ESCAPES[found[0]], text)
