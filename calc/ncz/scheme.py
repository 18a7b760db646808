"""Who pays whom for one product in one zone (Регламент 16, прил. 56, пп. 3, 4)."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import TypeVar

from ..market import Lot, Side
from ..matrix import Delivery, cost_matrix, delivery_matrix
from ..money import NO_MONEY, Money
from ..sums import sums_by_key
from .records import Position

Amount = TypeVar("Amount")


def advance_scheme(
    positions: Sequence[Position], single_buyer: str | None
) -> dict[tuple[Lot, str], Money]:
    """A participant's own claim and obligation are netted first (Регламент 16, п. 7.3)."""
    net = sums_by_key(
        (p.participant, p.advance_cost if p.side is Side.SELL else -p.advance_cost)
        for p in positions
    )
    sales = {Lot(party): cost for party, cost in net.items() if cost > 0}
    purchases = {party: -cost for party, cost in net.items() if cost < 0}
    return _scheme(sales, purchases, single_buyer, cost_matrix)


def final_scheme(
    positions: Sequence[Position], single_buyer: str | None
) -> dict[tuple[Lot, str], Delivery]:
    def side(wanted: Side) -> dict[str, Delivery]:
        return {
            p.participant: Delivery(p.volume or Decimal(0), p.cost or NO_MONEY)
            for p in positions
            if p.side is wanted and (p.volume or p.cost)
        }

    sales = {Lot(party): delivery for party, delivery in side(Side.SELL).items()}
    return _scheme(sales, side(Side.BUY), single_buyer, delivery_matrix)


def _scheme(
    sales: Mapping[Lot, Amount],
    purchases: Mapping[str, Amount],
    single_buyer: str | None,
    matrix: Callable[[Mapping[Lot, Amount], Mapping[str, Amount]], dict[tuple[Lot, str], Amount]],
) -> dict[tuple[Lot, str], Amount]:
    """In the Far East the single buyer buys everything and sells on what it does not keep."""
    if single_buyer is None:
        return matrix(sales, purchases)
    bought_in = {(lot, single_buyer): amount for lot, amount in sales.items()}
    return bought_in | {
        (Lot(single_buyer), buyer): amount
        for buyer, amount in purchases.items()
        if buyer != single_buyer
    }
