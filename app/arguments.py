"""Turning the API's plain arguments into typed ones."""

from datetime import date
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from ..calc.errors import OremError
from ..calc.period import Period
from ..forms.library import Library
from ..kinds.month.library import load_library, with_own_forms

PathName: TypeAlias = str | PathLike[str]


def as_period(period: str | Period) -> Period:
    from ..inputs.tables.dates import read_period

    try:
        return period if isinstance(period, Period) else read_period(period)
    except ValueError as error:
        raise OremError(f"period: {error}") from None


def as_date(day: str | date) -> date:
    from ..inputs.tables.dates import read_date

    try:
        return day if isinstance(day, date) else read_date(day)
    except ValueError as error:
        raise OremError(f"date: {error}") from None


def as_money(amount: str | Decimal) -> Decimal:
    from ..inputs.tables.cells import MONEY

    try:
        return MONEY(amount if isinstance(amount, str) else f"{amount:f}")
    except ValueError as error:
        raise OremError(f"money: {error}") from None


def as_path(name: PathName | None) -> Path | None:
    return None if name is None else Path(name)


def as_library(own_forms: PathName | None) -> Library:
    return load_library() if own_forms is None else with_own_forms(Path(own_forms))


def form_name(form: str) -> str:
    """The regulations write 29б and Х3 where we write 29b and x3."""
    return form.strip().lower().translate(str.maketrans("абвгх", "abvgx"))
