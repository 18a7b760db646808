"""A whole input, read and checked."""

from pathlib import Path

from ..calc.market import Stage
from ..calc.month import Month
from .capacity import CAPACITY_TABLES, read_capacity
from .foresight import foresee_missing_contracts
from .market import MARKET_TABLES, read_market
from .report import Report
from .source import Source
from .stages import stages_of

INPUT_TABLES = (*MARKET_TABLES, *CAPACITY_TABLES)


def read_month(path: Path, stage: Stage | None = None) -> Month:
    """Raises InputError with every fault that can be found without settling."""
    report = Report()
    source = Source(path, INPUT_TABLES, report)
    market = read_market(source)
    capacity = read_capacity(source, market)
    stages = stages_of(capacity.final_columns, stage, report)
    if report.faults:
        foresee_missing_contracts(capacity, market, report)
    report.raise_faults()
    return Month(market.market(), stages, capacity.months(), report.warnings)
