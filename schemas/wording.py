"""Saying in plain words what a schema asks of an element."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .validation import Element

_XSD = "{http://www.w3.org/2001/XMLSchema}"
_OWN_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"
_MOST_LISTED = 20
# How the messages of libxml2 and of xmlschema name an attribute.
_ATTRIBUTE = re.compile(
    r"Element '[^']*'(?:, attribute|: The attribute) '([^']+)'"
    r"|missing required attribute '([^']+)'|attribute ([^\s=]+)[= ]|'([^']+)' attribute not allowed"
)
_PYTHON_CLASS = re.compile(r"<class '(?:\w+\.)*(\w+?)(?:10)?'>")
_XPATH_ERROR = re.compile(r"^.* at line \d+, column \d+: \[err:\w+\] ")
_BUILT_IN = {
    "string": "text",
    "decimal": "a number with a point, such as 1234.56",
    "double": "a number with a point, such as 1234.56",
    "float": "a number with a point, such as 1234.56",
    "integer": "a whole number",
    "date": "a date such as 2018-12-31",
    "time": "a time such as 23:59:00",
    "dateTime": "a date and time such as 2018-12-31T23:59:00",
    "gYear": "a year such as 2018",
    "boolean": "true or false",
}
_FACETS = {
    "length": "of length {}",
    "minLength": "of length {} or more",
    "maxLength": "of length {} or less",
    "minInclusive": "not below {}",
    "maxInclusive": "not above {}",
    "minExclusive": "above {}",
    "maxExclusive": "below {}",
    "totalDigits": "of at most {} digits",
    "fractionDigits": "with at most {} decimal places",
}


def without_internals(message: str) -> str:
    """A message of xmlschema without Python's classes and XPath's error codes."""
    return _PYTHON_CLASS.sub(r"the type \1", _XPATH_ERROR.sub("", message))


def advice(schema: Any, element: "Element", message: str) -> str:
    """What the element that a validator's message is about should have been, or nothing.

    `schema` is one of xmlschema. Only the element's own declaration is looked up, so the cost does
    not grow with the document.
    """
    parent = element.getparent()
    if parent is None and element.tag not in schema.maps.elements:
        return f"the root should be one of: {_listed(schema.elements)}"
    if parent is not None and "This element is not expected" in message:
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
    allowed = _listed(filter(None, declared.attributes)) or "none"
    return f"{declared.local_name} should have no {name}; its attributes are: {allowed}"


def _of_value(declared: Any, simple_type: Any) -> str:
    name = declared.local_name
    if declared.annotation is not None and (caption := " ".join(str(declared.annotation).split())):
        name += f" («{caption}»)"
    value = _type_in_words(simple_type) if declared.fixed is None else declared.fixed
    return f"{name} should be {value}"


def _type_in_words(simple_type: Any) -> str:
    if simple_type.enumeration:
        return f"one of: {_listed(simple_type.enumeration)}"
    if members := getattr(simple_type, "member_types", None):
        return "; or ".join(map(_type_in_words, members))
    if item := getattr(simple_type, "item_type", None):
        return f"a list, each item {_type_in_words(item)}"

    limits: dict[str, str] = {}  # A type's own limit overrides that of its base.
    base = simple_type
    while base is not None and (base.name or "").removeprefix(_XSD) not in _BUILT_IN:
        for tag, facet in getattr(base, "facets", {}).items():
            kind = str(tag).removeprefix(_XSD)
            if kind in _FACETS:
                limits.setdefault(kind, _FACETS[kind].format(facet.value))
            elif kind == "pattern":
                limits.setdefault(kind, f"matching {' or '.join(facet.regexps)}")
        base = base.base_type
    if base is None:
        return ", ".join([f"of type {simple_type.root_type.local_name}", *limits.values()])
    return ", ".join([_BUILT_IN[base.local_name], *limits.values()])


def _of_children(declared: Any) -> str:
    names = dict.fromkeys(child.local_name or "any element" for child in declared)
    if not names:
        return f"{declared.local_name} should hold no elements"
    return f"{declared.local_name} should be made of: {_listed(names)}"


def _listed(values: Iterable[object]) -> str:
    texts = [str(value) for value in values]
    return ", ".join(texts[:_MOST_LISTED]) + (", ..." if len(texts) > _MOST_LISTED else "")
