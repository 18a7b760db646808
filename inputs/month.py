"""A whole input, read and checked."""

from pathlib import Path

from ..calc.market import Stage
from ..calc.month import Month
from .accounts import ACCOUNT_TABLES, read_accounts
from .capacity import CAPACITY_TABLES, read_capacity
from .capacity_terms import MUST_RUN, TERM_TABLES, read_terms
from .foresight import foresee_missing_contracts
from .market import MARKET_TABLES, read_market
from .ncz import BILATERAL, NON_PRICE_TABLES, POSITIONS, check_balance, read_non_price
from .report import Report
from .source import Source
from .stages import stages_of

INPUT_TABLES = (*MARKET_TABLES, *CAPACITY_TABLES, *TERM_TABLES, *NON_PRICE_TABLES, *ACCOUNT_TABLES)
_UNDER_CONTRACTS = (*CAPACITY_TABLES, POSITIONS)
_SUBJECTS = (*_UNDER_CONTRACTS, BILATERAL, MUST_RUN)


def read_month(path: Path, stage: Stage | None = None) -> Month:
    """Raises InputError with every fault that can be found without settling."""
    report = Report()
    source = Source(path, INPUT_TABLES, report)
    if not any(map(source.has, _SUBJECTS)):
        names = ", ".join(table.name for table in _SUBJECTS)
        report.fault(source.place, f"holds nothing to settle; expected some of the tables {names}")
    market = read_market(source, needs_contracts=any(map(source.has, _UNDER_CONTRACTS)))
    capacity = read_capacity(source, market)
    capacity_month = read_terms(source, capacity, market)
    non_price = read_non_price(source, market)
    payments, balances = read_accounts(source, market)

    final_columns = [*capacity.final_columns, *non_price.final_columns]
    stages = stages_of(final_columns, stage, report)
    check_balance(non_price.positions, stages, report)
    if report.faults:
        foresee_missing_contracts(capacity, market, report)
    report.raise_faults()
    return Month(
        market=market.market(),
        stages=stages,
        capacity=capacity_month(),
        non_price=non_price.month(),
        payments=payments,
        balances=balances,
        warnings=report.warnings,
    )
