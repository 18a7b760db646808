"""A finished run's month settled again, so that each figure knows how it came about."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from ...calc.errors import OremError
from ...calc.issued_advances import advances_alone
from ...calc.month import settle
from ...calc.results import Results
from ...calc.trace import Given, Traced
from ...inputs.given import traced_month
from ...inputs.issued_advances import ADVANCE_TABLES, PREFIX

_WITH_ADVANCES = (*ADVANCE_TABLES, "sales", "purchases")
_TELLING = ("contract", "gtp", "payment_date")


def traced_results(stored: Results) -> Results:
    """Advances that the kept input does not give by today's rules are taken as they stand."""
    month = traced_month(stored)
    if stored.issued_advances:
        issued = _traced_advances(stored.issued_advances)
    else:
        traced = settle(month, is_traced=True)
        if _same_advances(traced, stored):
            return traced
        issued = _as_given(advances_alone(stored))
    return settle(replace(month, issued_advances=issued), is_traced=True)


def _traced_advances(issued: Results) -> Results:
    try:
        traced = settle(traced_month(issued, PREFIX), is_traced=True)
    except OremError:
        return _as_given(issued)
    return traced if _same_advances(traced, issued) else _as_given(issued)


def _same_advances(one: Results, other: Results) -> bool:
    return all(list(getattr(one, name)) == list(getattr(other, name)) for name in ADVANCE_TABLES)


def _as_given(issued: Results) -> Results:
    tables: dict[str, Any] = {
        name: [_given_row(name, row) for row in getattr(issued, name)] for name in _WITH_ADVANCES
    }
    return replace(issued, **tables)


def _given_row(table: str, row: Any) -> Any:
    values = row._asdict()
    key = ", ".join(f"{name} {values[name]}" for name in _TELLING if values.get(name))
    figures = {
        name: Traced(value, Given(f"issued {table}", key, name))
        for name, value in values.items()
        if isinstance(value, Decimal)
    }
    return row._replace(**figures)
