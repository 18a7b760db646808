"""The non-price zones (НЦЗ): ЦФР's payment scheme, its invoices, reports and registries."""

from collections.abc import Iterator

from ...calc.contract_rows import Advance, Final
from ...calc.market import Side, Stage
from ...calc.money import NO_MONEY
from ...calc.ncz.assumptions import NON_PRICE_ASSUMPTIONS
from ...calc.ncz.month import settle_non_price_zones
from ...calc.ncz.results import MonthlyAdvance, NonPriceResults
from ...calc.period import Period
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...inputs.market import NON_PRICE_ZONE, PRODUCT
from ...inputs.tables import cells
from ...samples.ncz_energy import invent_with_energy
from ..columns import INSTALMENT, PARTIES, PAYMENT_DATE, PRICE, SUMS, column, result_table
from ..kind import Kind, Needs, Output, Sample, ZoneBalance
from . import energy, invoices, obligations, registries, slips
from .events import paper_deadlines
from .tables import POSITIONS, SCHEDULES, read_non_price

_CONTRACT = (NON_PRICE_ZONE, *PARTIES, PRODUCT)
_MATRIX = result_table("ncz_matrix", *_CONTRACT, *SUMS, key=("zone", "product", "seller", "buyer"))
_ADVANCES = result_table(
    "ncz_advances",
    *_CONTRACT,
    PAYMENT_DATE,
    *SUMS,
    INSTALMENT,
    key=("zone", "product", "seller", "buyer", "instalment", "payment_date"),
)
_FINALS = result_table(
    "ncz_finals",
    *_CONTRACT,
    PAYMENT_DATE,
    *SUMS,
    column("volume", cells.VOLUME),
    PRICE,
    key=("zone", "product", "seller", "buyer", "contract"),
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
    name="Non-price zones",  # Not a message.
    caption="Неценовые зоны",
    inputs=[POSITIONS, SCHEDULES, energy.ENERGY_CONTRACTS],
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
        *energy.OUTPUTS,
    ],
    sources=invoices.SOURCES | obligations.SOURCES | registries.SOURCES,
    events=paper_deadlines,
    balances=_zone_balances,
    samples={"ncz": Sample(invent_with_energy, Period(2019, 1), participants=36, fewest=4)},
)
