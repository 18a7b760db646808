"""Reading an XML registry."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from ...forms import xml_shape
from ...forms.layout import Layout
from ...schemas.validation import packaged_schema, violations
from ..findings import Findings, Rule, Spot
from ..matching.wording import match
from ..reading import Cells, Found, Listing, Reading


def xml_texts(root: Any) -> list[str]:
    """What tells an XML document's form."""
    title = root.get(xml_shape.TITLE) or root.findtext(xml_shape.TITLE) or ""
    rows = [row for row in root[:20] if isinstance(row.tag, str)]
    return [title, *dict.fromkeys(name for row in rows for name in row.attrib)]


def read_registry(root: Any, layout: Layout, findings: Findings) -> Reading:
    def at_root(attribute: str) -> Spot:
        return Spot(cell=attribute, line=root.sourceline)

    reading = Reading(typed=False)
    title = xml_texts(root)[0]
    if found := match(layout.title, title):
        reading.fields |= {n: Found(v, at_root(xml_shape.TITLE)) for n, v in found.values.items()}
    if not (found and found.exact):
        findings.add(
            Rule.SPELLING if found else Rule.TITLE, at_root(xml_shape.TITLE), layout.title, title
        )
    heading = {"period_start": xml_shape.START, "period_end": xml_shape.FINISH}
    for name, attribute in (
        heading | {"recipient": xml_shape.RECIPIENT, "sender": xml_shape.SENDER}
    ).items():
        if value := root.get(attribute):
            reading.fields[name] = Found(value, at_root(attribute))

    if schema := packaged_schema(layout.edition_key):
        for line, message in violations(root, schema):
            findings.add(Rule.SCHEMA, Spot(line=line), f"{layout.edition_key}.xsd", message)
    table = xml_shape.xml_table(layout)
    rows = list(root.iterchildren(xml_shape.ROW))
    listing = Listing(table, at_root(""), len(rows))
    for column in table.xml_columns:
        values = [row.get(column.xml, "") for row in rows]
        listing.columns[column.field] = Cells(column.kind, values, partial(_spot, rows, column.xml))
    reading.listings.append(listing)
    return reading


def _spot(rows: Sequence[Any], attribute: str, index: int) -> Spot:
    return Spot(cell=attribute, line=rows[index].sourceline)
