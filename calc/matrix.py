"""The matrix that ties each seller to each buyer (матрица прикреплений)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product
from typing import NamedTuple, TypeVar

from ..language import Text, joined, tr, tr_constant
from .assumptions import CAPACITY_MATRIX, MENDED_CELL
from .balancing import Totals, balance, proportional, unbounded
from .errors import SettlementError
from .focus import Focus
from .market import Lot
from .matching import MismatchError, matched
from .money import MONEY_PLACES, MW_PLACES, NO_MONEY, Megawatts, Money, from_units, to_units
from .quick_records import maker_of
from .rule import Rule, is_tracing
from .trace import Operation, Traced

Key = TypeVar("Key")


class Delivery(NamedTuple):
    volume: Megawatts
    cost: Money


_new_delivery = maker_of(Delivery)


class _Names(NamedTuple):
    """What an explanation calls a cell of a matrix, and the totals of its row and its column."""

    cell: Text
    seller: Text
    buyer: Text


_ADVANCE = _Names(
    tr_constant("advance"), tr_constant("seller's advance"), tr_constant("buyer's advance")
)
_VOLUME = _Names(
    tr_constant("volume"), tr_constant("seller's volume"), tr_constant("buyer's volume")
)
_COST = _Names(tr_constant("cost"), tr_constant("seller's cost"), tr_constant("buyer's cost"))


def nothing_delivered(no_volume: Decimal, rule: Rule) -> Delivery:
    """A delivery of zeros, for a contract that had an advance and has no final cell."""
    return Delivery(
        volume=rule.figure("volume, in an empty cell", no_volume),
        cost=rule.figure("cost, in an empty cell", NO_MONEY),
    )


def cost_matrix(
    sales: Mapping[Lot, Money],
    purchases: Mapping[str, Money],
    rule: Rule = CAPACITY_MATRIX,
    focus: Focus | None = None,
) -> dict[tuple[Lot, str], Money]:
    """The filled cells of a matrix of costs alone, as for advances; or only those in `focus`."""
    lots = sorted(lot for lot, cost in sales.items() if cost)
    buyers = sorted(buyer for buyer, cost in purchases.items() if cost)
    costs = _totals((sales[lot] for lot in lots), (purchases[b] for b in buyers), MONEY_PLACES)
    cells = proportional(costs)
    balance(cells, costs, unbounded(costs))
    filled = {
        (lots[row], buyers[column]): from_units(kopecks, MONEY_PLACES)
        for row, column in _places(lots, buyers, focus)
        if (kopecks := cells[row][column])
    }
    if filled:
        rule.note()
    return _traced(filled, sales, purchases, rule, _ADVANCE) if is_tracing() else filled


def delivery_matrix(
    sales: Mapping[Lot, Delivery],
    purchases: Mapping[str, Delivery],
    rule: Rule = CAPACITY_MATRIX,
    focus: Focus | None = None,
) -> dict[tuple[Lot, str], Delivery]:
    """The filled cells of the matrices of volume and of cost; or only those in `focus`."""
    lots = sorted(lot for lot, sale in sales.items() if sale.volume or sale.cost)
    buyers = sorted(
        buyer for buyer, purchase in purchases.items() if purchase.volume or purchase.cost
    )
    sold, bought = [sales[lot] for lot in lots], [purchases[buyer] for buyer in buyers]
    volumes = _totals((s.volume for s in sold), (b.volume for b in bought), MW_PLACES)
    costs = _totals((s.cost for s in sold), (b.cost for b in bought), MONEY_PLACES)
    if not lots and not buyers:
        return {}
    try:
        volume, cost = matched(volumes, costs)
    except MismatchError as error:
        parties = [
            tr("seller {seller} ({delivery})", seller=lots[i], delivery=_described(sold[i]))
            for i in error.rows
        ]
        parties += [
            tr("buyer {buyer} ({delivery})", buyer=buyers[j], delivery=_described(bought[j]))
            for j in error.columns
        ]
        raise _no_matrix(joined("; ", parties), error.proven) from None
    filled = {
        (lots[row], buyers[column]): _new_delivery(
            volume=from_units(kw, MW_PLACES), cost=from_units(cost[row][column], MONEY_PLACES)
        )
        for row, column in _places(lots, buyers, focus)
        if (kw := volume[row][column])
    }
    rule.note()
    if not all(map(all, volume)):
        MENDED_CELL.note()
    if not is_tracing():
        return filled
    traced_volumes = _traced(_volumes(filled), _volumes(sales), _volumes(purchases), rule, _VOLUME)
    traced_costs = _traced(_costs(filled), _costs(sales), _costs(purchases), rule, _COST)
    return {cell: Delivery(volume=traced_volumes[cell], cost=traced_costs[cell]) for cell in filled}


def _places(
    lots: Sequence[Lot], buyers: Sequence[str], focus: Focus | None
) -> Iterator[tuple[int, int]]:
    """The row and the column of each cell that is wanted, row by row."""
    if focus is None:
        return product(range(len(lots)), range(len(buyers)))
    return (
        (row, column)
        for row, lot in enumerate(lots)
        if lot.seller in focus.sellers
        for column, buyer in enumerate(buyers)
        if (lot.seller, buyer) in focus.pairs
    )


def _volumes(deliveries: Mapping[Key, Delivery]) -> dict[Key, Megawatts]:
    return {key: delivery.volume for key, delivery in deliveries.items()}


def _costs(deliveries: Mapping[Key, Delivery]) -> dict[Key, Money]:
    return {key: delivery.cost for key, delivery in deliveries.items()}


def _traced(
    cells: Mapping[tuple[Lot, str], Decimal],
    sales: Mapping[Lot, Decimal],
    purchases: Mapping[str, Decimal],
    rule: Rule,
    names: _Names,
) -> dict[tuple[Lot, str], Decimal]:
    """The cells, each traced as a share of its seller's and its buyer's totals.

    The matrix works in whole units, which keep no trace, so it is added afterwards.
    """
    whole = sum(map(Decimal, purchases.values()))
    sold = {
        lot: rule.figure(names.seller.english, amount, lot.seller) for lot, amount in sales.items()
    }
    bought = rule.figures(names.buyer.english, purchases)
    return {
        (lot, buyer): rule.figure(
            names.cell.english, Traced(amount, Operation.SHARE, (sold[lot], bought[buyer], whole))
        )
        for (lot, buyer), amount in cells.items()
    }


def _totals(rows: Iterable[Decimal], columns: Iterable[Decimal], places: int) -> Totals:
    """Both sides in whole units. Raises if their sums differ."""
    totals = Totals(
        rows=[to_units(amount, places) for amount in rows],
        columns=[to_units(amount, places) for amount in columns],
    )
    if difference := sum(totals.rows) - sum(totals.columns):
        raise SettlementError(
            tr(
                "sales and purchases differ by {difference}",
                difference=from_units(difference, places),
            )
        )
    return totals


def _described(delivery: Delivery) -> str:
    return tr("{volume} MW for {cost} roubles", volume=delivery.volume, cost=delivery.cost)


def _no_matrix(parties: str, is_proven: bool) -> SettlementError:
    if is_proven:
        return SettlementError(
            tr(
                "no matrix exists in which every contract has both a volume and a cost. Check the"
                " figures of {parties}",
                parties=parties,
            )
        )
    return SettlementError(
        tr(
            "the search found no matrix in which every contract has both a volume and a cost."
            " Check the figures of {parties}",
            parties=parties,
        )
    )
