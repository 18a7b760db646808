"""A month's claims of lost revenue, as rows of results."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..capacity.records import CapacityMonth
from ..capacity.results import CapacityResults
from ..context import Context
from ..market import Stage
from ..results import KindResults
from .capacity import capacity_losses, free_contract_losses
from .energy import hour_loss
from .records import CapacityClaim, CapacityLoss, Claims, FreeContractLoss, HourLoss


class ClaimedMonth(NamedTuple):
    claims: Claims
    capacity: CapacityMonth
    """The month as it really was."""


@dataclass(frozen=True)
class LostRevenueResults(KindResults):
    capacity_claims: Sequence[CapacityClaim] = ()
    capacity_losses: Sequence[CapacityLoss] = ()
    free_contract_losses: Sequence[FreeContractLoss] = ()
    hour_losses: Sequence[HourLoss] = ()


def settle_lost_revenue(month: ClaimedMonth, context: Context) -> LostRevenueResults:
    if Stage.FINAL not in context.stages:
        return LostRevenueResults()
    claims, actual = month.claims, context.results.of(CapacityResults)
    return LostRevenueResults(
        capacity_claims=sorted(claims.capacity),
        capacity_losses=list(capacity_losses(claims, month.capacity, actual, context.market)),
        free_contract_losses=list(free_contract_losses(claims, month.capacity)),
        hour_losses=sorted(
            hour_loss(claim, hour, imbalances)
            for claim, hour, imbalances in claims.hours
            if not hour.state_regulation  # The method does not cover such hours.
        ),
    )
