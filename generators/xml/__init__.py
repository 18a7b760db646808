"""XML registries, each validated against its XSD before it leaves."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import lru_cache
from itertools import chain, repeat
from typing import Any

from ...forms import xml_shape
from ...forms.display import fixed_points
from ...forms.document import Columns, Document, DocumentError
from ...forms.layout import PLACES, Column, Kind
from ...schemas.validation import first_violation
from .xsd import schema_of

_ROWS_AT_ONCE = 512
_SPECIAL = re.compile('[&<>"\n\r\t]')
_NAMED = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_ESCAPES = _NAMED | {space: f"&#{ord(space)};" for space in "\n\r\t"}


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
    root = "".join(f' {name}="{_escaped(value)}"' for name, value in heading.items())
    stream = io.BytesIO()
    stream.write(f"<?xml version='1.0' encoding='UTF-8'?>\n<{xml_shape.ROOT}{root}>\n".encode())
    count = document.row_count(table.name)
    stream.writelines(_rows(table.xml_columns, document.tables[table.name], count))
    stream.write(f"</{xml_shape.ROOT}>\n".encode())
    content = stream.getvalue()
    if violation := first_violation(content, schema_of(layout)):
        raise DocumentError(f"it breaks its XSD: {violation}")
    return content


def _rows(columns: Sequence[Column], data: Columns, count: int) -> Iterator[bytes]:
    for start in range(0, count, _ROWS_AT_ONCE):
        parts = [
            part
            for column in columns
            for part in _attributes(column, data[column.field][start : start + _ROWS_AT_ONCE])
        ]
        rows = zip(repeat(f"  <{xml_shape.ROW}"), *parts, repeat("/>\n"), strict=False)
        yield "".join(chain.from_iterable(rows)).encode()


def _attributes(column: Column, values: Sequence[Any]) -> list[Iterable[str]]:
    """The pieces of each row's attribute. An empty cell has none."""
    opening = f' {column.xml}="'
    if column.kind in PLACES:
        texts = fixed_points(values, PLACES[column.kind])
    elif column.kind is Kind.CODE and all(values) and not _SPECIAL.search("".join(values)):
        texts = values
    else:
        known = {value: _attribute(opening, value) for value in set(values)}
        return [map(known.__getitem__, values)]
    if all(texts):
        return [repeat(opening), texts, repeat('"')]
    return [[text and f'{opening}{text}"' for text in texts]]


@lru_cache(maxsize=2**12)
def _attribute(opening: str, value: str | date | None) -> str:
    return f'{opening}{_escaped(str(value))}"' if value else ""


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: _ESCAPES[found[0]], text)
