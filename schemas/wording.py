"""Saying in plain words what a schema asks of an element."""

import re
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from ..language import Text, joined, tr, tr_constant

if TYPE_CHECKING:
    from .validation import Element

_XSD = "{http://www.w3.org/2001/XMLSchema}"
_OWN_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"
_MOST_LISTED = 20
# How the messages of libxml2 and of xmlschema name an attribute.
_ATTRIBUTE = re.compile(  # Not a message.
    r"Element '[^']*'(?:, attribute|: The attribute) '([^']+)'"
    r"|missing required attribute '([^']+)'|attribute ([^\s=]+)[= ]|'([^']+)' attribute not allowed"
)
_PYTHON_CLASS = re.compile(r"<class '(?:\w+\.)*(\w+?)(?:10)?'>")
_XPATH_ERROR = re.compile(r"^.* at line \d+, column \d+: \[err:\w+\] ")  # Not a message.
_NUMBER = tr_constant("a number with a point, such as 1234.56")
_BUILT_IN = {
    "string": tr_constant("text", sense="expected"),
    "decimal": _NUMBER,
    "double": _NUMBER,
    "float": _NUMBER,
    "integer": tr_constant("a whole number", sense="expected"),
    "date": tr_constant("a date such as 2018-12-31"),
    "time": tr_constant("a time such as 23:59:00"),
    "dateTime": tr_constant("a date and time such as 2018-12-31T23:59:00"),
    "gYear": tr_constant("a year such as 2018"),
    "boolean": tr_constant("true or false", sense="in XML"),
}
_FACETS: dict[str, Callable[[str], Text]] = {
    "length": lambda limit: tr("of length {limit}", limit=limit),
    "minLength": lambda limit: tr("of length {limit} or more", limit=limit),
    "maxLength": lambda limit: tr("of length {limit} or less", limit=limit),
    "minInclusive": lambda limit: tr("not below {limit}", sense="in XML", limit=limit),
    "maxInclusive": lambda limit: tr("not above {limit}", sense="in XML", limit=limit),
    "minExclusive": lambda limit: tr("above {limit}", sense="in XML", limit=limit),
    "maxExclusive": lambda limit: tr("below {limit}", sense="in XML", limit=limit),
    "totalDigits": lambda limit: tr("of at most {limit} digits", limit=limit),
    "fractionDigits": lambda limit: tr("with at most {limit} decimal places", limit=limit),
}


def without_internals(message: str) -> str:
    """A message of xmlschema without Python's classes and XPath's error codes."""
    if isinstance(message, Text):  # It is our own.
        return message
    return _PYTHON_CLASS.sub(r"the type \1", _XPATH_ERROR.sub("", message))  # Not a message.


def advice(schema: Any, element: "Element", message: str) -> str:
    """What the element that a validator's message is about should have been, or nothing.

    `schema` is one of xmlschema. Only the element's own declaration is looked up, so the cost does
    not grow with the document.
    """
    parent = element.getparent()
    if parent is None and element.tag not in schema.maps.elements:
        return tr("the root should be one of: {names}", names=_listed(schema.elements))
    is_misplaced = "This element is not expected" in message  # Not a message.
    if parent is not None and is_misplaced:
        element = parent
    declared = _declaration(schema, element)
    if declared is None:
        return ""
    if named := _ATTRIBUTE.match(message):
        return _of_attribute(declared, next(filter(None, named.groups())))
    if declared.type.is_simple():
        return _of_value(declared, declared.type)
    if declared.type.has_simple_content():
        return _of_value(declared, declared.type.content)
    return _of_children(declared)


def _declaration(schema: Any, element: "Element") -> Any:
    """The element's declaration. None if it has none, or if the document chooses its type."""
    parent = element.getparent()
    if parent is None:
        declared = schema.maps.elements.get(element.tag)
    else:
        outer = _declaration(schema, parent)
        children: Iterable[Any] = () if outer is None else outer
        declared = next((child for child in children if child.name == element.tag), None)
    if declared is None or declared.alternatives or element.get(_OWN_TYPE):
        return None
    return declared


def _of_attribute(declared: Any, name: str) -> str:
    if name in declared.attributes:
        return _of_value(declared.attributes[name], declared.attributes[name].type)
    allowed = _listed(filter(None, declared.attributes)) or tr("none", sense="attributes")
    return tr(
        "{element} should have no {name}; its attributes are: {allowed}",
        element=declared.local_name,
        name=name,
        allowed=allowed,
    )


def _of_value(declared: Any, simple_type: Any) -> str:
    name = declared.local_name
    if declared.annotation is not None and (caption := " ".join(str(declared.annotation).split())):
        name += f" («{caption}»)"
    value = _type_in_words(simple_type) if declared.fixed is None else declared.fixed
    return tr("{name} should be {value}", sense="in XML", name=name, value=value)


def _type_in_words(simple_type: Any) -> str:
    if simple_type.enumeration:
        return tr("one of: {values}", sense="in XML", values=_listed(simple_type.enumeration))
    if members := getattr(simple_type, "member_types", None):
        return joined(tr("; or "), map(_type_in_words, members))
    if item := getattr(simple_type, "item_type", None):
        return tr("a list, each item {kind}", kind=_type_in_words(item))

    limits: dict[str, str] = {}  # A type's own limit overrides that of its base.
    base = simple_type
    while base is not None and (base.name or "").removeprefix(_XSD) not in _BUILT_IN:
        for tag, facet in getattr(base, "facets", {}).items():
            kind = str(tag).removeprefix(_XSD)
            if kind in _FACETS:
                limits.setdefault(kind, _FACETS[kind](f"{facet.value}"))
            elif kind == "pattern":
                patterns = joined(tr(" or "), facet.regexps)
                limits.setdefault(kind, tr("matching {patterns}", patterns=patterns))
        base = base.base_type
    if base is None:
        named = tr("of type {name}", name=simple_type.root_type.local_name)
        return joined(", ", [named, *limits.values()])
    return joined(", ", [_BUILT_IN[base.local_name], *limits.values()])


def _of_children(declared: Any) -> str:
    names = dict.fromkeys(child.local_name or tr("any element") for child in declared)
    if not names:
        return tr("{element} should hold no elements", element=declared.local_name)
    return tr(
        "{element} should be made of: {names}", element=declared.local_name, names=_listed(names)
    )


def _listed(values: Iterable[object]) -> str:
    texts = [str(value) for value in values]
    return joined(", ", texts[:_MOST_LISTED]) + (", ..." if len(texts) > _MOST_LISTED else "")
