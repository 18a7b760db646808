"""Settling whatever a month's input holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from .assumptions import ASSUMPTIONS
from .capacity.records import CapacityMonth
from .capacity.settlement import settle_capacity
from .contracts import ContractBook
from .creditors import Debt, Inquiry, creditor_claims
from .districts import NetFlows, district_hour
from .errors import Fault, InputError
from .issued_advances import with_issued_advances
from .lost_revenue.capacity import capacity_losses, free_contract_losses
from .lost_revenue.energy import hour_loss
from .lost_revenue.records import Claims
from .market import Market, Stage
from .metering import Meter, MeteredHour, meter_hours, section_hours
from .money import exactly
from .ncz.records import NonPriceMonth
from .ncz.settlement import settle_non_price_zones
from .payments import calendar_warnings
from .results import Assumed, Balance, Payment, Results
from .rule import recording
from .top_ups import top_ups, with_undelivered


@dataclass(frozen=True)
class Month:
    """A checked input."""

    market: Market
    stages: tuple[Stage, ...]
    capacity: CapacityMonth = field(default_factory=CapacityMonth)
    non_price: NonPriceMonth = field(default_factory=NonPriceMonth)
    payments: Sequence[Payment] = ()
    balances: Sequence[Balance] = ()
    claims: Claims = field(default_factory=Claims)
    meters: Sequence[tuple[Meter, Sequence[MeteredHour]]] = ()
    net_flows: Sequence[NetFlows] = ()
    inquiries: Sequence[Inquiry] = ()
    debts: Sequence[Debt] = ()
    answers: Mapping[str, Sequence[Any]] = field(default_factory=dict[str, Sequence[Any]])
    given: Mapping[str, Sequence[Mapping[str, Any]]] = field(default_factory=dict[str, Any])
    warnings: Sequence[Fault] = ()
    issued_advances: Results | None = None
    """With these, the month's advances are not calculated."""
    advances_folder: str = ""
    gone_contracts: Sequence[str] = ()


@exactly
def settle(month: Month, is_traced: bool = False) -> Results:
    with recording(is_traced) as record:
        results = _settled(month)
    earlier = {row.rule for row in results.assumptions}
    used = [key for key, each in ASSUMPTIONS.items() if each in record.rules or key in earlier]
    return replace(results, assumptions=list(map(Assumed, used)))


def _settled(month: Month) -> Results:
    book = ContractBook(month.market, month.gone_contracts)
    results = Results(
        month.market,
        month.stages,
        payments=sorted(month.payments),
        balances=sorted(month.balances),
        inquiries=sorted(month.inquiries),
        answers=month.answers,
        given=month.given,
        warnings=[*month.warnings, *calendar_warnings(month.market.period, month.market.calendar)],
        issued_advances=month.issued_advances,
        advances_folder=month.advances_folder,
        gone_contracts=month.gone_contracts,
    )
    results = settle_capacity(results, month.capacity, book)
    results = settle_non_price_zones(results, month.non_price, book)
    if faults := book.faults():
        raise InputError(faults, results.warnings)
    has_finals = Stage.FINAL in month.stages and bool(results.sales or month.non_price.positions)
    if month.issued_advances:
        results = with_issued_advances(results, month.issued_advances, has_finals)
    if has_finals:
        lots = {point.gtp: point.lot for zone in month.capacity.zones for point in zone.generation}
        results = with_undelivered(results, lots)
    finals = [*results.finals, *results.ncz_finals]
    metered = [row for meter, hours in month.meters for row in meter_hours(meter, hours)]
    results = results.plus(
        settlements=top_ups(finals, [*results.advances, *results.ncz_advances]),
        meter_hours=metered,
        section_hours=section_hours([meter for meter, _ in month.meters], metered),
        district_hours=map(district_hour, sorted(month.net_flows)),
        creditor_claims=[
            c for each in results.inquiries for c in creditor_claims(each, month.debts)
        ],
    )
    if Stage.FINAL not in month.stages:
        return results
    return results.plus(
        capacity_claims=sorted(month.claims.capacity),
        capacity_losses=capacity_losses(month.claims, month.capacity, results),
        free_contract_losses=free_contract_losses(month.claims, month.capacity),
        hour_losses=sorted(hour_loss(*each) for each in month.claims.hours),
    )
