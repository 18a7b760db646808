"""Sharing out the gap between preliminary claims and obligations (Регламент 16, п. 13.1.6)."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from ..errors import SettlementError
from ..money import MONEY_PLACES, NO_MONEY, Megawatts, Money
from ..spread import spread

LEAST_COST = Decimal("1.00")


def zone_imbalance(claims: Iterable[Money], obligations: Iterable[Money]) -> Money:
    return sum(claims, NO_MONEY) - sum(obligations, NO_MONEY)


def carry_imbalance(
    imbalance: Money, costs: Mapping[str, Money], peaks: Mapping[str, Megawatts]
) -> tuple[dict[str, Money], Money]:
    """The consumption points' costs after the imbalance, and the surplus they could not absorb."""
    carriers = {gtp: peaks[gtp] for gtp, cost in costs.items() if cost > 0}
    if imbalance >= 0:
        return with_shares(costs, imbalance, carriers, "consumption point"), NO_MONEY

    settled, surplus = dict(costs), -imbalance
    while carriers:
        shares = spread(surplus, carriers, MONEY_PLACES)
        exhausted = [gtp for gtp, share in shares.items() if costs[gtp] - share < LEAST_COST]
        if not exhausted:
            return settled | {gtp: costs[gtp] - share for gtp, share in shares.items()}, NO_MONEY
        for gtp in exhausted:
            settled[gtp] = LEAST_COST
            surplus -= costs[gtp] - LEAST_COST
            del carriers[gtp]
    return settled, surplus


def with_shares(
    costs: Mapping[str, Money], extra: Money, weights: Mapping[str, Decimal], carrier: str
) -> dict[str, Money]:
    """`costs` with `extra` spread over them by `weights`."""
    if extra and not any(weights.values()):
        raise SettlementError(f"no {carrier} has a cost that could carry an imbalance of {extra}")
    shares = spread(extra, weights, MONEY_PLACES)
    return {gtp: cost + shares.get(gtp, NO_MONEY) for gtp, cost in costs.items()}
