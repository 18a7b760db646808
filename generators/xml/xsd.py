"""A form's XSD, drawn from its declaration. `make generated` writes them into `schemas/`."""

from functools import cache
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker

from ...forms import xml_shape
from ...forms.layout import PLACES, Kind, Layout
from ...schemas.validation import compile_schema, packaged_schema

_NAMESPACE = "http://www.w3.org/2001/XMLSchema"
_XS = ElementMaker(namespace=_NAMESPACE, nsmap={"xs": _NAMESPACE})


@cache
def schema_of(layout: Layout) -> etree.XMLSchema:
    return packaged_schema(layout.edition_key) or compile_schema(draft_schema(layout))


def draft_schema(layout: Layout) -> bytes:
    columns = xml_shape.xml_table(layout).xml_columns
    row = _XS.complexType(
        *(
            _attribute(c.xml, c.kind, required=c.field not in layout.optional, about=c.caption)
            for c in columns
        )
    )
    root = _XS.complexType(
        _XS.sequence(_XS.element(row, name=xml_shape.ROW, minOccurs="0", maxOccurs="unbounded")),
        _XS.attribute(name=xml_shape.FORM, type="xs:string", fixed=layout.form),
        _attribute(xml_shape.TITLE, Kind.TEXT),
        _attribute(xml_shape.START, Kind.DATE),
        _attribute(xml_shape.FINISH, Kind.DATE),
        _attribute(xml_shape.SENDER, Kind.CODE, required=False),
        _attribute(xml_shape.RECIPIENT, Kind.CODE, required=False),
    )
    edition = f"edition of {layout.edition}" if layout.edition else "oldest edition"
    kinds = sorted({Kind.TEXT, Kind.CODE, Kind.DATE, *(column.kind for column in columns)})
    schema = _XS.schema(
        _note(f"Form {layout.form}, {edition} ({layout.clause}). Generated from its declaration."),
        _XS.element(root, name=xml_shape.ROOT),
        *(_XS.simpleType(_restriction(kind), name=kind.value) for kind in kinds),
    )
    return etree.tostring(schema, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _attribute(name: str, kind: Kind, required: bool = True, about: str = "") -> Any:
    use = "required" if required else "optional"
    return _XS.attribute(*([_note(about)] if about else []), name=name, type=kind.value, use=use)


def _note(text: str) -> Any:
    return _XS.annotation(_XS.documentation(text))


def _restriction(kind: Kind) -> Any:
    if kind is Kind.DATE:
        return _XS.restriction(base="xs:date")
    if kind is Kind.INTEGER:
        return _XS.restriction(base="xs:positiveInteger")
    if kind in PLACES:
        return _XS.restriction(_XS.fractionDigits(value=str(PLACES[kind])), base="xs:decimal")
    return _XS.restriction(_XS.minLength(value="1"), base="xs:string")
