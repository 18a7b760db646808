"""Slips of unit in the tables of lost revenue, where MW, kWh and MWh stand side by side."""

from decimal import Decimal

from ...inputs.plausibility.bounds import (
    ALIKE_MW,
    CAPACITY_PRICE,
    CONTRACT_SUM,
    ENERGY_COST,
    FAR_APART,
    KOPECKS,
    KW_IN_MW,
    MOST_HOURS_IN_MONTH,
    MWH_FOR_KWH,
    PART_MW,
    POINT_HOUR_KWH,
    POINT_MONTH_KWH,
    POINT_MW,
    SHARE,
    TWIN_MW,
    WH_FOR_KWH,
    Bounds,
    Limit,
)
from ...inputs.plausibility.figures import Measure, Review, looked_up
from ...language import tr, tr_constant
from ..capacity.slips import plant_sizes, sizes_by_point

# The day-ahead price is one or two thousand, and falls low only in hours of surplus.
DAY_AHEAD_PRICE = Bounds(
    least=Limit(10, tr_constant("roubles for a kWh, not a MWh?")),
    most=Limit(20_000, KOPECKS),
    unit=tr_constant("roubles a MWh"),
)
# An imbalance is a small part of the price of energy.
IMBALANCE = Bounds(
    most=Limit(2, tr_constant("kopecks, or MWh for kWh?")), unit=tr_constant("roubles a kWh")
)
INSTALLED = Bounds(
    least=Limit(1 / Decimal(FAR_APART), tr_constant("MW for kW?")),
    most=Limit(FAR_APART, tr_constant("W for kW?")),
)
PART_KWH = Bounds(most=Limit(10, WH_FOR_KWH))
# An hour in MWh is at most a thousandth of the installed kW, and no unit runs so low.
OUTPUT = PART_KWH._replace(least=Limit(1 / Decimal(500), MWH_FOR_KWH))


def check_other_capacity(review: Review) -> None:
    plants = review["other_capacity"]
    plants.within(POINT_MW, "obligation", "limit", "delivered", "regulated")
    plants.twins(TWIN_MW, "obligation", "limit")
    size = plants.largest_of("obligation", "limit")
    plants.against(size, tr("the plant's capacity"), PART_MW, "delivered", "regulated")
    plants.within(CAPACITY_PRICE, "price")
    plants.within(SHARE, "fine_rate")


def check_lost_capacity(review: Review) -> None:
    claims, plant_size = review["lost_capacity"], looked_up(_plant_sizes(review), "gtp")
    claims.within(POINT_MW, "delivered", "limit")
    claims.against(plant_size, tr("the plant's capacity"), ALIKE_MW, "delivered", "limit")
    claims.twins(TWIN_MW, "delivered", "limit")


def check_free_contracts(review: Review) -> None:
    contracts, plant_size = review["free_contracts"], looked_up(_plant_sizes(review), "gtp")
    contracts.within(POINT_MW, "volume")
    contracts.against(plant_size, tr("the plant's capacity"), PART_MW, "volume")


def check_market_hours(review: Review) -> None:
    hours = review["market_hours"]
    plant_kw = {gtp: size * KW_IN_MW for gtp, size in _plant_sizes(review).items() if size}
    hours.within(POINT_HOUR_KWH, "installed", "regulated", "planned", "decrease")
    hours.against(
        looked_up(plant_kw, "gtp"), tr("the plant's capacity in kW"), INSTALLED, "installed"
    )
    hours.against(hours.largest_of("installed"), "installed", OUTPUT, "planned", "regulated")
    hours.against(hours.largest_of("installed"), "installed", PART_KWH, "decrease")
    hours.within(DAY_AHEAD_PRICE, "price")
    hours.per(hours.largest_of("decrease"), "decrease", ENERGY_COST, "decrease_cost")


def check_lost_hours(review: Review) -> None:
    claims = review["lost_hours"]
    claims.within(POINT_HOUR_KWH, "assumed")
    claims.against(_installed(review, hours=1), tr("installed in market_hours"), OUTPUT, "assumed")


def check_imbalances(review: Review) -> None:
    months, bases = review["imbalances"], ("day_ahead_base", "balancing_base")
    months.within(POINT_MONTH_KWH, *bases)
    full_month = _installed(review, hours=MOST_HOURS_IN_MONTH)
    months.against(full_month, tr("a month at installed capacity"), PART_KWH, *bases)
    months.within(CONTRACT_SUM, "day_ahead", "balancing")
    months.per(months.largest_of("day_ahead_base"), "day_ahead_base", IMBALANCE, "day_ahead")
    months.per(months.largest_of("balancing_base"), "balancing_base", IMBALANCE, "balancing")


def _plant_sizes(review: Review) -> dict[object, Decimal | None]:
    return sizes_by_point(review["other_capacity"], "obligation", "limit") | plant_sizes(review)


def _installed(review: Review, hours: int) -> Measure:
    """The measure that is the kWh which a row's point can make in so many hours."""
    sizes = review["market_hours"].sizes("installed")
    return looked_up({row.values.get("gtp"): size * hours for row, size in sizes}, "gtp")


CHECKS = (
    check_other_capacity,
    check_lost_capacity,
    check_free_contracts,
    check_market_hours,
    check_lost_hours,
    check_imbalances,
)
