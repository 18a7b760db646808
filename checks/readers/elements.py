"""The type of an XML element, and an element's place in its file."""

from typing import TypeAlias

from lxml import etree

from ..findings import Spot

Element: TypeAlias = etree._Element  # pyright: ignore[reportPrivateUsage]


def attribute_spot(element: Element, attribute: str = "") -> Spot:
    """The line of an element, with the attribute's name in place of a cell's."""
    return Spot(cell=attribute, line=element.sourceline or 0)
