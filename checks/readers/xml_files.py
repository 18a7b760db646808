"""Reading an XML registry."""

from collections.abc import Sequence
from functools import cache, partial

from ...forms import xml_shape
from ...forms.layout import Layout
from ...forms.xml_schema import draft_schema
from ...schemas.retelling import retold
from ...schemas.schema import Schema
from ...schemas.validation import FOLDER, first_violation
from ..findings import Findings, Rule, Spot
from ..matching.wording import match
from ..phrases import prescribed
from ..reading import Cells, Found, Listing, Reading
from .elements import Element, attribute_spot
from .xml_rows import SAMPLED_ROWS, Rows, read_rows

# The attribute of the root that holds each field of the heading.
_HEADING_ATTRIBUTES = {
    "period_start": xml_shape.START,
    "period_end": xml_shape.FINISH,
    "recipient": xml_shape.RECIPIENT,
    "sender": xml_shape.SENDER,
}


def xml_texts(root: Element) -> list[str]:
    """The texts that identify a registry's form: its title, then its rows' attribute names."""
    rows = [row for row in root[:SAMPLED_ROWS] if isinstance(row.tag, str)]  # Not comments.
    return [_title(root), *dict.fromkeys(name for row in rows for name in row.attrib)]


def read_registry(
    root: Element, layout: Layout, findings: Findings, valid_rows: Rows | None = None
) -> Reading:
    """The heading and rows of a registry. Reports a wrong title and breaches of the XSD.

    `valid_rows` are those that were taken out of the root, in a file that `is_valid`.
    """
    reading = Reading(typed=False, fields=_read_title(root, layout, findings))
    for name, attribute in _HEADING_ATTRIBUTES.items():
        if value := root.get(attribute):
            reading.fields[name] = Found(value=value, spot=attribute_spot(root, attribute))

    table, rows = xml_shape.xml_table(layout), valid_rows
    if rows is None:
        report_breaches(root, _schema_of(layout), f"{layout.edition_key}.xsd", findings)
        names = [column.xml for column in table.xml_columns]
        rows = read_rows(list(root.iterchildren(xml_shape.ROW)), names)
    listing = Listing(table=table, spot=attribute_spot(root), count=len(rows.lines))
    for column in table.xml_columns:
        listing.columns[column.field] = Cells(
            kind=column.kind,
            values=rows.texts.get(column.xml) or [""] * listing.count,
            spot=partial(_row_spot, rows.lines, column.xml),
        )
    reading.listings.append(listing)
    return reading


def report_breaches(root: Element, schema: Schema, schema_name: str, findings: Findings) -> None:
    for line, message, advice in schema.breaches(root):
        if not findings.count_if_full(Rule.SCHEMA):
            findings.add(Rule.SCHEMA, Spot(line=line), schema_name, retold(message), advice)


def is_valid(data: bytes, layout: Layout) -> bool:
    """Whether a well-formed registry meets its XSD. No tree is built."""
    schema = _schema_of(layout).fast
    return schema is not None and first_violation(data, schema) is None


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
        findings.add(Rule.TITLE, spot, prescribed(layout.title), title)
        return {}
    if not matched.exact:
        findings.add(Rule.SPELLING, spot, prescribed(layout.title), title)
    return {name: Found(value=value, spot=spot) for name, value in matched.values.items()}


def _row_spot(lines: Sequence[int], attribute: str, index: int) -> Spot:
    return Spot(cell=attribute, line=lines[index])
