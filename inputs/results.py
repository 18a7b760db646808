"""The tables of a `results` folder, and reading them back."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ..calc.market import Market, Stage
from ..calc.payments import calendar_warnings
from ..calc.results import Advance, Final, Fine, PointTotal, Results
from . import cells
from .cells import MEGAWATTS, MONEY, Choice
from .dates import read_date
from .market import (
    BUYER,
    GTP,
    LOT_GTP,
    MARKET_TABLES,
    PARTICIPANT,
    PRICE_ZONE,
    SELLER,
    read_market,
)
from .report import Report
from .result_checks import check_results
from .rows import Rows
from .source import Source
from .table import Column, Table


class ResultTable(NamedTuple):
    """A table whose name is also its field in `Results`."""

    table: Table
    record: Callable[..., Any]
    stage: Stage


def _result(name: str, record: Any, stage: Stage, key: str, *columns: Column) -> ResultTable:
    return ResultTable(Table(name, name, columns, tuple(key.split())), record, stage)


def _figure(name: str, read: Callable[..., Any], optional: bool = False) -> Column:
    return Column(name, "", read, default=None) if optional else Column(name, "", read)


_CONTRACT = (PRICE_ZONE, Column("contract", "", cells.identifier, default=""), SELLER, BUYER)
_PAYMENT_DATE = _figure("payment_date", read_date)
_SUMS = (_figure("cost", MONEY), _figure("vat", MONEY, optional=True), _figure("total", MONEY))
_PRICE = _figure("price", cells.CALCULATED_PRICE)
_INSTALMENT = _figure("instalment", Choice({1: "1", 2: "2"}), optional=True)
_POINT = (
    PRICE_ZONE,
    GTP,
    PARTICIPANT,
    _figure("advance_volume", MEGAWATTS),
    _figure("advance_cost", MONEY),
    _figure("volume", MEGAWATTS, optional=True),
    _figure("preliminary_cost", MONEY, optional=True),
    _figure("cost", MONEY, optional=True),
)

RESULT_TABLES = (
    _result("sales", PointTotal, Stage.ADVANCE, "zone gtp", *_POINT),
    _result("purchases", PointTotal, Stage.ADVANCE, "zone gtp", *_POINT),
    _result(
        "advances", Advance, Stage.ADVANCE, "zone seller buyer gtp instalment payment_date",
        *_CONTRACT, LOT_GTP, _PAYMENT_DATE, *_SUMS, _INSTALMENT,
    ),
    _result(
        "finals", Final, Stage.FINAL, "zone seller buyer gtp contract",
        *_CONTRACT, LOT_GTP, _PAYMENT_DATE, *_SUMS,
        _figure("agreed_volume", MEGAWATTS), _figure("volume", MEGAWATTS), _PRICE,
    ),
    _result(
        "fines", Fine, Stage.FINAL, "zone gtp buyer_gtp",
        *_CONTRACT, GTP, _figure("buyer_gtp", cells.point_code),
        _figure("unfined_volume", MEGAWATTS), _figure("fined_volume", MEGAWATTS), _PRICE,
        _figure("fine", MONEY),
    ),
)  # fmt: skip

STAGES = Table(
    "stages", "stages", (Column("stage", "", Choice({stage: stage.value for stage in Stage})),)
)


def read_results(path: Path, stage: Stage | None = None) -> Results:
    """Results that we wrote, or that were calculated elsewhere; checked like any input."""
    report = Report()
    known = (*MARKET_TABLES, STAGES, *(each.table for each in RESULT_TABLES))
    source = Source(path, known, report, defused=True)
    given = [each for each in RESULT_TABLES if source.has(each.table)]
    if not given:
        report.fault(source.place, "holds no results; name the results folder of a run")
        report.raise_faults()
    common = read_market(source)
    tables = {each: source.read(each.table) for each in given}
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
        each.table.name: [each.record(**row) for _, row in rows] for each, rows in tables.items()
    }
    warnings = [*report.warnings, *calendar_warnings(market)]
    return replace(Results(market, stages, warnings=warnings), **records)


def _number_instalments(rows: Rows, market: Market) -> None:
    """Where the column is absent, the payment date tells."""
    for _, row in rows:
        if row.get("instalment", 1) is None:
            row["instalment"] = 1 if row["payment_date"] < market.period.day(28) else 2
