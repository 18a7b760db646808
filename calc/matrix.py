"""The matrix that ties each seller to each buyer (матрица прикреплений)."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple, TypeVar

from .assumptions import CAPACITY_MATRIX, MENDED_CELL
from .balancing import Totals, balance, proportional, unbounded
from .errors import SettlementError
from .market import Lot
from .matching import MismatchError, matched
from .money import MONEY_PLACES, MW_PLACES, NO_MONEY, Megawatts, Money, from_units, to_units
from .rule import Rule, is_tracing
from .trace import Operation, Traced

Key = TypeVar("Key")


class Delivery(NamedTuple):
    volume: Megawatts
    cost: Money


def nothing_delivered(no_volume: Decimal, rule: Rule) -> Delivery:
    """For a contract that had an advance, and whose cell of the final matrix is empty."""
    return Delivery(
        rule.figure("volume, in an empty cell", no_volume),
        rule.figure("cost, in an empty cell", NO_MONEY),
    )


def cost_matrix(
    sales: Mapping[Lot, Money], purchases: Mapping[str, Money], rule: Rule = CAPACITY_MATRIX
) -> dict[tuple[Lot, str], Money]:
    """The filled cells of a matrix of costs alone, as for advances."""
    lots = sorted(lot for lot, cost in sales.items() if cost)
    buyers = sorted(buyer for buyer, cost in purchases.items() if cost)
    costs = _totals((sales[lot] for lot in lots), (purchases[b] for b in buyers), MONEY_PLACES)
    cells = proportional(costs)
    balance(cells, costs, unbounded(costs))
    filled = {
        (lot, buyer): from_units(cell, MONEY_PLACES)
        for lot, row in zip(lots, cells, strict=True)
        for buyer, cell in zip(buyers, row, strict=True)
        if cell
    }
    if filled:
        rule.note()
    return _traced(filled, sales, purchases, rule, "advance") if is_tracing() else filled


def delivery_matrix(
    sales: Mapping[Lot, Delivery], purchases: Mapping[str, Delivery], rule: Rule = CAPACITY_MATRIX
) -> dict[tuple[Lot, str], Delivery]:
    """The filled cells of the matrices of volume and of cost."""
    lots = sorted(lot for lot, sale in sales.items() if any(sale))
    buyers = sorted(buyer for buyer, purchase in purchases.items() if any(purchase))
    sold, bought = [sales[lot] for lot in lots], [purchases[buyer] for buyer in buyers]
    volumes = _totals((s.volume for s in sold), (b.volume for b in bought), MW_PLACES)
    costs = _totals((s.cost for s in sold), (b.cost for b in bought), MONEY_PLACES)
    if not lots and not buyers:
        return {}
    try:
        volume, cost = matched(volumes, costs)
    except MismatchError as error:
        parties = [f"seller {lots[i]} ({_described(sold[i])})" for i in error.rows]
        parties += [f"buyer {buyers[j]} ({_described(bought[j])})" for j in error.columns]
        verdict = "no matrix exists" if error.proven else "the search found no matrix"
        raise SettlementError(
            f"{verdict} in which every contract has both a volume and a cost."
            f" Check the figures of {'; '.join(parties)}"
        ) from None
    filled = {
        (lot, buyer): Delivery(from_units(kw, MW_PLACES), from_units(kopecks, MONEY_PLACES))
        for lot, volume_row, cost_row in zip(lots, volume, cost, strict=True)
        for buyer, kw, kopecks in zip(buyers, volume_row, cost_row, strict=True)
        if kw
    }
    rule.note()
    if len(filled) < len(lots) * len(buyers):
        MENDED_CELL.note()
    if not is_tracing():
        return filled
    volumes, costs = (
        _traced(_part(filled, name), _part(sales, name), _part(purchases, name), rule, name)
        for name in Delivery._fields
    )
    return {cell: Delivery(volumes[cell], costs[cell]) for cell in filled}


def _part(deliveries: Mapping[Key, Delivery], name: str) -> dict[Key, Decimal]:
    return {key: getattr(delivery, name) for key, delivery in deliveries.items()}


def _traced(
    cells: Mapping[tuple[Lot, str], Decimal],
    sales: Mapping[Lot, Decimal],
    purchases: Mapping[str, Decimal],
    rule: Rule,
    name: str,
) -> dict[tuple[Lot, str], Decimal]:
    """The matrix works in whole units, so its cells are tied to their totals afterwards."""
    whole = sum(map(Decimal, purchases.values()))
    sold = {lot: rule.figure(f"seller's {name}", x, lot.seller) for lot, x in sales.items()}
    bought = rule.figures(f"buyer's {name}", purchases)
    return {
        (lot, buyer): rule.figure(
            name, Traced(x, Operation.SHARE, (sold[lot], bought[buyer], whole))
        )
        for (lot, buyer), x in cells.items()
    }


def _totals(rows: Iterable[Decimal], columns: Iterable[Decimal], places: int) -> Totals:
    totals = Totals([to_units(x, places) for x in rows], [to_units(x, places) for x in columns])
    if difference := sum(totals.rows) - sum(totals.columns):
        raise SettlementError(f"sales and purchases differ by {from_units(difference, places)}")
    return totals


def _described(delivery: Delivery) -> str:
    return f"{delivery.volume} MW for {delivery.cost} roubles"
