"""The keys that a declaration may have, and the type of each one's value."""

from collections.abc import Mapping
from datetime import date
from typing import Any, TypeAlias

from ..calc.errors import OremError
from .layout import Role

Data: TypeAlias = dict[str, Any]
Keys: TypeAlias = Mapping[str, tuple[type, ...]]

_TYPE_NAMES = {
    str: "text in quotation marks",
    int: "a whole number",
    bool: "true or false",
    date: "a date such as 2027-01-01, with no quotation marks",
    list: "a list in square brackets",
    dict: "a table of keys",
}


class DeclarationError(OremError):
    """A form's data file is wrong."""


def _keys(**names: str) -> dict[str, tuple[type, ...]]:
    types = {each.__name__: each for each in _TYPE_NAMES}
    return {key: (types[name],) for name, keys in names.items() for key in keys.split()}


FORM = _keys(str="form", list="editions", dict="input")
INPUT = _keys(list="columns details")
INPUT_COLUMN = _keys(str="field caption kind default", list="choices", int="digits")
VARIANT = _keys(
    str="source to sender format named_by xml_format ledger removes_from code dated_by clause",
    bool="own_signature derived unsigned",
    list="per joined name_parts relations copies body",
    dict="where codes words fields tables",
)
EDITION = (
    VARIANT
    | _keys(date="from until resumes", str="name russian stage", bool="fresh on_request")
    | {"variants": (dict,), "due": (dict, list), "terms": (list,)}
)
DEADLINE = _keys(int="day months_later", bool="working", date="since")
TERM = _keys(str="after", int="days working_days", bool="in_period", dict="where")
BLOCK = _keys(str=" ".join([*Role, "table", "when"]))
TABLE = _keys(
    list="columns record total subtotal xml_only unique",
    str="group_by",
    bool="numbered ruled",
    int="offset",
    dict="where",
)
COLUMN = _keys(str="caption field kind group xml unit")
CELL = _keys(str="text field kind", int="span")
FIELD = _keys(str="kind xml", bool="optional")


def check_keys(data: Any, keys: Keys, what: str) -> None:
    if not isinstance(data, dict):
        raise DeclarationError(f"{what} must be a table of keys, not {data!r}")
    if unknown := data.keys() - keys.keys():
        raise DeclarationError(
            f"{what} has no key {', '.join(sorted(unknown))}; use {', '.join(sorted(keys))}"
        )
    for key, value in data.items():
        if type(value) not in keys[key]:
            raise DeclarationError(f"`{key}` of {what} must be {_TYPE_NAMES[keys[key][0]]}")
