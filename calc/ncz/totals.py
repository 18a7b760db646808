"""Each participant's totals, as КО gives them to ЦФР (Регламент 16, п. 7.6).

They are added up from the payment scheme, so results need no input beside them.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ..contract_rows import Advance, Final
from ..market import Market, Product, Role, Side
from ..money import Money
from ..sums import sums_by_key
from .records import FAR_EAST
from .results import MonthlyAdvance, NonPriceResults


class AdvanceTotal(NamedTuple):
    zone: str
    product: Product
    side: Side
    participant: str
    cost: Money


class FinalTotal(NamedTuple):
    zone: str
    product: Product
    side: Side
    participant: str
    volume: Decimal
    cost: Money


def advance_totals(results: NonPriceResults) -> list[AdvanceTotal]:
    """Each participant's claim less its obligation (п. 7.3), before any agreed schedule.

    Results from elsewhere may have no matrix; a contract's instalments then stand for its cell.
    """
    in_matrix = {cell.contract for cell in results.ncz_matrix}
    cells: list[MonthlyAdvance | Advance] = [
        *results.ncz_matrix,
        *(row for row in results.ncz_advances if row.contract not in in_matrix),
    ]
    net_claims = sums_by_key(
        ((cell.zone, cell.product, party), cost)
        for cell in cells
        for party, cost in ((cell.seller, cell.cost), (cell.buyer, -cell.cost))
    )
    return sorted(
        AdvanceTotal(
            zone=zone,
            product=product,
            side=Side.SELL if claim > 0 else Side.BUY,
            participant=party,
            cost=abs(claim),
        )
        for (zone, product, party), claim in net_claims.items()
        if claim
    )


def final_totals(results: NonPriceResults, market: Market) -> list[FinalTotal]:
    """What each participant sold and bought, own consumption included, without zeros."""
    shares = list(_shares(results.ncz_finals, market.holder_of(Role.SINGLE_BUYER)))
    keys = [(each.zone, each.product, each.side, each.participant) for each in shares]
    volumes = sums_by_key(zip(keys, (each.volume for each in shares), strict=True))
    costs = sums_by_key(zip(keys, (each.cost for each in shares), strict=True))
    return [
        share._replace(volume=volumes[key], cost=costs[key])
        for key, share in sorted(dict(zip(keys, shares, strict=True)).items())
        if volumes[key] or costs[key]
    ]


def _shares(finals: Iterable[Final], single_buyer: str | None) -> Iterator[FinalTotal]:
    """What each cell adds to the totals of its two parties."""
    for cell in finals:
        bought = FinalTotal(
            zone=cell.zone,
            product=cell.product,
            side=Side.BUY,
            participant=cell.buyer,
            volume=cell.volume,
            cost=cell.cost,
        )
        yield bought
        if cell.zone == FAR_EAST and cell.seller == single_buyer != cell.buyer:
            # What the single buyer sells on is neither its own sale nor its own purchase.
            yield bought._replace(participant=cell.seller, volume=-cell.volume, cost=-cell.cost)
        else:
            yield bought._replace(side=Side.SELL, participant=cell.seller)
