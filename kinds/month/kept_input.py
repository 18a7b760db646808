"""The input that a run keeps beside its results, so that any figure can be traced to it."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ...calc.errors import NOWHERE
from ...calc.results import Results
from ...calc.trace import Given, Traced
from ...inputs.market import CONTRACTS, DAYS_OFF, PARTICIPANTS, MarketTables
from ...inputs.report import Report
from ...inputs.settings import SETTINGS
from ...inputs.source import Source
from ...inputs.tables.rows import Row, Rows
from ...inputs.tables.table import Table
from .. import KINDS
from ..kind import InputTables, Needs
from .settling import Month
from .tables import KEPT_TABLES


def kept_rows(tables: Mapping[str, Rows]) -> dict[str, list[dict[str, Any]]]:
    """The rows of those of `tables` that are kept, in one order however the user's stood."""
    return {
        name: sorted(
            (row.values for row in rows), key=lambda row: [str(row[c.name]) for c in table.columns]
        )
        for name, table in KEPT_TABLES.items()
        if (rows := tables.get(name)) and rows.rows
    }


def traced_month(results: Results, prefix: str = "") -> Month:
    """The month that gave the results, with each number aware of its cell.

    `prefix` goes before the names of its tables, to tell two inputs apart.
    """
    settings = results.market.settings
    settings = settings._replace(**_traced(SETTINGS, settings._asdict()))
    unchecked = MarketTables(
        settings=settings,
        participants=Rows(PARTICIPANTS, NOWHERE),
        contracts=Rows(CONTRACTS, NOWHERE),
        days_off=Rows(DAYS_OFF, NOWHERE),
    )
    source = _KeptSource(results, prefix)
    tables = InputTables(source, unchecked, results.stages)
    traced = [kind for kind in KINDS if kind.is_traced]
    return Month(
        market=replace(results.market, settings=settings),
        stages=results.stages,
        records={kind.name: kind.read(tables) for kind in traced},
        has_trade=any(kind.needs is Needs.CONTRACTS and kind.is_in(source) for kind in traced),
        gone_contracts=results.gone_contracts,
    )


class _KeptSource(Source):
    """Gives the kept rows in place of files. They were checked once, so its report is not read."""

    def __init__(self, results: Results, prefix: str) -> None:
        self.place, self.report, self.attachments = NOWHERE, Report(), []
        self._kept, self._prefix = results.kept_input, prefix

    def has(self, table: Table) -> bool:
        return table.name in self._kept

    def read(self, table: Table, required: bool = True) -> Rows:
        named = replace(table, name=self._prefix + table.name)
        kept = self._kept.get(table.name, ())
        return Rows(table, NOWHERE, [Row(NOWHERE, _traced(named, row)) for row in kept])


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
