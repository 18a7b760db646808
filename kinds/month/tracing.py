"""A finished run's month settled again, so that each figure knows how it came about."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from ...calc.errors import OremError
from ...calc.results import Results
from ...calc.trace import Given, Traced
from .issued_advances import advance_tables, advances_alone
from .kept_input import traced_month
from .outputs import parts_from, tables_of
from .settling import settle
from .tables import ADVANCE_PREFIX

_ROW_KEYS = ("contract", "gtp", "payment_date")


def traced_results(stored: Results) -> Results:
    """The stored results settled again from their kept input, with every figure traced.

    Advances that this input does not give by today's rules are taken as they stand.
    """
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
        traced = settle(traced_month(issued, ADVANCE_PREFIX), is_traced=True)
    except OremError:
        return _as_given(issued)
    return traced if _same_advances(traced, issued) else _as_given(issued)


def _same_advances(one: Results, other: Results) -> bool:
    theirs = advance_tables(other)
    return all(list(rows) == list(theirs[name]) for name, rows in advance_tables(one).items())


def _as_given(issued: Results) -> Results:
    """The results with each figure traced only to its own cell, and to no calculation."""
    tables = {
        output.name: [_given_row(output.name, row) for row in rows]
        for output, rows in tables_of(issued)
    }
    return replace(issued, parts=parts_from(tables))


def _given_row(table: str, row: Any) -> Any:
    values = row._asdict()
    key = ", ".join(f"{name} {values[name]}" for name in _ROW_KEYS if values.get(name))
    figures = {
        name: Traced(value, Given(f"issued {table}", key, name))
        for name, value in values.items()
        if isinstance(value, Decimal)
    }
    return row._replace(**figures)
