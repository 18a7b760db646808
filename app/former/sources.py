"""The release's sources of rows, which were plain functions of the results."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from ...calc.money import Money
from ...calc.results import Results
from ...kinds.month import library

Source: TypeAlias = Callable[[Results], Sequence[Any]]
Sums: TypeAlias = tuple[Money, Money | None, Money]

SOURCES: dict[str, Source] = {name: source.rows for name, source in library.SOURCES.items()}


def _only(*names: str) -> dict[str, Source]:
    return {name: SOURCES[name] for name in names}


CAPACITY = _only(
    "advances",
    "contract_fines",
    "finals",
    "flow_finals",
    "flow_points",
    "fsk_regions",
    "must_run",
    "plant_fines",
    "point_fines",
    "settlements",
)
CONTRACT_LISTS = _only("flow_contracts", "kom_contracts", "ngo_contracts", "removed_flow_contracts")
CREDITORS = _only("creditor_claims", "debt_free")
HOURLY = _only("district_hours", "meter_hours", "section_hours")
INVOICES = _only("advance_invoices", "bilateral", "final_invoices")
REFUSALS = _only("contract_refusals", "point_refusals", "point_refusals_of_all_years")
SUMMARIES = _only(
    "buyer_summaries",
    "consumption_points",
    "generation_points",
    "seller_summaries",
    "surcharge_parts",
    "surcharged_sales",
)
