"""Slips of unit in payments and balances."""

from decimal import Decimal

from ...calc.market import Side
from ...calc.ncz.records import FAR_EAST
from ...inputs.plausibility.bounds import CONTRACT_SUM, KOPECKS, LARGE_SUM, Bounds, Limit
from ...inputs.plausibility.figures import Review, looked_up
from ...language import tr

# A debt may gather for years, and be paid at once. Any small sum may be a part or a remainder.
MONTHS_OWED = Bounds(most=Limit(50, KOPECKS))


def check_payments(review: Review) -> None:
    _check_account(review, "payments", CONTRACT_SUM)


def check_balances(review: Review) -> None:
    _check_account(review, "balances", LARGE_SUM)


def _check_account(review: Review, table: str, bounds: Bounds) -> None:
    account = review[table]
    account.within(bounds, "amount")
    if account.rows and review["positions"].rows:
        month = looked_up(_most_by_contract(review), "contract")
        account.against(
            month, tr("the most that the contract's month costs"), MONTHS_OWED, "amount"
        )


def _most_by_contract(review: Review) -> dict[object, Decimal | None]:
    """The most that the month can cost under each contract: the lesser of its parties' totals."""
    positions = review["positions"]
    cost = positions.largest_of("cost", "advance_cost")
    totals = {
        tuple(map(row.values.get, ("zone", "product", "side", "participant"))): cost(row)
        for row in positions.rows
    }
    most: dict[object, Decimal | None] = {}
    for _, contract in review["contracts"].rows:
        zone, product = contract.get("zone"), contract.get("product")
        sold = totals.get((zone, product, Side.SELL, contract.get("seller")))
        bought = totals.get((zone, product, Side.BUY, contract.get("buyer")))
        if zone == FAR_EAST:  # The single buyer's row is only what it keeps for itself.
            most[contract.get("number")] = sold or bought
        elif sold and bought:
            most[contract.get("number")] = min(sold, bought)
    return most


CHECKS = (check_payments, check_balances)
