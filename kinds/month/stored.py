"""Reading a `results` folder back."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...calc.market import Market, Product, Stage
from ...calc.money import rounded
from ...calc.payments import calendar_warnings
from ...calc.results import Assumed, Results
from ...inputs.market import CONTRACTS, MarketTables, read_market
from ...inputs.report import Report
from ...inputs.source import Source
from ...inputs.tables.rows import Rows
from ...inputs.tables.table import Table
from ...language import tr
from ..kind import Output
from .answers import AnswerTable, read_answers
from .issued_advances import advance_tables
from .kept_input import kept_rows
from .outputs import parts_from
from .result_checks import check_results
from .stored_source import StoredSource
from .tables import (
    ASSUMED,
    GONE_CONTRACTS,
    KEPT_TABLES,
    ORIGIN,
    OUTPUTS,
    PARTY_COLUMNS,
    STAGES,
    STORED_TABLES,
    as_issued,
)


def read_results(
    path: Path,
    stage: Stage | None = None,
    forms: Sequence[AnswerTable] = (),
    unchanged: Collection[str] = (),
) -> Results:
    """Results that we wrote, or that were calculated elsewhere; checked like any input.

    `unchanged` names the files that are known to be as a run left them. Their figures were
    checked then, and need not be again.
    """
    report = Report()
    source = StoredSource(
        path, (*STORED_TABLES, *(each.table for each in forms)), report, unchanged
    )
    present = [output for output in OUTPUTS if source.has(output.table)]
    if not present and not any(source.has(each.table) for each in forms):
        report.fault(source.place, tr("holds no results; name the results folder of a run"))
        report.raise_faults()

    gone = _gone_contracts(source)
    common = read_market(source, gone=set(gone))
    tables = {output: source.read(output.table) for output in present}
    answers = read_answers(source, forms, common)
    kept_input, assumptions = _kept_input(source), _assumptions(source)
    listed = {row["stage"] for _, row in source.read(STAGES, required=False).whole()}
    issued, folder = None, ""
    if source.has(ORIGIN):  # Its advances are held to the parties and dates of their own day.
        advances = {each: tables.pop(each) for each in present if each.stage is Stage.ADVANCE}
        issued = _issued_advances(source, advances)
        folder = "".join(row["folder"] for _, row in source.read(ORIGIN).whole())
    market, records = _checked(tables, common, source, CONTRACTS)
    if issued:
        records |= advance_tables(issued)

    held = {output.stage for output in present}
    if stage and stage not in held:
        if stage is Stage.ADVANCE:
            message = tr("holds no results of the advance stage")
        else:
            message = tr("holds no results of the final stage")
        report.fault(source.place, message)
        report.raise_faults()
    return Results(
        market,
        stages=(stage,) if stage else tuple(s for s in Stage if s in (listed or held)),
        parts=parts_from(records),
        answers=answers,
        kept_input=kept_input,
        assumptions=assumptions,
        warnings=[*report.warnings, *calendar_warnings(market.period, market.calendar)],
        issued_advances=issued,
        advances_folder=folder,
        gone_contracts=gone,
    )


def read_parties(path: Path) -> Market:
    """The settings, participants and contracts of a `results` folder, without its figures."""
    report = Report()
    source = StoredSource(path, STORED_TABLES, report)
    common = read_market(source, needs_contracts=False, gone=set(_gone_contracts(source)))
    report.raise_faults()
    return common.market()


def _gone_contracts(source: Source) -> list[str]:
    return [row["contract"] for _, row in source.read(GONE_CONTRACTS, required=False).whole()]


def _kept_input(
    source: Source, stored_as: Callable[[Table], Table] = lambda table: table
) -> dict[str, list[dict[str, Any]]]:
    return kept_rows(
        {name: source.read(stored_as(t), required=False) for name, t in KEPT_TABLES.items()}
    )


def _assumptions(source: Source, table: Table = ASSUMED) -> list[Assumed]:
    return [Assumed(row["rule"]) for _, row in source.read(table, required=False).whole()]


def _issued_advances(source: StoredSource, advances: Mapping[Output, Rows]) -> Results:
    common = read_market(source, stored_as=as_issued)
    basis = {
        output: source.read(as_issued(output.table), required=False)
        for output in OUTPUTS
        if output.before_finals
    }
    kept_input = _kept_input(source, as_issued)
    assumptions = _assumptions(source, as_issued(ASSUMED))
    market, records = _checked({**basis, **advances}, common, source, as_issued(CONTRACTS))
    return Results(
        market,
        (Stage.ADVANCE,),
        parts=parts_from(records),
        kept_input=kept_input,
        assumptions=assumptions,
    )


def _checked(
    tables: Mapping[Output, Rows], common: MarketTables, source: StoredSource, contracts: Table
) -> tuple[Market, dict[str, Sequence[Any]]]:
    """The market, and each table's records by its name. Raises every fault found so far."""
    report = source.report
    for rows in tables.values():
        common.check_parties(rows, PARTY_COLUMNS, report)
    report.raise_faults()
    market = common.market()
    if ready := source.ready.get(contracts.name):
        market = replace(market, contracts={each.number: each for each in ready})
    for rows in tables.values():
        _number_instalments(rows, market)
        check_results(rows, market, report)
    report.raise_faults()
    records: dict[str, Sequence[Any]] = {}
    for output, rows in tables.items():
        own = source.ready.get(rows.table.name) or [output.record(**row) for _, row in rows]
        records[output.name] = _in_their_units(output, own)
    return market, records


def _number_instalments(rows: Rows, market: Market) -> None:
    """Fill in each advance's missing instalment from its payment date."""
    for _, row in rows:
        if row.get("instalment", 1) is None:
            row["instalment"] = 1 if row["payment_date"] < market.period.day(28) else 2


def _in_their_units(output: Output, records: Sequence[Any]) -> Sequence[Any]:
    """The records, with each volume of energy in whole kWh; its column has the places of MW."""
    if not {"product", "volume"} <= {column.name for column in output.table.columns}:
        return records
    return [
        row._replace(volume=rounded(row.volume, 0)) if row.product is Product.ENERGY else row
        for row in records
    ]
