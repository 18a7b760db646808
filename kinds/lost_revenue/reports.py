"""Rows of the lost-revenue reports: all that were calculated, and those that were asked for."""

from dataclasses import replace
from functools import partial
from typing import Any

from ...calc.lost_revenue.month import LostRevenueResults
from ...calc.lost_revenue.records import (
    CapacityClaim,
    CapacityLoss,
    ContractKind,
    FreeContractLoss,
    HourLoss,
)
from ...calc.lost_revenue.requests import Item, Requests
from ...calc.period import Period
from ...calc.results import Results
from ...forms.row_source import RowSource

_APPLICATIONS = "form_lr_1"


def without_applications(results: Results) -> Results:
    """The results without the applications, so that every report counts as asked for.

    A folder may hold a report that nobody asked for.
    """
    answers = {name: rows for name, rows in results.answers.items() if name != _APPLICATIONS}
    return replace(results, answers=answers)


def _requests(results: Results) -> Requests:
    return Requests(row._asdict() for row in results.answers.get(_APPLICATIONS, ()))


def _hours(item: Item, results: Results) -> list[HourLoss]:
    requests = _requests(results)
    return [
        row
        for row in results.of(LostRevenueResults).hour_losses
        if requests.asks(item, row.participant, row.gtp, Period.of(row.date))
    ]


def _capacity(item: Item, results: Results) -> list[CapacityLoss]:
    requests, period = _requests(results), results.market.period
    return [
        row
        for row in results.of(LostRevenueResults).capacity_losses
        if any(
            requests.asks(item, row.participant, gtp, period) for gtp in _points(row, item, results)
        )
    ]


def _points(loss: CapacityLoss, item: Item, results: Results) -> list[str]:
    """The claimed points whose revenue, or whose obligations, a row holds."""
    if loss.kind is not ContractKind.KOM:
        return [loss.gtp]
    lost = results.of(LostRevenueResults)
    claimed = [row.gtp for row in lost.capacity_claims if row.participant == loss.participant]
    if not claimed:  # Results that were calculated elsewhere may come without the claims.
        return [loss.gtp]
    outside_kom = {row.gtp: row for row in lost.capacity_losses if row.kind is not ContractKind.KOM}
    return [
        gtp
        for gtp in claimed
        if gtp not in outside_kom
        or (item is Item.CAPACITY_OBLIGATIONS and outside_kom[gtp].shortfall)
    ]


def _free_contracts(results: Results) -> list[FreeContractLoss]:
    """The losses of points for which either calculation on capacity is asked.

    The application has no item for this report.
    """
    requests, period = _requests(results), results.market.period
    items = (Item.CAPACITY_REVENUE, Item.CAPACITY_OBLIGATIONS)
    return [
        row
        for row in results.of(LostRevenueResults).free_contract_losses
        if any(requests.asks(item, row.participant, row.gtp, period) for item in items)
    ]


SOURCES: dict[str, RowSource[Any]] = {
    "capacity_claims": RowSource(
        CapacityClaim, lambda results: results.of(LostRevenueResults).capacity_claims
    ),
    "capacity_losses": RowSource(
        CapacityLoss, lambda results: results.of(LostRevenueResults).capacity_losses
    ),
    "free_contract_losses": RowSource(
        FreeContractLoss, lambda results: results.of(LostRevenueResults).free_contract_losses
    ),
    "hour_losses": RowSource(HourLoss, lambda results: results.of(LostRevenueResults).hour_losses),
    "requested_capacity_revenue": RowSource(
        CapacityLoss, partial(_capacity, Item.CAPACITY_REVENUE)
    ),
    "requested_capacity_obligations": RowSource(
        CapacityLoss, partial(_capacity, Item.CAPACITY_OBLIGATIONS)
    ),
    "requested_free_contracts": RowSource(FreeContractLoss, _free_contracts),
    "requested_purchases": RowSource(HourLoss, partial(_hours, Item.REGULATED_HOURS)),
    "requested_balancing": RowSource(HourLoss, partial(_hours, Item.BALANCING_HOURS)),
    "requested_sales": RowSource(HourLoss, partial(_hours, Item.DAY_AHEAD_HOURS)),
}
