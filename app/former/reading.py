"""The release's readers of tables, which took a source and the market's tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

from ...calc.bilateral import BilateralSale
from ...calc.capacity.records import CapacityMonth, Flow, GasConnection, Refusal
from ...calc.capacity.results import Surcharge
from ...calc.creditors import Debt, Inquiry
from ...calc.districts import NetFlows
from ...calc.former_tuples import as_released
from ...calc.market import Stage
from ...calc.metering import Meter, MeteredHour
from ...calc.must_run import MustRunSale
from ...calc.ncz.records import NonPriceMonth
from ...calc.reconciliation import Balance, Payment
from ...inputs.market import MarketTables
from ...inputs.source import Source
from ...inputs.tables.rows import Rows
from ...inputs.tables.table import Table
from ...kinds import districts
from ...kinds.bilateral import BILATERAL, read_bilateral
from ...kinds.bookkeeping import tables as bookkeeping
from ...kinds.capacity import tables as capacity_tables
from ...kinds.capacity import terms as capacity_terms
from ...kinds.capacity.stations import check_stations
from ...kinds.capacity.tables import CAPACITY_TABLES, CapacityTables
from ...kinds.creditors import tables as creditors
from ...kinds.kind import InputTables
from ...kinds.metering import tables as metering
from ...kinds.month.tables import OUTPUTS
from ...kinds.must_run import MUST_RUN, read_must_run
from ...kinds.ncz import tables as ncz
from .records import CapacityWithMustRun, with_bilateral, with_must_run

TERM_TABLES = (*capacity_terms.TERM_TABLES, MUST_RUN)
NON_PRICE_TABLES = (ncz.POSITIONS, ncz.SCHEDULES, BILATERAL)
METERING_TABLES = (*metering.METERING_TABLES, districts.NET_FLOWS)
GIVEN_TABLES = (*CAPACITY_TABLES, *TERM_TABLES, *NON_PRICE_TABLES)


class ResultTable(NamedTuple):
    table: Table
    record: Callable[..., Any]
    stage: Stage | None
    beside: str = ""


RESULT_TABLES = tuple(ResultTable(o.table, o.record, o.stage, o.beside) for o in OUTPUTS)


@dataclass(frozen=True)
class NonPriceTables:
    positions: Rows
    schedules: Rows
    bilateral: Rows

    @property
    def final_columns(self) -> list[tuple[Rows, str]]:
        return [(self.positions, "volume"), (self.positions, "cost"), (self.bilateral, "volume")]

    def month(self) -> NonPriceMonth:
        month = ncz.non_price_month(self.positions, self.schedules)
        return with_bilateral(month, self.bilateral.records(BilateralSale))


def read_non_price(source: Source, market: MarketTables) -> NonPriceTables:
    # With no stage and no advances the balance is left alone: the caller checks it.
    tables = InputTables(source, market, stages=(), has_issued_advances=True)
    ncz.read_non_price(tables)
    read_bilateral(tables)
    return NonPriceTables(*map(tables.rows, NON_PRICE_TABLES))


def read_capacity(source: Source, market: MarketTables) -> CapacityTables:
    return capacity_tables.read_capacity(_tables(source, market))


def final_columns(tables: CapacityTables, name: str) -> list[tuple[Rows, str]]:
    return [(tables.generation, "delivered"), (tables.consumption, "peak")]


def read_terms(
    source: Source, capacity: CapacityTables, market: MarketTables
) -> Callable[[], CapacityMonth]:
    """Returns what makes the month, to be called only when no fault was found."""
    tables = _tables(source, market)
    capacity_terms.check_terms(tables, capacity)
    check_stations(tables, capacity.generation)
    sales = read_must_run(tables)
    return lambda: with_must_run(capacity_terms.capacity_month(tables), sales)


def capacity_month(capacity: CapacityTables, terms: Sequence[Rows]) -> CapacityMonth:
    flow, gas, refusals, inflation, december, surcharges, must_run = terms
    return CapacityWithMustRun(
        zones=capacity.months(),
        flow=next(iter(flow.records(Flow)), None),
        gas_connections=gas.records(GasConnection),
        refusals=refusals.records(Refusal),
        inflation={row["year"]: row["cpi"] for _, row in inflation},
        december_selected={(row["year"], row["gtp"]): row["volume"] for _, row in december},
        surcharges=[Surcharge(**row) for _, row in surcharges],
        must_run=must_run.records(MustRunSale),
    )


def read_accounts(source: Source, market: MarketTables) -> tuple[list[Payment], list[Balance]]:
    accounts = bookkeeping.read_accounts(_tables(source, market))
    return (
        list(as_released("payments", accounts.payments)),
        list(as_released("balances", accounts.balances)),
    )


def read_creditors(source: Source, market: MarketTables) -> tuple[list[Inquiry], list[Debt]]:
    inquiries, debts = creditors.read_creditors(_tables(source, market))
    return list(as_released("inquiries", inquiries)), list(debts)


def read_meters(source: Source, market: MarketTables) -> list[tuple[Meter, Sequence[MeteredHour]]]:
    return metering.read_meters(_tables(source, market))


def read_net_flows(source: Source) -> list[NetFlows]:
    no_market = cast(MarketTables, None)  # Net flows name no party.
    return districts.read_net_flows(_tables(source, no_market))


def _tables(source: Source, market: MarketTables) -> InputTables:
    return InputTables(source, market, stages=tuple(Stage))
