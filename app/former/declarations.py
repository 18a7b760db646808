"""The release's tables of a declaration's keys, and its helpers for reading declarations."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from datetime import date
from typing import Any, cast

from ...forms.key_reading import errors_in_form
from ...forms.keys import DeclarationError
from ...forms.layout import Layout, Role
from ...forms.relations import Relation, combined, parse_relation

# For programmers.
_TYPE_NAMES: dict[type, str] = {
    str: "text in quotation marks",
    int: "a whole number",
    bool: "true or false",
    date: "a date such as 2027-01-01, with no quotation marks",
    list: "a list in square brackets",
    dict: "a table of keys",
}


def _keys(**names: str) -> dict[str, tuple[type, ...]]:
    types = {each.__name__: each for each in _TYPE_NAMES}
    return {key: (types[name],) for name, keys in names.items() for key in keys.split()}


FORM = _keys(str="form", list="editions", dict="input")
# Not a message.
INPUT = _keys(list="columns details")
# Not a message.
INPUT_COLUMN = _keys(str="field caption kind default", list="choices", int="digits")
# Not a message.
VARIANT = _keys(
    str="source to sender format named_by xml_format ledger removes_from code dated_by clause",
    bool="own_signature derived",
    list="per relations copies body",
    dict="where codes words fields tables",
)
# Not a message.
EDITION = (
    VARIANT
    | _keys(date="from until resumes", str="name russian stage", bool="fresh on_request")
    | {"variants": (dict,), "due": (dict, list)}
)
DEADLINE = _keys(int="day months_later", bool="working", date="since")
BLOCK = _keys(str=" ".join([*Role, "table", "when"]))
# Not a message.
TABLE = _keys(
    list="columns record total subtotal xml_only unique",
    str="group_by",
    bool="numbered ruled",
    int="offset",
    dict="where",
)
# Not a message.
COLUMN = _keys(str="caption field kind group xml unit")
# Not a message.
CELL = _keys(str="text field kind", int="span")
# Not a message.
FIELD = _keys(str="kind xml", bool="optional")


def check_keys(data: Any, keys: Mapping[str, tuple[type, ...]], what: str) -> None:
    if not isinstance(data, dict):
        # For programmers.
        raise DeclarationError(f"{what} must be a table of keys, not {data!r}")
    data = cast(dict[str, Any], data)
    if unknown := data.keys() - keys.keys():
        # For programmers.
        raise DeclarationError(
            f"{what} has no key {', '.join(sorted(unknown))}; use {', '.join(sorted(keys))}"
        )
    for key, value in data.items():
        if type(value) not in keys[key]:
            # For programmers.
            raise DeclarationError(f"`{key}` of {what} must be {_TYPE_NAMES[keys[key][0]]}")


def blaming(layout: Layout) -> AbstractContextManager[None]:
    return errors_in_form(layout.form)


def with_own(common: list[str], own: list[str]) -> tuple[Relation, ...]:
    return combined(map(parse_relation, common), map(parse_relation, own))
