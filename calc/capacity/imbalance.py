"""Sharing out the gap between preliminary claims and obligations (Регламент 16, п. 13.1.6)."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from ...language import tr
from ..errors import SettlementError
from ..money import MONEY_PLACES, NO_MONEY, Megawatts, Money
from ..rule import INFERRED, RECOVERED, STATED, financial
from ..spread import spread
from ..trace import least

LEAST_COST = Decimal("1.00")
_IMBALANCE = financial("п. 13.1.6", STATED)
_SHARES = financial("п. 13.1.6", INFERRED)
_FLOOR = financial("п. 13.1.6, п. 4", RECOVERED)
_SURPLUS = financial("п. 13.1.6, п. 4б", INFERRED)


def zone_imbalance(claims: Iterable[Money], obligations: Iterable[Money]) -> Money:
    """Claims less obligations: positive if the buyers must pay more."""
    return _IMBALANCE.figure("imbalance", sum(claims, NO_MONEY) - sum(obligations, NO_MONEY))


def carry_imbalance(
    imbalance: Money, costs: Mapping[str, Money], peaks: Mapping[str, Megawatts]
) -> tuple[dict[str, Money], Money]:
    """The consumption points' costs after the imbalance, and the surplus they could not absorb."""
    weights = {gtp: peaks[gtp] for gtp, cost in costs.items() if cost > 0 and peaks[gtp]}
    if imbalance >= 0:
        if imbalance and not weights:
            raise SettlementError(
                tr(
                    "no consumption point has a cost that could carry an imbalance of {imbalance}",
                    imbalance=imbalance,
                )
            )
        raised = _with_shares(costs, imbalance, weights)
        return _SHARES.figures("obligation", raised), NO_MONEY

    settled, surplus = dict(costs), -imbalance
    while weights:
        shares = spread(surplus, weights, MONEY_PLACES)
        exhausted = [gtp for gtp, share in shares.items() if costs[gtp] - share < LEAST_COST]
        if not exhausted:
            lowered = {gtp: costs[gtp] - share for gtp, share in shares.items()}
            return settled | _SHARES.figures("obligation", lowered), NO_MONEY
        for gtp in exhausted:
            floor = least(costs[gtp], LEAST_COST)
            settled[gtp] = _FLOOR.figure("obligation, held at its least", floor, gtp)
            surplus -= costs[gtp] - settled[gtp]
            del weights[gtp]
    return settled, _FLOOR.figure("surplus left to sellers", surplus)


def with_surplus(
    claims: Mapping[str, Money], surplus: Money, weights: Mapping[str, Money]
) -> Mapping[str, Money]:
    """The sellers' claims, with the surplus that buyers could not absorb added by `weights`."""
    if not surplus:
        return claims
    if not any(weights.values()):
        raise SettlementError(
            tr(
                "no generation point outside КОМ НГО has a cost that could carry an imbalance of"
                " {surplus}",
                surplus=surplus,
            )
        )
    raised = _with_shares(claims, surplus, weights)
    return _SURPLUS.figures("claim", raised)


def _with_shares(
    costs: Mapping[str, Money], extra: Money, weights: Mapping[str, Decimal]
) -> dict[str, Money]:
    """`costs` with `extra` spread over them by `weights`."""
    shares = spread(extra, weights, MONEY_PLACES)
    return {gtp: cost + shares.get(gtp, NO_MONEY) for gtp, cost in costs.items()}
