"""XML registries, each validated against its XSD before it leaves."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

from ..forms import xml_shape
from ..forms.display import fixed_points
from ..forms.document import Columns, Document, DocumentError
from ..forms.layout import PLACES, Column
from ..schemas.validation import first_violation
from .xsd import schema_of

_ROWS_AT_ONCE = 4096
_ESCAPES = str.maketrans(
    {
        "&": "&amp;",
        "<": "&lt;",
        ">": "&gt;",
        '"': "&quot;",
        "\n": "&#10;",
        "\r": "&#13;",
        "\t": "&#9;",
    }
)


def generate(document: Document) -> bytes:
    """Written as text, since a tree of a large registry would take gigabytes."""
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
    root = "".join(_attribute(name, value) for name, value in heading.items())
    content = b"".join(
        [
            f"<?xml version='1.0' encoding='UTF-8'?>\n<{xml_shape.ROOT}{root}>\n".encode(),
            *_rows(table.xml_columns, document.tables[table.name], document.row_count(table.name)),
            f"</{xml_shape.ROOT}>\n".encode(),
        ]
    )
    if violation := first_violation(content, schema_of(layout)):
        raise DocumentError(f"it breaks its XSD: {violation}")
    return content


def _rows(columns: Sequence[Column], data: Columns, count: int) -> Iterator[bytes]:
    for start in range(0, count, _ROWS_AT_ONCE):
        parts = [_attributes(c, data[c.field][start : start + _ROWS_AT_ONCE]) for c in columns]
        rows = zip(repeat(f"  <{xml_shape.ROW}"), *parts, repeat("/>\n"), strict=False)
        yield "".join(map("".join, rows)).encode()


def _attributes(column: Column, values: Sequence[Any]) -> list[str]:
    """An empty cell has no attribute."""
    if column.kind in PLACES:
        texts = fixed_points(values, PLACES[column.kind])
        opening = f' {column.xml}="'
        return [text and f'{opening}{text}"' for text in texts]
    known = {value: _attribute(column.xml, str(value)) if value else "" for value in set(values)}
    return list(map(known.__getitem__, values))


def _attribute(name: str, text: str) -> str:
    return f' {name}="{text.translate(_ESCAPES)}"'
