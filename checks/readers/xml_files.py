"""Reading an XML registry."""

from collections.abc import Sequence
from functools import cache, partial

from ...forms import xml_shape
from ...forms.layout import Layout
from ...forms.xml_schema import draft_schema
from ...schemas.schema import Schema
from ...schemas.validation import FOLDER
from ..findings import Findings, Rule, Spot
from ..matching.wording import match
from ..reading import Cells, Found, Listing, Reading
from .elements import Element, attribute_spot

_SAMPLED_ROWS = 20
# The attribute of the root that holds each field of the heading.
_HEADING_ATTRIBUTES = {
    "period_start": xml_shape.START,
    "period_end": xml_shape.FINISH,
    "recipient": xml_shape.RECIPIENT,
    "sender": xml_shape.SENDER,
}


def xml_texts(root: Element) -> list[str]:
    """The texts that identify a registry's form: its title, then its rows' attribute names."""
    rows = [row for row in root[:_SAMPLED_ROWS] if isinstance(row.tag, str)]  # Not comments.
    return [_title(root), *dict.fromkeys(name for row in rows for name in row.attrib)]


def read_registry(root: Element, layout: Layout, findings: Findings) -> Reading:
    """The heading and rows of a registry. Reports a wrong title and breaches of the XSD."""
    reading = Reading(typed=False, fields=_read_title(root, layout, findings))
    for name, attribute in _HEADING_ATTRIBUTES.items():
        if value := root.get(attribute):
            reading.fields[name] = Found(value=value, spot=attribute_spot(root, attribute))

    for line, message, advice in _schema_of(layout).breaches(root):
        findings.add(Rule.SCHEMA, Spot(line=line), f"{layout.edition_key}.xsd", message, advice)
    table = xml_shape.xml_table(layout)
    rows = list(root.iterchildren(xml_shape.ROW))
    listing = Listing(table=table, spot=attribute_spot(root), count=len(rows))
    for column in table.xml_columns:
        listing.columns[column.field] = Cells(
            kind=column.kind,
            values=[row.get(column.xml, "") for row in rows],
            spot=partial(_row_spot, rows, column.xml),
        )
    reading.listings.append(listing)
    return reading


@cache
def _schema_of(layout: Layout) -> Schema:
    """The schema that we ship for the edition, or else one made from its declaration."""
    file = FOLDER / f"{layout.edition_key}.xsd"
    return Schema.of_text(file.read_bytes() if file.is_file() else draft_schema(layout))


def _title(root: Element) -> str:
    return root.get(xml_shape.TITLE) or root.findtext(xml_shape.TITLE) or ""


def _read_title(root: Element, layout: Layout, findings: Findings) -> dict[str, Found]:
    """The values in the title's blanks. Reports a title that is not the form's."""
    title, spot = _title(root), attribute_spot(root, xml_shape.TITLE)
    matched = match(layout.title, title)
    if matched is None:
        findings.add(Rule.TITLE, spot, layout.title, title)
        return {}
    if not matched.exact:
        findings.add(Rule.SPELLING, spot, layout.title, title)
    return {name: Found(value=value, spot=spot) for name, value in matched.values.items()}


def _row_spot(rows: Sequence[Element], attribute: str, index: int) -> Spot:
    return attribute_spot(rows[index], attribute)
