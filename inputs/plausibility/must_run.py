"""Slips of unit in the table of must-run sales."""

from .bounds import CAPACITY_COST, POINT_MW
from .figures import Review


def check_must_run(review: Review) -> None:
    sales = review["must_run"]
    sales.within(POINT_MW, "volume")
    sales.per(sales.largest_of("volume"), "volume", CAPACITY_COST, "cost")


CHECKS = (check_must_run,)
