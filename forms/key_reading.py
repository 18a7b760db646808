"""Reading TOML values into typed keys, with errors that name the key in a user's words."""

import re
from collections.abc import Generator, Iterable
from contextlib import contextmanager
from datetime import date
from typing import Any, TypeVar, cast

import msgspec
from msgspec import inspect

from .keys import Data, DeclarationError
from .layout import Conditions

T = TypeVar("T")

_NOT_PRINTABLE = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_TYPE_NAMES: dict[type[inspect.Type], str] = {
    inspect.StrType: "text in quotation marks",
    inspect.BoolType: "true or false",
    inspect.DateType: "a date such as 2027-01-01, with no quotation marks",
    inspect.ListType: "a list in square brackets",
    inspect.VarTupleType: "a list in square brackets",
    inspect.DictType: "a table of keys",
    inspect.StructType: "a table of keys",
}


def read_keys(value: object, shape: type[T], key: str = "") -> T:
    """`value` as a `shape`. `key` is where it stands, for the error."""
    try:
        return msgspec.convert(value, shape, builtin_types=(date,))
    except msgspec.ValidationError as error:
        raise DeclarationError(_explained(error, value, shape, key)) from None


def read_conditions(value: object, key: str) -> Conditions:
    """A `where` table, in which each field has one plain value or a list of them."""
    conditions = read_keys(value, Data, key)
    for field, wanted in conditions.items():
        values = cast(list[object], wanted) if isinstance(wanted, list) else [wanted]
        if not all(type(each) in (str, int, bool, date) for each in values):
            raise DeclarationError(
                f"`{key}.{field}` must be text, a whole number, true, false, a date,"
                " or a list of these"
            )
    return conditions


def check_printable(value: object, key: str = "") -> None:
    """Refuses control characters at any depth, since no document can hold them."""
    if isinstance(value, str):
        if found := _NOT_PRINTABLE.search(value):
            raise DeclarationError(f"`{key}` holds the control character U+{ord(found[0]):04X}")
    elif isinstance(value, list):
        for index, item in enumerate(cast(list[object], value)):
            check_printable(item, f"{key}[{index}]")
    elif isinstance(value, dict):
        for name, item in cast(Data, value).items():
            check_printable(item, f"{key}.{name}".lstrip("."))


def missing_key(key: str) -> DeclarationError:
    return DeclarationError(f"`{key}` is needed but not given")


def nearest_hint(name: str, known: Iterable[str]) -> str:
    """The end of an error, which suggests the known name most like `name`."""
    from difflib import get_close_matches  # Only an error needs it.

    nearest = get_close_matches(name, list(known), n=1, cutoff=0)
    return f"; the nearest is {nearest[0]}" if nearest else ""


@contextmanager
def errors_at(place: str) -> Generator[None]:
    """Puts `place`, if there is one, before the text of a declaration's error."""
    try:
        yield
    except DeclarationError as error:
        raise DeclarationError(f"{place}: {error}" if place else str(error)) from None


def _explained(error: msgspec.ValidationError, value: Any, shape: object, key: str) -> str:
    """msgspec's error, such as "Expected `int` - at `$.due.day`", reworded for a TOML file."""
    problem, _, path = str(error).partition(" - at `$")
    path = path.removesuffix("`")
    expected = inspect.type_info(shape)
    for name, index in re.findall(r"\.(\w+)|\[(\d+)\]", path):
        value = value[name or int(index)]
        expected = _member_type(expected, name)
    key = f"{key}{path}".lstrip(".")

    if found := re.fullmatch(r"Object missing required field `(\w+)`", problem):
        return str(missing_key(f"{key}.{found[1]}".lstrip(".")))
    if found := re.fullmatch(r"Object contains unknown field `(.*)`", problem, re.DOTALL):
        known = ", ".join(sorted(_key_types(expected)))
        unknown = f"{key}.{found[1]}".lstrip(".")
        return f"there is no key `{unknown}`; use {known}"
    if "of length >= 1" in problem:
        return f"`{key}` must not be empty"
    wanted = " or ".join(map(_type_in_words, _alternatives(expected)))
    given = "" if isinstance(value, list | dict) else f", not {_as_in_toml(value)}"
    return f"`{key}` must be {wanted}{given}"


def _alternatives(expected: inspect.Type) -> list[inspect.Type]:
    types = expected.types if isinstance(expected, inspect.UnionType) else [expected]
    return [each for each in types if not isinstance(each, inspect.NoneType)]


def _key_types(expected: inspect.Type) -> dict[str, inspect.Type]:
    tables = [each for each in _alternatives(expected) if isinstance(each, inspect.StructType)]
    return {field.encode_name: field.type for table in tables for field in table.fields}


def _member_type(expected: inspect.Type, name: str) -> inspect.Type:
    """The type of a table's key `name`, or of a list's items if `name` is empty."""
    if name:
        return _key_types(expected)[name]
    lists = (each for each in _alternatives(expected) if isinstance(each, inspect.CollectionType))
    return next(lists).item_type


def _type_in_words(expected: inspect.Type) -> str:
    if isinstance(expected, inspect.EnumType):
        return "one of " + ", ".join(member.value for member in expected.cls)
    if isinstance(expected, inspect.IntType):
        least = "" if expected.ge is None else f" from {expected.ge}"
        most = "" if expected.le is None else f" to {expected.le}"
        return f"a whole number{least}{most}"
    return _TYPE_NAMES[type(expected)]


def _as_in_toml(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f'"{value}"' if isinstance(value, str) else str(value)
