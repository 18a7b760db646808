"""Reading a `results` folder back."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..calc.market import Market, Product, Stage
from ..calc.money import rounded
from ..calc.payments import calendar_warnings
from ..calc.results import Results
from .answers import AnswerTable, read_answers
from .given import STORED_TABLES, given_rows
from .market import MARKET_TABLES, read_market
from .report import Report
from .result_checks import check_results
from .result_tables import RESULT_TABLES, STAGES
from .rows import Rows
from .source import Source

_TABLES = (*MARKET_TABLES, STAGES, *STORED_TABLES.values(), *(t.table for t in RESULT_TABLES))


def read_results(
    path: Path, stage: Stage | None = None, forms: Sequence[AnswerTable] = ()
) -> Results:
    """Results that we wrote, or that were calculated elsewhere; checked like any input."""
    report = Report()
    source = Source(path, (*_TABLES, *(each.table for each in forms)), report, defused=True)
    given = [each for each in RESULT_TABLES if source.has(each.table)]
    if not given and not any(source.has(each.table) for each in forms):
        report.fault(source.place, "holds no results; name the results folder of a run")
        report.raise_faults()
    common = read_market(source)
    tables = {each: source.read(each.table) for each in given}
    answers = read_answers(source, forms, common)
    inputs = {name: source.read(table, required=False) for name, table in STORED_TABLES.items()}
    listed = {row["stage"] for _, row in source.read(STAGES, required=False).whole()}
    for rows in tables.values():
        common.check_parties(rows, ("participant", "seller", "buyer"), report)
    report.raise_faults()

    market = common.market()
    for rows in tables.values():
        _number_instalments(rows, market)
        check_results(rows, market, report)
    report.raise_faults()
    held = {each.stage for each in given}
    if stage and stage not in held:
        report.fault(source.place, f"holds no results of the {stage} stage")
        report.raise_faults()
    stages = (stage,) if stage else tuple(s for s in Stage if s in (listed or held))
    records: dict[str, Any] = {
        each.table.name: [each.record(**_in_its_unit(row)) for _, row in rows]
        for each, rows in tables.items()
    }
    warnings = [*report.warnings, *calendar_warnings(market.period, market.calendar)]
    records |= {"answers": answers, "given": given_rows(inputs), "warnings": warnings}
    return Results(market, stages, **records)


def read_parties(path: Path) -> Market:
    """The settings, participants and contracts of a `results` folder, without its figures."""
    report = Report()
    common = read_market(Source(path, _TABLES, report, defused=True), needs_contracts=False)
    report.raise_faults()
    return common.market()


def _number_instalments(rows: Rows, market: Market) -> None:
    """Where the column is absent, the payment date tells."""
    for _, row in rows:
        if row.get("instalment", 1) is None:
            row["instalment"] = 1 if row["payment_date"] < market.period.day(28) else 2


def _in_its_unit(row: dict[str, Any]) -> dict[str, Any]:
    """Energy is in whole kWh, though it shares a column with MW."""
    is_kwh = row.get("product") is Product.ENERGY and "volume" in row
    return row | {"volume": rounded(row["volume"], 0)} if is_kwh else row
