"""Reading TOML values into typed keys, with errors that name the key in a user's words."""

import re
from collections.abc import Generator, Iterable
from contextlib import contextmanager
from datetime import date
from typing import Any, TypeVar, cast

import msgspec
from msgspec import inspect

from ..language import joined, tr, tr_constant
from .keys import Data, DeclarationError
from .layout import Conditions

T = TypeVar("T")

_NOT_PRINTABLE = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_MISSING_KEY = re.compile(r"Object missing required field `(\w+)`")  # Not a message.
_UNKNOWN_KEY = re.compile(r"Object contains unknown field `(.*)`", re.DOTALL)  # Not a message.
_IS_EMPTY = "of length >= 1"  # Not a message.
_TYPE_NAMES: dict[type[inspect.Type], str] = {
    inspect.StrType: tr_constant("text in quotation marks"),
    inspect.BoolType: tr_constant("true or false"),
    inspect.DateType: tr_constant("a date such as 2027-01-01, with no quotation marks"),
    inspect.ListType: tr_constant("a list in square brackets"),
    inspect.VarTupleType: tr_constant("a list in square brackets"),
    inspect.DictType: tr_constant("a table of keys"),
    inspect.StructType: tr_constant("a table of keys"),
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
                tr(
                    "`{key}.{field}` must be text, a whole number, true, false, a date, or a list"
                    " of these",
                    key=key,
                    field=field,
                )
            )
    return conditions


def check_printable(value: object, key: str = "") -> None:
    """Refuses control characters at any depth, since no document can hold them."""
    if isinstance(value, str):
        if found := _NOT_PRINTABLE.search(value):
            raise DeclarationError(
                tr("`{key}` holds the control character U+{code:04X}", key=key, code=ord(found[0]))
            )
    elif isinstance(value, list):
        for index, item in enumerate(cast(list[object], value)):
            check_printable(item, f"{key}[{index}]")
    elif isinstance(value, dict):
        for name, item in cast(Data, value).items():
            check_printable(item, f"{key}.{name}".lstrip("."))


def missing_key(key: str) -> DeclarationError:
    return DeclarationError(tr("`{key}` is needed but not given", key=key))


def nearest_hint(name: str, known: Iterable[str]) -> str:
    """The end of an error, which suggests the known name most like `name`."""
    from difflib import get_close_matches  # Only an error needs it.

    nearest = get_close_matches(name, list(known), n=1, cutoff=0)
    return tr("; the nearest is {name}", name=nearest[0]) if nearest else ""


@contextmanager
def errors_at(place: str) -> Generator[None]:
    """Puts `place`, if there is one, before the text of a declaration's error."""
    try:
        yield
    except DeclarationError as error:
        raise DeclarationError(joined(": ", [place, error]) if place else str(error)) from None


@contextmanager
def errors_in_form(form: str) -> Generator[None]:
    """`errors_at` a form. Every document passes here, so the words are made only for an error."""
    try:
        yield
    except DeclarationError as error:
        raise DeclarationError(joined(": ", [tr("form {form}", form=form), error])) from None


def _explained(error: msgspec.ValidationError, value: Any, shape: object, key: str) -> str:
    """msgspec's error, such as "Expected `int` - at `$.due.day`", reworded for a TOML file."""
    problem, _, path = str(error).partition(" - at `$")
    path = path.removesuffix("`")
    expected = inspect.type_info(shape)
    for name, index in re.findall(r"\.(\w+)|\[(\d+)\]", path):
        value = value[name or int(index)]
        expected = _member_type(expected, name)
    key = f"{key}{path}".lstrip(".")

    if found := _MISSING_KEY.fullmatch(problem):
        return str(missing_key(f"{key}.{found[1]}".lstrip(".")))
    if found := _UNKNOWN_KEY.fullmatch(problem):
        known = ", ".join(sorted(_key_types(expected)))
        unknown = f"{key}.{found[1]}".lstrip(".")
        return tr("there is no key `{unknown}`; use {known}", unknown=unknown, known=known)
    if _IS_EMPTY in problem:
        return tr("`{key}` must not be empty", key=key)
    wanted = joined(tr(" or "), map(_type_in_words, _alternatives(expected)))
    if isinstance(value, list | dict):
        return tr("`{key}` must be {wanted}", key=key, wanted=wanted)
    return tr(
        "`{key}` must be {wanted}, not {given}", key=key, wanted=wanted, given=_as_in_toml(value)
    )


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
        return tr(
            "one of {values}",
            sense="a field's type",
            values=", ".join(member.value for member in expected.cls),
        )
    if isinstance(expected, inspect.IntType):
        least = "" if expected.ge is None else tr(" from {least}", least=expected.ge)
        most = "" if expected.le is None else tr(" to {most}", most=expected.le)
        return tr("a whole number{least}{most}", least=least, most=most)
    return _TYPE_NAMES[type(expected)]


def _as_in_toml(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f'"{value}"' if isinstance(value, str) else str(value)
