"""The XSD that a form's XML is held to as it is written."""

from functools import cache

from lxml import etree

from ...forms.layout import Layout
from ...forms.xml_schema import draft_schema
from ...schemas.validation import compile_schema, packaged_schema

__all__ = ["draft_schema", "schema_of"]


@cache
def schema_of(layout: Layout) -> etree.XMLSchema:
    """The schema that we ship for the edition, or else one made from its declaration."""
    return packaged_schema(layout.edition_key) or compile_schema(draft_schema(layout))
