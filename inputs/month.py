"""A whole input, read and checked."""

from collections.abc import Callable, Sequence
from pathlib import Path

from ..calc.market import Stage
from ..calc.month import Month
from ..calc.period import Period
from .accounts import ACCOUNT_TABLES, read_accounts
from .answers import AnswerTable, read_answers
from .capacity import CAPACITY_TABLES, read_capacity
from .capacity_terms import MUST_RUN, TERM_TABLES, read_terms
from .creditors import CREDITOR_TABLES, INQUIRIES, read_creditors
from .foresight import foresee_missing_contracts
from .given import given_rows
from .lost_revenue import LOST_CAPACITY, LOST_HOURS, LOST_REVENUE_TABLES, read_claims
from .market import MARKET_TABLES, read_market
from .metering import METERING_TABLES, NET_FLOWS, READINGS, read_meters, read_net_flows
from .ncz import BILATERAL, NON_PRICE_TABLES, POSITIONS, check_balance, read_non_price
from .plausibility import warn_of_slips
from .report import Report
from .settings import SETTINGS
from .source import Source
from .stages import stages_of

INPUT_TABLES = (
    *MARKET_TABLES,
    *CAPACITY_TABLES,
    *TERM_TABLES,
    *NON_PRICE_TABLES,
    *ACCOUNT_TABLES,
    *LOST_REVENUE_TABLES,
    *CREDITOR_TABLES,
    *METERING_TABLES,
)
_UNDER_CONTRACTS = (*CAPACITY_TABLES, POSITIONS)
_SUBJECTS = (*_UNDER_CONTRACTS, BILATERAL, MUST_RUN, LOST_CAPACITY, LOST_HOURS, INQUIRIES)
_OF_NO_PARTY = (READINGS, NET_FLOWS)


def read_month(
    path: Path,
    stage: Stage | None = None,
    forms: Sequence[AnswerTable] = (),
    has_advances: Callable[[Period], bool] = lambda period: False,
) -> Month:
    """Raises InputError with every fault that can be found without settling.

    `has_advances` tells whether a period's advances are issued, so that the input's do not count.
    """
    report = Report()
    answered = [each.table for each in forms]
    source = Source(path, (*INPUT_TABLES, *answered), report, attached=(".xml", ".zip"))
    of_parties = any(map(source.has, (*_SUBJECTS, *answered)))
    if not (of_parties or source.attachments or any(map(source.has, _OF_NO_PARTY))):
        names = ", ".join(table.name for table in (*_SUBJECTS, *_OF_NO_PARTY, *answered))
        inner = [str(file.parent) for file in sorted(path.glob(f"*/{SETTINGS.name}.*"))]
        advice = f"name {' '.join(inner)}" if inner else f"expected some of the tables {names}"
        report.fault(source.place, f"holds nothing to settle; {advice}")
    market = read_market(source, any(map(source.has, _UNDER_CONTRACTS)), of_parties)
    capacity = read_capacity(source, market)
    capacity_month = read_terms(source, capacity, market)
    non_price = read_non_price(source, market)
    payments, balances = read_accounts(source, market)
    claims = read_claims(source, capacity, market)
    inquiries, debts = read_creditors(source, market)
    meters, net_flows = read_meters(source, market), read_net_flows(source)
    answers = read_answers(source, forms, market)

    final_columns = [*capacity.final_columns, *non_price.final_columns]
    stages = stages_of(final_columns, stage, report)
    if (claims.capacity or claims.hours) and Stage.FINAL not in stages and stage is None:
        report.fault(source.place, "has no final data yet, which lost revenue needs")
    is_issued = market.settings is not None and has_advances(market.settings.period)
    check_balance(non_price.positions, stages, report, with_advances=not is_issued)
    warn_of_slips(source.taken, report)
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
        claims=claims,
        meters=meters,
        net_flows=net_flows,
        inquiries=inquiries,
        debts=debts,
        answers=answers,
        given=given_rows(source.taken),
        warnings=report.warnings,
    )
