"""Slips of unit in the tables of the non-price zones."""

from ...calc.market import Product
from ...inputs.plausibility.bounds import (
    ALIKE_MONEY,
    CAPACITY_COST,
    ENERGY_COST,
    LARGE_SUM,
    SHARE,
    ZONE_MONTH_KWH,
    ZONE_MW,
)
from ...inputs.plausibility.figures import Review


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


def check_energy_contracts(review: Review) -> None:
    contracts = review["energy_contracts"]
    contracts.within(ZONE_MONTH_KWH, "volume")
    contracts.per(contracts.largest_of("volume"), "volume", ENERGY_COST, "cost")
    contracts.within(LARGE_SUM, "cost", "first_advance", "second_advance")


CHECKS = (check_positions, check_schedules, check_energy_contracts)
