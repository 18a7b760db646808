"""What a generator lost through an outage that a third party caused."""

from ...calc.lost_revenue.assumptions import LOST_REVENUE_ASSUMPTIONS
from ...calc.lost_revenue.month import LostRevenueResults, settle_lost_revenue
from ...calc.lost_revenue.records import (
    CapacityClaim,
    CapacityLoss,
    ContractKind,
    FreeContractLoss,
    HourLoss,
)
from ...calc.market import Stage
from ...calc.money import NO_MW
from ...calc.period import Period
from ...inputs.market import BUYER, GTP, LOT_GTP, PARTICIPANT
from ...inputs.tables import cells
from ...inputs.tables.cells import MEGAWATTS, MONEY, SIGNED_MONEY
from ...inputs.tables.hours import DATE, HOUR
from ...samples.lost_revenue import invent_lost_revenue
from ..columns import choice_of, column, columns, result_table
from ..kind import Kind, Output, Sample
from . import reports, slips
from .tables import (
    LOST_CAPACITY,
    LOST_HOURS,
    LOST_REVENUE_TABLES,
    MONTH,
    STATION,
    read_claimed_month,
)

_CLAIMS = result_table(
    "capacity_claims",
    PARTICIPANT,
    GTP,
    MONTH,
    *columns(MEGAWATTS, "delivered", "limit"),
    key=("gtp",),
)
_CAPACITY_LOSSES = result_table(
    "capacity_losses",
    PARTICIPANT,
    column("kind", choice_of(ContractKind)),
    LOT_GTP,
    *columns(MEGAWATTS, "volume", "assumed_volume", "bought", "assumed_bought"),
    *columns(MONEY, "cost", "assumed_cost", "purchase", "assumed_purchase", "fine", "assumed_fine"),
    *columns(SIGNED_MONEY, "lost_revenue", "extra_obligations"),
    column("shortfall", MEGAWATTS).optional(NO_MW),
    key=("participant", "kind", "gtp"),
)
_FREE_CONTRACT_LOSSES = result_table(
    "free_contract_losses",
    PARTICIPANT,
    GTP,
    BUYER,
    column("reduction", MEGAWATTS),
    key=("gtp", "buyer"),
)
_HOUR_LOSSES = result_table(
    "hour_losses",
    PARTICIPANT,
    STATION,
    GTP,
    DATE,
    HOUR,
    *columns(cells.KWH, "claimed", "regulated", "planned", "assumed", "decrease"),
    *columns(SIGNED_MONEY, "purchase", "assumed_purchase", "extra_purchase", "decrease_cost"),
    *columns(SIGNED_MONEY, "balancing_imbalance", "extra_balancing", "sale", "assumed_sale"),
    *columns(SIGNED_MONEY, "day_ahead_imbalance", "lost_revenue"),
    key=("gtp", "date", "hour"),
)

KIND = Kind(
    name="Lost revenue",  # Not a message.
    caption="Упущенная выгода",
    inputs=LOST_REVENUE_TABLES,
    subjects=[LOST_CAPACITY, LOST_HOURS],
    read=read_claimed_month,
    slips=slips.CHECKS,
    settle=settle_lost_revenue,
    assumptions=LOST_REVENUE_ASSUMPTIONS,
    results=LostRevenueResults,
    outputs=[
        Output(_CLAIMS, CapacityClaim, Stage.FINAL),
        Output(_CAPACITY_LOSSES, CapacityLoss, Stage.FINAL),
        Output(_FREE_CONTRACT_LOSSES, FreeContractLoss, Stage.FINAL),
        Output(_HOUR_LOSSES, HourLoss, Stage.FINAL),
    ],
    sources=reports.SOURCES,
    samples={
        "lost-revenue": Sample(invent_lost_revenue, Period(2018, 7), participants=8, fewest=8)
    },
)
