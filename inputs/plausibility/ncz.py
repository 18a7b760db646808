"""Slips of unit in the tables of the non-price zones, and in payments and balances."""

from decimal import Decimal

from ...calc.market import Product, Side
from ...calc.ncz.records import FAR_EAST
from .bounds import (
    ALIKE_MONEY,
    CAPACITY_COST,
    CONTRACT_SUM,
    ENERGY_COST,
    ENERGY_PRICE,
    KOPECKS,
    LARGE_SUM,
    POINT_MONTH_KWH,
    SHARE,
    ZONE_MONTH_KWH,
    ZONE_MW,
    Bounds,
    Limit,
)
from .figures import Review, looked_up

# A debt may gather for years, and be paid at once. Any small sum may be a part or a remainder.
MONTHS_OWED = Bounds(most=Limit(50, KOPECKS))


def check_positions(review: Review) -> None:
    positions = review["positions"]
    for product, volumes, costs in (
        (Product.CAPACITY, ZONE_MW, CAPACITY_COST),
        (Product.ENERGY, ZONE_MONTH_KWH, ENERGY_COST),
    ):
        own = positions.part(row for row in positions.rows if row.values.get("product") is product)
        own.within(volumes, "volume")
        own.per(own.largest_of("volume"), "volume", costs, "cost")
    positions.within(LARGE_SUM, "cost", "advance_cost")
    positions.against(positions.largest_of("cost"), "cost", ALIKE_MONEY, "advance_cost")


def check_schedules(review: Review) -> None:
    review["schedules"].within(SHARE, "first", "second")


def check_bilateral(review: Review) -> None:
    sales = review["bilateral"]
    sales.within(POINT_MONTH_KWH, "volume")
    sales.within(ENERGY_PRICE, "price")


def check_payments(review: Review) -> None:
    _check_account(review, "payments", CONTRACT_SUM)


def check_balances(review: Review) -> None:
    _check_account(review, "balances", LARGE_SUM)


def _check_account(review: Review, table: str, bounds: Bounds) -> None:
    account = review[table]
    account.within(bounds, "amount")
    if account.rows and review["positions"].rows:
        month = looked_up(_most_by_contract(review), "contract")
        account.against(month, "the most that the contract's month costs", MONTHS_OWED, "amount")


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


CHECKS = (check_positions, check_schedules, check_bilateral, check_payments, check_balances)
