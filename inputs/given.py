"""The input that a run keeps beside its results, so that any figure can be traced to it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ..calc.errors import NOWHERE
from ..calc.month import Month
from ..calc.results import Results
from ..calc.trace import Given, Traced
from .capacity import CAPACITY_TABLES, CapacityTables
from .capacity_terms import TERM_TABLES, capacity_month
from .ncz import NON_PRICE_TABLES, NonPriceTables
from .settings import SETTINGS
from .tables.rows import Row, Rows
from .tables.table import Table

GIVEN_TABLES = (*CAPACITY_TABLES, *TERM_TABLES, *NON_PRICE_TABLES)
STORED_TABLES = {
    table.name: replace(table, name=f"input_{table.name}", caption=f"input_{table.name}")
    for table in GIVEN_TABLES
}


def given_rows(tables: Mapping[str, Rows]) -> dict[str, list[dict[str, Any]]]:
    """In one order, however the user's rows stood."""
    return {
        table.name: sorted(
            (row.values for row in rows), key=lambda row: [str(row[c.name]) for c in table.columns]
        )
        for table in GIVEN_TABLES
        if (rows := tables.get(table.name)) and rows.rows
    }


def traced_month(results: Results, prefix: str = "") -> Month:
    """The month that gave the results, with each number aware of its cell.

    `prefix` goes before the names of its tables, to tell two inputs apart.
    """

    def rows_of(table: Table) -> Rows:
        named = replace(table, name=prefix + table.name)
        given = results.given.get(table.name, ())
        return Rows(table, NOWHERE, [Row(NOWHERE, _traced(named, row)) for row in given])

    def rows(tables: Sequence[Table]) -> list[Rows]:
        return list(map(rows_of, tables))

    settings = results.market.settings
    settings = settings._replace(**_traced(SETTINGS, settings._asdict()))
    return Month(
        market=replace(results.market, settings=settings),
        stages=results.stages,
        capacity=capacity_month(CapacityTables(*rows(CAPACITY_TABLES)), rows(TERM_TABLES)),
        non_price=NonPriceTables(*rows(NON_PRICE_TABLES)).month(),
        gone_contracts=results.gone_contracts,
    )


def _traced(table: Table, row: Mapping[str, Any]) -> dict[str, Any]:
    names = table.key or [name for name in ("gtp", "zone", "from_zone") if name in row]
    key = ", ".join(f"{name} {row[name]}" for name in names)
    subjects = tuple(row[name] for name in ("gtp", "participant") if name in row)[:1]
    return {
        name: Traced(value, Given(table.name, key, name), (), subjects)
        if isinstance(value, Decimal)
        else value
        for name, value in row.items()
    }
