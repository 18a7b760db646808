"""The non-price zones (НЦЗ): ЦФР's payment scheme and its invoices."""

from collections.abc import Iterator

from ...calc.contract_rows import Advance, Final
from ...calc.errors import Place as Place
from ...calc.market import Side, Stage
from ...calc.money import NO_MONEY
from ...calc.money import NO_MW as NO_MW
from ...calc.ncz.assumptions import NON_PRICE_ASSUMPTIONS
from ...calc.ncz.month import settle_non_price_zones
from ...calc.ncz.results import MonthlyAdvance, NonPriceResults
from ...calc.period import Period
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...forms.row_source import RowSource as RowSource
from ...forms.row_source import under_contract as under_contract
from ...inputs.market import ANY_ZONE as ANY_ZONE
from ...inputs.market import BUYER as BUYER
from ...inputs.market import CONTRACT as CONTRACT
from ...inputs.market import CONTRACT_DATE as CONTRACT_DATE
from ...inputs.market import GTP as GTP
from ...inputs.market import LOT_GTP as LOT_GTP
from ...inputs.market import (
    NON_PRICE_ZONE,
    PRODUCT,
)
from ...inputs.market import PARTICIPANT as PARTICIPANT
from ...inputs.market import PRICE_ZONE as PRICE_ZONE
from ...inputs.market import SELLER as SELLER
from ...inputs.market import SIDE as SIDE
from ...inputs.market import YEAR as YEAR
from ...inputs.plausibility.figures import Review as Review
from ...inputs.report import Report as Report
from ...inputs.tables import cells
from ...inputs.tables.cells import MEGAWATTS as MEGAWATTS
from ...inputs.tables.cells import MONEY as MONEY
from ...inputs.tables.cells import SIGNED_KWH as SIGNED_KWH
from ...inputs.tables.cells import SIGNED_MONEY as SIGNED_MONEY
from ...inputs.tables.cells import Choice as Choice
from ...inputs.tables.dates import read_date as read_date
from ...inputs.tables.hours import DATE as DATE
from ...inputs.tables.hours import HOUR as HOUR
from ...inputs.tables.hours import gaps as gaps
from ...inputs.tables.hours import slot as slot
from ...inputs.tables.rows import Rows as Rows
from ...inputs.tables.table import Column as Column
from ...inputs.tables.table import Table as Table
from ...samples.ncz import invent_non_price
from ..columns import COST as COST
from ..columns import (
    INSTALMENT,
    PARTIES,
    PAYMENT_DATE,
    PRICE,
    SUMS,
    column,
    result_table,
)
from ..columns import TOTAL as TOTAL
from ..columns import VAT as VAT
from ..columns import choice_of as choice_of
from ..columns import columns as columns
from ..kind import Event as Event
from ..kind import InputTables as InputTables
from ..kind import Kind, Needs, Output, Sample, ZoneBalance
from ..kind import ShownSum as ShownSum
from . import invoices, slips
from .tables import POSITIONS, SCHEDULES, read_non_price

_CONTRACT = (NON_PRICE_ZONE, *PARTIES, PRODUCT)
_MATRIX = result_table("ncz_matrix", *_CONTRACT, *SUMS, key="zone product seller buyer")
_ADVANCES = result_table(
    "ncz_advances",
    *_CONTRACT,
    PAYMENT_DATE,
    *SUMS,
    INSTALMENT,
    key="zone product seller buyer instalment payment_date",
)
_FINALS = result_table(
    "ncz_finals",
    *_CONTRACT,
    PAYMENT_DATE,
    *SUMS,
    column("volume", cells.VOLUME),
    PRICE,
    key="zone product seller buyer contract",
)


def _zone_balances(results: Results, stage: Stage) -> Iterator[ZoneBalance]:
    positions = results.of_stage(stage).kept_input.get(POSITIONS.name, ())
    figure = "advance_cost" if stage is Stage.ADVANCE else "cost"
    sold, bought = (
        sums_by_key((row["zone"], row[figure]) for row in positions if row["side"] is side)
        for side in (Side.SELL, Side.BUY)
    )
    for zone, claims in sold.items():
        yield ZoneBalance(zone, stage, claims=claims, obligations=bought.get(zone, NO_MONEY))


KIND = Kind(
    name="Non-price zones",
    inputs=[POSITIONS, SCHEDULES],
    subjects=[POSITIONS],
    needs=Needs.CONTRACTS,
    final_columns=[(POSITIONS, "volume"), (POSITIONS, "cost")],
    read=read_non_price,
    slips=slips.CHECKS,
    settle=settle_non_price_zones,
    is_traced=True,
    assumptions=NON_PRICE_ASSUMPTIONS,
    results=NonPriceResults,
    outputs=[
        Output(_MATRIX, MonthlyAdvance, Stage.ADVANCE),
        Output(_ADVANCES, Advance, Stage.ADVANCE, beside="ncz_finals"),
        Output(_FINALS, Final, Stage.FINAL),
    ],
    sources=invoices.SOURCES,
    balances=_zone_balances,
    samples={"ncz": Sample(invent_non_price, Period(2019, 1), participants=36, fewest=4)},
)
