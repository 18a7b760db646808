"""Capacity sold by auction in the price zones, with the flow, fines and refusal sums."""

from ...calc.capacity.assumptions import CAPACITY_ASSUMPTIONS
from ...calc.capacity.month import settle_capacity
from ...calc.capacity.results import CapacityResults
from ...calc.period import Period
from ...samples.capacity import invent_capacity
from ...samples.capacity_terms import invent_full_capacity
from ..kind import Kind, Needs, Sample
from . import contract_lists, refusals, registries, slips, summaries
from .missing_contracts import report_missing_contracts
from .outputs import OUTPUTS
from .stations import STATION_NEEDS
from .tables import CAPACITY_TABLES, CONSUMPTION, GENERATION
from .terms import TERM_TABLES, read_capacity_month

KIND = Kind(
    name="Capacity",
    caption="Мощность",
    inputs=[*CAPACITY_TABLES, *TERM_TABLES, STATION_NEEDS],
    subjects=CAPACITY_TABLES,
    needs=Needs.CONTRACTS,
    final_columns=[(GENERATION, "delivered"), (CONSUMPTION, "peak")],
    read=read_capacity_month,
    slips=slips.CHECKS,
    further_faults=report_missing_contracts,
    settle=settle_capacity,
    is_traced=True,
    assumptions=CAPACITY_ASSUMPTIONS,
    results=CapacityResults,
    outputs=OUTPUTS,
    sources=registries.SOURCES | contract_lists.SOURCES | refusals.SOURCES | summaries.SOURCES,
    balances=summaries.zone_balances,
    samples={
        "capacity": Sample(invent_capacity, Period(2018, 7), participants=400, fewest=4),
        "capacity-full": Sample(invent_full_capacity, Period(2018, 7), participants=40, fewest=16),
    },
)
