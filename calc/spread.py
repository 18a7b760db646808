"""Proportional distribution that loses no kopeck (Регламент 16, прил. 56, п. 3.2)."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from .assumptions import SPREAD
from .money import from_units, to_units
from .rule import is_tracing
from .trace import Operation, Traced

Key = TypeVar("Key", str, int, tuple[Any, ...])


def spread(total: Decimal, weights: Mapping[Key, Decimal], places: int) -> dict[Key, Decimal]:
    """Share `total` by weight so that the rounded shares add up to it. Keys break ties."""
    keys = sorted(weights)
    finest = max((-int(weight.as_tuple().exponent) for weight in weights.values()), default=0)
    whole_weights = [to_units(weights[key], finest) for key in keys]
    shares = spread_units(to_units(total, places), whole_weights)
    amounts = {key: from_units(share, places) for key, share in zip(keys, shares, strict=True)}
    if total and len(keys) > 1:
        SPREAD.note()
    return _as_shares(amounts, total, weights)


def spread_within(total: Decimal, limits: Mapping[Key, Decimal], places: int) -> dict[Key, Decimal]:
    """Share `total` in proportion to `limits`, so that no share passes its limit by rounding."""
    shares = spread(total, limits, places)
    excess = sum(max(share - limits[key], 0) for key, share in shares.items())
    if excess:
        for key in sorted(shares, key=lambda key: limits[key], reverse=True):
            step = min(excess, limits[key] - shares[key])
            shares[key] += step
            excess -= max(step, 0)
    return _as_shares(shares, total, limits)


def _as_shares(
    amounts: dict[Key, Decimal], total: Decimal, weights: Mapping[Key, Decimal]
) -> dict[Key, Decimal]:
    """`amounts`, traced as shares of `total` if the month is traced."""
    if not (is_tracing() and (whole := sum(map(Decimal, weights.values())))):
        return amounts
    return {
        key: Traced(amount, Operation.SHARE, (total, weights[key], whole))
        for key, amount in amounts.items()
    }


def spread_units(total: int, weights: Sequence[int]) -> list[int]:
    """`spread` over whole units, with the weights in code order."""
    if total < 0 or min(weights, default=0) < 0:
        # For programmers.
        raise ValueError("neither the total nor a weight can be negative")
    if total == 0:
        return [0] * len(weights)
    whole = sum(weights)
    if whole == 0:
        # For programmers.
        raise ValueError("there is no weight to spread the total by")

    shares = [(2 * total * weight + whole) // (2 * whole) for weight in weights]
    residue = total - sum(shares)
    # Rounding keeps order, so the first of the largest weights holds the largest share.
    largest = weights.index(max(weights))
    if shares[largest] + residue > 0:
        shares[largest] += residue
    else:
        _take_unit_by_unit(shares, weights, -residue)
    return shares


def _take_unit_by_unit(shares: list[int], weights: Sequence[int], excess: int) -> None:
    """Take `excess` units off the shares in place, largest first, emptying one only if forced."""
    largest_first = sorted(range(len(shares)), key=lambda index: -weights[index])
    while excess:
        donors = [index for index in largest_first if shares[index] > 1]
        donors = donors or [index for index, share in enumerate(shares) if share]
        for index in donors[:excess]:
            shares[index] -= 1
        excess -= min(excess, len(donors))
