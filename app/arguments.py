"""Turning the API's plain arguments into typed ones."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, cast

from ..calc.errors import OremError
from ..calc.period import Period
from ..language import tr
from ..system.paths import user_path

if TYPE_CHECKING:
    from ..forms.library import Library

PathName: TypeAlias = str | PathLike[str]


def as_period(period: str | Period) -> Period:
    from ..inputs.tables.dates import read_period

    try:
        return period if isinstance(period, Period) else read_period(period)
    except ValueError as error:
        raise OremError(tr("period: {error}", error=error)) from None


def as_date(day: str | date) -> date:
    from ..inputs.tables.dates import read_date

    try:
        return day if isinstance(day, date) else read_date(day)
    except ValueError as error:
        raise OremError(tr("date: {error}", error=error)) from None


def as_money(amount: str | Decimal) -> Decimal:
    from ..inputs.tables.cells import MONEY

    try:
        return MONEY(amount if isinstance(amount, str) else f"{amount:f}")
    except ValueError as error:
        raise OremError(tr("money: {error}", error=error)) from None


def as_names(value: str | Iterable[str]) -> list[str]:
    """The names as a list. A string is one name, or several with commas between them."""
    if isinstance(value, str):
        return [name.strip() for name in value.split(",") if name.strip()]
    return list(value)


def as_addresses(value: str | Mapping[str, str] | Iterable[str]) -> dict[str, str]:
    """E-mail addresses by party, from a mapping or from pairs written as CODE=EMAIL."""
    if isinstance(value, Mapping):
        return dict(cast(Mapping[str, str], value))
    addresses: dict[str, str] = {}
    for pair in as_names(value):
        party, equals_sign, address = pair.partition("=")
        if not equals_sign:
            raise OremError(tr("write each --address as CODE=EMAIL"))
        addresses[party] = address
    return addresses


def as_path(name: PathName | None) -> Path | None:
    return None if name is None else user_path(name)


def as_library(own_forms: PathName | None) -> "Library":
    """The built-in forms, with the user's own if a folder of them is named."""
    from ..kinds.month.library import load_library, with_own_forms

    return load_library() if own_forms is None else with_own_forms(user_path(own_forms))


def as_library_to_check(own_forms: PathName | None) -> "Library":
    """`as_library`, but perhaps with no sources of rows: they are slow to import."""
    from ..forms.library_cache import kept_library

    return (None if own_forms is not None else kept_library()) or as_library(own_forms)


def form_name(form: str) -> str:
    """A form's number as the code spells it: 29b and x3 for the regulations' 29б and Х3."""
    return form.strip().lower().translate(str.maketrans("абвгх", "abvgx"))
