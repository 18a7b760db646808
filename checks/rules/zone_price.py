"""A zone's purchase price, as the preliminary costs of its consumption points show it."""

from collections.abc import Iterable
from typing import NamedTuple

# Demand response that was not given has its own price, so the largest purchase may not serve.
_MOST_TRIED = 5
# A purchase and its interstate transfer are rounded apart, and so are those it is compared with.
_POINT_ROUNDING = 2


class Purchase(NamedTuple):
    """Kilowatts, and their cost in kopecks."""

    volume: int
    cost: int

    def is_at_price_of(self, other: "Purchase", slack: int) -> bool:
        """Whether the cost is within `slack` kopecks, and the rounding of the other's cost."""
        error = abs(self.cost * other.volume - other.cost * self.volume)
        return error <= slack * other.volume + self.volume


def purchase_at_zone_price(points: Iterable[Purchase]) -> Purchase | None:
    """A large purchase whose price most points share, or None if the points prove no price."""
    distinct = sorted({point for point in points if point.volume > 0}, reverse=True)
    for model in distinct[:_MOST_TRIED]:
        sharing = sum(point.is_at_price_of(model, _POINT_ROUNDING) for point in distinct)
        if sharing > max(1, len(distinct) // 2):
            return model
    return None
