"""Whether each zone's sales, purchases and contracts agree."""

from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from ...calc.market import Side, Stage
from ...calc.money import NO_MONEY, Money
from ...calc.results import Results
from ...calc.sums import sums_by_key


class ZoneBalance(NamedTuple):
    zone: str
    stage: Stage
    claims: Money
    obligations: Money
    imbalance: Money | None = None
    """Of preliminary costs, before it was shared out."""

    @property
    def difference(self) -> Money:
        return self.claims - self.obligations


def balances(results: Results) -> list[ZoneBalance]:
    found: list[ZoneBalance] = []
    for stage in results.stages:
        positions = results.of_stage(stage).given.get("positions", ())
        name = "advance_cost" if stage is Stage.ADVANCE else "cost"
        claims, obligations = (
            _by_zone(points, name)
            | sums_by_key((row["zone"], row[name]) for row in positions if row["side"] is side)
            for points, side in ((results.sales, Side.SELL), (results.purchases, Side.BUY))
        )
        gaps = dict(_imbalances(results)) if stage is Stage.FINAL else {}
        found += [
            ZoneBalance(zone, stage, claims[zone], obligations.get(zone, NO_MONEY), gaps.get(zone))
            for zone in claims
        ]
    return sorted(found)


def _imbalances(results: Results) -> Iterator[tuple[str, Money]]:
    owed = _by_zone(results.purchases, "preliminary_cost")
    for zone, claimed in _by_zone(results.sales, "preliminary_cost").items():
        yield zone, claimed - owed.get(zone, NO_MONEY)


def _by_zone(points: Sequence[Any], name: str) -> dict[str, Money]:
    pairs: Iterable[tuple[str, Money | None]] = map(attrgetter("zone", name), points)
    return sums_by_key((zone, amount) for zone, amount in pairs if amount is not None)
