"""Parsing users' XML, with no entities, no DTD and no network."""

from typing import TYPE_CHECKING

from ...language import tr
from .limits import MAX_XML_DEPTH, UnreadableError, check_rows

if TYPE_CHECKING:
    from lxml.etree import _Element as Element  # pyright: ignore[reportPrivateUsage]


def parse_xml(data: bytes) -> "Element":
    """The root element. Raises UnreadableError for malformed XML, a DOCTYPE or too many rows."""
    from lxml import etree  # Slow to import, and most inputs have no XML.

    parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True)
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg.lower():
            raise UnreadableError(
                tr("is nested deeper than the limit of {limit} levels", limit=MAX_XML_DEPTH)
            ) from None
        raise UnreadableError(
            tr("is cut off, or not well-formed XML: {cause}", cause=error.msg)
        ) from None
    if root.getroottree().docinfo.doctype:
        raise UnreadableError(tr("has a DOCTYPE; entities and DTDs are never read"))
    check_rows(len(root))
    return root


def is_true(value: str | None) -> bool:
    """The value of an XML boolean. An absent one is false."""
    return value is not None and value.strip().lower() in {"1", "true"}
