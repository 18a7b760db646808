"""The messages of libxml2 and xmlschema, which speak only English, retold for a Russian reader."""

import re

from ..language import Text, tr, tr_constant

_NAMESPACE = re.compile(r"(?<=['\s])\{[^{}']*\}(?=\w)")
# How libxml2, and then xmlschema, names what a message is about.
_SUBJECT = re.compile(  # Not a message.
    r"Element '(?P<element>[^']*)'(?:, attribute '(?P<attribute>[^']*)')?: "
    r"|attribute (?P<name>[^\s=]+)=(?P<quote>['\"])(?P<value>.*?)(?P=quote): ",
    re.DOTALL,
)
_NAMES_ATTRIBUTE = "The attribute '"  # Not a message.
# The first that is found in a message tells what it says. Its group, if any, fills the blank.
_MEANINGS = [  # Not a message.
    (r"The attribute '([^']*)' is required|missing required attribute '([^']*)'", "missing"),
    (r"The attribute '([^']*)' is not allowed|'([^']*)' attribute not allowed", "attribute"),
    (r"Unexpected child with tag '([^']*)'", "child"),
    (r"This element is not expected|No matching global declaration|is not an element of", "place"),
    (r"Missing child element|content of element .* is not complete", "incomplete"),
    (r"Character content|character data", "text"),
    (r"Element content is not allowed|can't have child|cannot have child", "children"),
    (r"Duplicate key-sequence|duplicated value", "repeated"),
    (r"No match found for key-sequence|not found for Xsd", "reference"),
    (r"assertion test|test path", "assertion"),
    (r"'(.*)' is not a valid value|[Tt]he (?:\w+ )?value '(.*?)' |invalid value '(.*?)'", "value"),
    (r"\[facet 'm?\w*[lL]ength'\]|value length", "length"),
]
_WITHOUT_BLANKS = {
    "place": tr_constant("it may not stand here"),
    "incomplete": tr_constant("a required child element is missing"),
    "text": tr_constant("it may hold no text"),
    "children": tr_constant("it may hold no elements"),
    "repeated": tr_constant("a value that must be unique is repeated"),
    "reference": tr_constant("it refers to a value that the file lacks"),
    "assertion": tr_constant("a condition of the schema is not met"),
    "length": tr_constant("the value is of the wrong length"),
    "": tr_constant("its value or its content is not what the schema asks for"),
}


def retold(message: str) -> Text:
    """A validator's message: in English as it stands, and in Russian by its meaning."""
    if isinstance(message, Text):
        return message
    plain = _NAMESPACE.sub("", message)
    subject = _SUBJECT.match(plain)
    if subject is None:
        return Text(message, _meaning(plain).russian)
    rest = plain[subject.end() :]
    fault = _wrong_value(subject["value"]) if subject["name"] else _meaning(rest)
    attribute = subject["attribute"] or subject["name"]
    if attribute and not rest.startswith(_NAMES_ATTRIBUTE):
        told = tr("attribute {name}: {fault}", name=attribute, fault=fault)
    else:
        told = tr("element {name}: {fault}", name=subject["element"], fault=fault)
    return Text(message, told.russian)


def _meaning(message: str) -> Text:
    for pattern, meaning in _MEANINGS:
        if found := re.search(pattern, message, re.DOTALL):
            return _worded(meaning, next(filter(None, found.groups()), ""))
    return _WITHOUT_BLANKS[""]


def _worded(meaning: str, blank: str) -> Text:
    match meaning:
        case "missing":
            return tr("the required attribute {name} is missing", name=blank)
        case "attribute":
            return tr("the attribute {name} is not allowed", name=blank)
        case "child":
            return tr("the element {name} may not stand here", name=blank)
        case "value":
            return _wrong_value(blank)
        case _:
            return _WITHOUT_BLANKS[meaning]


def _wrong_value(value: str) -> Text:
    return tr("the value {value!r} is not allowed", value=value)


def quoting_library(message: str) -> Text:
    """Why a library refuses a schema. Whoever mends the schema needs the library's own words."""
    return Text(message, tr("the XML library says: {message}", message=message).russian)
