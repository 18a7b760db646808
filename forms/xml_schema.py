"""A form's XSD, made from its declaration. `make generated` writes them into `schemas/`."""

from typing import TypeAlias

from lxml import etree
from lxml.builder import ElementMaker

from . import xml_shape
from .layout import PLACES, Kind, Layout

Element: TypeAlias = etree._Element  # pyright: ignore[reportPrivateUsage]

_NAMESPACE = "http://www.w3.org/2001/XMLSchema"
_XS = ElementMaker(namespace=_NAMESPACE, nsmap={"xs": _NAMESPACE})


def draft_schema(layout: Layout) -> bytes:
    """The text of the XSD for a layout's XML registry."""
    columns = xml_shape.xml_table(layout).xml_columns
    row_attributes = [
        _attribute(
            column.xml,
            column.kind,
            required=column.field not in layout.optional,
            caption=column.caption,
        )
        for column in columns
    ]
    row = _XS.complexType(*row_attributes)
    root = _XS.complexType(
        _XS.sequence(_XS.element(row, name=xml_shape.ROW, minOccurs="0", maxOccurs="unbounded")),
        _XS.attribute(name=xml_shape.FORM, type="xs:string", fixed=layout.form),
        _attribute(xml_shape.TITLE, Kind.TEXT),
        _attribute(xml_shape.START, Kind.DATE),
        _attribute(xml_shape.FINISH, Kind.DATE),
        _attribute(xml_shape.SENDER, Kind.CODE, required=False),
        _attribute(xml_shape.RECIPIENT, Kind.CODE, required=False),
    )
    # Not a message: a schema is the same in any language.
    edition = f"edition of {layout.edition}" if layout.edition else "oldest edition"
    kinds = sorted({Kind.TEXT, Kind.CODE, Kind.DATE, *(column.kind for column in columns)})
    # Not a message.
    about = f"Form {layout.form}, {edition} ({layout.clause}). Generated from its declaration."
    schema = _XS.schema(
        _annotation(about),
        _XS.element(root, name=xml_shape.ROOT),
        *(_XS.simpleType(_restriction(kind), name=kind.value) for kind in kinds),
    )
    return etree.tostring(schema, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _attribute(name: str, kind: Kind, required: bool = True, caption: str = "") -> Element:
    use = "required" if required else "optional"
    attribute = _XS.attribute(name=name, type=kind.value, use=use)
    if caption:
        attribute.append(_annotation(caption))
    return attribute


def _annotation(text: str) -> Element:
    return _XS.annotation(_XS.documentation(text))


def _restriction(kind: Kind) -> Element:
    if kind is Kind.DATE:
        return _XS.restriction(base="xs:date")
    if kind is Kind.INTEGER:
        return _XS.restriction(base="xs:positiveInteger")
    if kind in PLACES:
        return _XS.restriction(_XS.fractionDigits(value=str(PLACES[kind])), base="xs:decimal")
    return _XS.restriction(_XS.minLength(value="1"), base="xs:string")
