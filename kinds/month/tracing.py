"""A finished run's month settled again, so that each figure knows how it came about."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import compress
from operator import attrgetter
from typing import Any

from ...calc.errors import OremError
from ...calc.focus import Focus, focusing
from ...calc.results import Results
from ...calc.trace import Given, Traced
from .issued_advances import advance_tables, advances_alone
from .kept_input import traced_month
from .outputs import parts_from, tables_of
from .settling import Month, settle
from .tables import ADVANCE_PREFIX, ISSUED_PREFIX

_ROW_KEYS = ("contract", "gtp", "payment_date")
_PAIR = attrgetter("seller", "buyer")


def traced_results(stored: Results, focus: Focus) -> Results:
    """The stored results settled again from their kept input, with every figure traced.

    Of the rows between a seller and a buyer, only those in `focus` are given. If this input does
    not give their advances by today's rules, those are taken as they stand.
    """
    month = traced_month(stored)
    if stored.issued_advances:
        issued = _traced_advances(_narrowed(stored.issued_advances, focus), focus)
    else:
        traced, stored = _settled(month, focus), _narrowed(stored, focus)
        if _same_advances(traced, stored):
            return traced
        issued = _as_given(advances_alone(stored))
    return _settled(replace(month, issued_advances=issued), focus)


def _settled(month: Month, focus: Focus) -> Results:
    with focusing(focus):
        return _narrowed(settle(month, is_traced=True), focus)


def _narrowed(results: Results, focus: Focus) -> Results:
    """The results without the rows of other pairs. Tables that name no pair stay whole."""

    def wanted(rows: Sequence[Any]) -> Sequence[Any]:
        if not rows or not {"seller", "buyer"} <= set(rows[0]._fields):
            return rows
        return list(compress(rows, map(focus.pairs.__contains__, map(_PAIR, rows))))

    tables = {output.name: wanted(rows) for output, rows in tables_of(results)}
    return replace(results, parts=parts_from(tables))


def _traced_advances(issued: Results, focus: Focus) -> Results:
    try:
        traced = _settled(traced_month(issued, ADVANCE_PREFIX), focus)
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
        name: Traced(value, Given(ISSUED_PREFIX + table, key, name))
        for name, value in values.items()
        if isinstance(value, Decimal)
    }
    return row._replace(**figures)
