"""Reading a `results` folder back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..calc.market import Market, Product, Stage
from ..calc.money import rounded
from ..calc.payments import calendar_warnings
from ..calc.results import Results
from .answers import AnswerTable, read_answers
from .given import STORED_TABLES, given_rows
from .issued_advances import (
    ADVANCE_TABLES,
    BASIS_TABLES,
    GONE_CONTRACTS,
    ISSUED_TABLES,
    ORIGIN,
    as_issued,
)
from .market import MARKET_TABLES, MarketTables, read_market
from .report import Report
from .result_checks import check_results
from .result_tables import RESULT_TABLES, STAGES, ResultTable
from .source import Source
from .tables.rows import Rows
from .tables.table import Table

_TABLES = (
    *MARKET_TABLES,
    STAGES,
    *STORED_TABLES.values(),
    *(each.table for each in RESULT_TABLES),
    *ISSUED_TABLES,
)


def read_results(
    path: Path, stage: Stage | None = None, forms: Sequence[AnswerTable] = ()
) -> Results:
    """Results that we wrote, or that were calculated elsewhere; checked like any input."""
    report = Report()
    source = Source(path, (*_TABLES, *(each.table for each in forms)), report, defused=True)
    present = [each for each in RESULT_TABLES if source.has(each.table)]
    if not present and not any(source.has(each.table) for each in forms):
        report.fault(source.place, "holds no results; name the results folder of a run")
        report.raise_faults()

    gone = _gone_contracts(source)
    common = read_market(source, gone=set(gone))
    tables = {each: source.read(each.table) for each in present}
    answers = read_answers(source, forms, common)
    given = _given(source)
    listed = {row["stage"] for _, row in source.read(STAGES, required=False).whole()}
    issued, folder = None, ""
    if source.has(ORIGIN):  # Its advances are held to the parties and dates of their own day.
        advances = {e: tables.pop(e) for e in present if e.table.name in ADVANCE_TABLES}
        issued = _issued_advances(source, advances)
        folder = "".join(row["folder"] for _, row in source.read(ORIGIN).whole())
    market, records = _checked(tables, common, report)
    if issued:
        records |= {name: getattr(issued, name) for name in ADVANCE_TABLES}

    held = {each.stage for each in present}
    if stage and stage not in held:
        report.fault(source.place, f"holds no results of the {stage} stage")
        report.raise_faults()
    return Results(
        market,
        stages=(stage,) if stage else tuple(s for s in Stage if s in (listed or held)),
        answers=answers,
        given=given,
        warnings=[*report.warnings, *calendar_warnings(market.period, market.calendar)],
        issued_advances=issued,
        advances_folder=folder,
        gone_contracts=gone,
        **records,
    )


def read_parties(path: Path) -> Market:
    """The settings, participants and contracts of a `results` folder, without its figures."""
    report = Report()
    source = Source(path, _TABLES, report, defused=True)
    common = read_market(source, needs_contracts=False, gone=set(_gone_contracts(source)))
    report.raise_faults()
    return common.market()


def _gone_contracts(source: Source) -> list[str]:
    return [row["contract"] for _, row in source.read(GONE_CONTRACTS, required=False).whole()]


def _given(
    source: Source, stored_as: Callable[[Table], Table] = lambda table: table
) -> dict[str, list[dict[str, Any]]]:
    return given_rows(
        {name: source.read(stored_as(t), required=False) for name, t in STORED_TABLES.items()}
    )


def _issued_advances(source: Source, advances: Mapping[ResultTable, Rows]) -> Results:
    common = read_market(source, stored_as=as_issued)
    basis = {
        each: source.read(as_issued(each.table), required=False)
        for each in RESULT_TABLES
        if each.table.name in BASIS_TABLES
    }
    given = _given(source, as_issued)
    market, records = _checked({**basis, **advances}, common, source.report)
    return replace(Results(market, (Stage.ADVANCE,), given=given), **records)


def _checked(
    tables: Mapping[ResultTable, Rows], common: MarketTables, report: Report
) -> tuple[Market, dict[str, Any]]:
    """The market, and each table's records by its name. Raises every fault found so far."""
    for rows in tables.values():
        common.check_parties(rows, ("participant", "seller", "buyer"), report)
    report.raise_faults()
    market = common.market()
    for rows in tables.values():
        _number_instalments(rows, market)
        check_results(rows, market, report)
    report.raise_faults()
    return market, {
        each.table.name: [each.record(**_in_its_unit(row)) for _, row in rows]
        for each, rows in tables.items()
    }


def _number_instalments(rows: Rows, market: Market) -> None:
    """Where the column is absent, the payment date tells."""
    for _, row in rows:
        if row.get("instalment", 1) is None:
            row["instalment"] = 1 if row["payment_date"] < market.period.day(28) else 2


def _in_its_unit(row: dict[str, Any]) -> dict[str, Any]:
    """Energy is in whole kWh, though it shares a column with MW."""
    is_kwh = row.get("product") is Product.ENERGY and "volume" in row
    return row | {"volume": rounded(row["volume"], 0)} if is_kwh else row
