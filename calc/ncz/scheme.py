"""Who pays whom for one product in one zone (Регламент 16, прил. 56, пп. 3, 4)."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TypeVar

from ..market import Lot, Side
from ..matrix import Delivery, cost_matrix, delivery_matrix
from ..money import NO_MONEY, Money
from ..rule import STATED, financial
from ..sums import sums_by_key
from .records import Position

Amount = TypeVar("Amount")

_NETTING = financial("п. 7.3", STATED)
_MATRIX = financial("прил. 56, пп. 3.2, 4.2, 4.3, 5", STATED)
_SINGLE_BUYER = financial("прил. 56, пп. 3.3, 3.4, 4.4, 4.5", STATED)


def advance_scheme(
    positions: Sequence[Position], single_buyer: str | None
) -> dict[tuple[Lot, str], Money]:
    """The advance that each buyer owes each seller.

    A participant's own claim and obligation are netted first (Регламент 16, п. 7.3).
    """
    net = sums_by_key(
        (p.participant, p.advance_cost if p.side is Side.SELL else -p.advance_cost)
        for p in positions
    )
    claims = _NETTING.figures("net claim", {party: x for party, x in net.items() if x > 0})
    owed = _NETTING.figures("net obligation", {party: -x for party, x in net.items() if x < 0})
    sales = {Lot(party): cost for party, cost in claims.items()}
    if single_buyer is None:
        return cost_matrix(sales, owed, _MATRIX)
    cells = _through_single_buyer(single_buyer, sales, owed)
    return {cell: _SINGLE_BUYER.figure("advance", cost) for cell, cost in cells.items()}


def final_scheme(
    positions: Sequence[Position], single_buyer: str | None
) -> dict[tuple[Lot, str], Delivery]:
    """The volume and cost that each seller delivers to each buyer."""

    def side(wanted: Side) -> dict[str, Delivery]:
        return {
            p.participant: Delivery(volume=p.volume or Decimal(0), cost=p.cost or NO_MONEY)
            for p in positions
            if p.side is wanted and (p.volume or p.cost)
        }

    sales = {Lot(party): delivery for party, delivery in side(Side.SELL).items()}
    if single_buyer is None:
        return delivery_matrix(sales, side(Side.BUY), _MATRIX)
    return {
        cell: Delivery(
            volume=_SINGLE_BUYER.figure("volume", delivery.volume),
            cost=_SINGLE_BUYER.figure("cost", delivery.cost),
        )
        for cell, delivery in _through_single_buyer(single_buyer, sales, side(Side.BUY)).items()
    }


def _through_single_buyer(
    single_buyer: str, sales: Mapping[Lot, Amount], purchases: Mapping[str, Amount]
) -> dict[tuple[Lot, str], Amount]:
    """The Far East's cells: the single buyer buys all, and sells on what it does not keep."""
    bought_in = {(lot, single_buyer): amount for lot, amount in sales.items()}
    return bought_in | {
        (Lot(single_buyer), buyer): amount
        for buyer, amount in purchases.items()
        if buyer != single_buyer
    }
