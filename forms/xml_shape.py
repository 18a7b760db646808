"""How a form is written in XML: a root, and one element per row with its values as attributes.

Only приложение 38.18 prints its tags. The other registries follow its naming and are derived.
"""

import re
import tomllib
from functools import cache
from pathlib import Path

from ..language import tr
from .document import DocumentError
from .layout import Layout, Table

ROOT = "package"
ROW = "row"
TITLE = "package-comment"
FORM = "form"
START, FINISH = "start-date", "finish-date"
SENDER, RECIPIENT = "sender", "recipient"

_ATTRIBUTE_NAME = re.compile(r"(?!xmlns$)[A-Za-zА-Яа-яЁё_][A-Za-zА-Яа-яЁё0-9_.-]*")

# A file for each format of another authority, with the fields that its generator reads.
_FORMATS = Path(__file__).with_name("xml_formats")


def xml_table(layout: Layout) -> Table:
    """The table whose rows become the XML's elements."""
    if obstacle := xml_obstacle(layout):
        raise DocumentError(
            tr("form {form} has no XML: {obstacle}", form=layout.form, obstacle=obstacle)
        )
    return layout.tables[0]


def xml_obstacle(layout: Layout) -> str | None:
    """Why a layout cannot be written as XML, or None if it can."""
    if layout.xml_format:
        return _format_obstacle(layout)
    if len(layout.tables) != 1 or not all(column.field for column in layout.tables[0].columns):
        return tr("its `body` is not one plain table, with a `field` in each column")
    table = layout.tables[0]
    names: set[str] = set()
    for column in table.xml_columns:
        if column.field not in table.fields:
            return tr("its `record` leaves out the column {field}", field=column.field)
        if column.xml in names or not _ATTRIBUTE_NAME.fullmatch(column.xml):
            return tr("the `xml` name {xml!r} is used twice, or is not valid", xml=column.xml)
        names.add(column.xml)
    return None


@cache
def _format_fields() -> dict[str, list[str]]:
    files = sorted(_FORMATS.glob("*.toml"))
    return {file.stem: tomllib.loads(file.read_text("utf-8"))["fields"] for file in files}


def _format_obstacle(layout: Layout) -> str | None:
    formats = _format_fields()
    if layout.xml_format not in formats:
        return tr(
            "there is no `xml_format` {xml_format}; use {formats}",
            xml_format=layout.xml_format,
            formats=", ".join(formats),
        )
    if missing := [name for name in formats[layout.xml_format] if not layout.shows(name)]:
        return tr(
            "`xml_format` {xml_format} needs the fields {fields}",
            xml_format=layout.xml_format,
            fields=", ".join(missing),
        )
    if not layout.tables:
        return tr("`xml_format` {xml_format} needs a table", xml_format=layout.xml_format)
    if layout.tables[0].where:
        return tr(
            "`xml_format` {xml_format} needs every row, so its table has no `where`",
            xml_format=layout.xml_format,
        )
    return None
