"""Slips of unit in the tables of capacity."""

from collections.abc import Iterable
from decimal import Decimal

from ...inputs.plausibility.bounds import (
    ALIKE_MONEY,
    ALIKE_MW,
    CAPACITY_PRICE,
    CONTRACT_SUM,
    FAR_APART,
    KOPECKS,
    KW_FOR_MW,
    LARGE_SUM,
    NEEDLESS_PER_CENT,
    PART_MW,
    PER_CENT,
    POINT_MW,
    SHARE,
    THOUSANDS,
    TWIN_MW,
    ZONE_MW,
    Bounds,
    Limit,
)
from ...inputs.plausibility.figures import Figures, Review, beyond, fixed, looked_up, plain, times
from ...inputs.settings import KEYS
from ...inputs.tables.numbers import notation_of
from ...inputs.tables.rows import read_cell
from ...language import tr, tr_constant

# An auction gives 100,000 to 500,000 a month, so in thousands it is under 500, and a year's is
# over a million.
ZONE_PRICE = Bounds(
    least=Limit(500, tr_constant("thousands of roubles, or roubles for a kW?")),
    most=Limit(1_000_000, tr_constant("kopecks, or a year's price for a month's?")),
    unit=tr_constant("roubles a MW"),
)
# A price within this many times of its zone's is in the same unit, however low both are.
NEAR_ZONE_PRICE = 10
# Inflation over the few years between an auction and its delivery.
INDEX = Bounds(
    least=Limit(Decimal("0.8"), tr_constant("the rise alone, such as 0.04 for 1.04?")),
    most=Limit(Decimal("1.8"), PER_CENT),
)
# A month's demand against the year's mean.
SEASONAL = Bounds(
    least=Limit(Decimal("0.5"), tr_constant("the rise alone, such as 0.08 for 1.08?")),
    most=Limit(Decimal("1.5"), PER_CENT),
)
# No station is larger, so a point above it must also fit its zone: be within three times of it.
LARGEST_STATION_MW = 7_000
LARGE_POINT_TO_ZONE = 3
# A surcharge or a gas fee adds thousands to a price, and no more than the dearest price.
ADDED_PRICE = Bounds(
    least=Limit(500, THOUSANDS), most=Limit(8_000_000, KOPECKS), unit=tr_constant("roubles a MW")
)
# A gas connection, or a year's refusal, costs less than the plant itself.
_MOST_LUMP_SUM = Limit(100_000_000, KOPECKS)
LUMP_SUM = Bounds(
    least=Limit(10_000, THOUSANDS), most=_MOST_LUMP_SUM, unit=tr_constant("roubles a MW")
)
EARLIER_FINES = Bounds(most=_MOST_LUMP_SUM, unit=tr_constant("roubles a MW"))
# A region takes up to 18% of profit, and may lower that.
REGIONAL_TAX = Bounds(
    least=Limit(Decimal("0.01"), NEEDLESS_PER_CENT), most=Limit(Decimal("0.3"), PER_CENT)
)
# No year of the market has seen prices fall by a tenth, or rise by a third.
_NOT_ONE_YEAR = tr_constant("not one year's index, such as 105.4?")
CPI = Bounds(
    least=Limit(90, _NOT_ONE_YEAR), most=Limit(130, _NOT_ONE_YEAR), unit=tr_constant("per cent")
)

_RATE_SETTINGS = ("fine_rate", "refusal_rate")
_PLANT_SIZE = ("selected", "limit")
_PLANT_PARTS = (
    "delivered",
    "own_needs",
    "regulated",
    "free",
    "advance_free",
    "unfined",
    "advance_volume",
    "dpm_obligation",
    "nuclear_hydro_obligation",
    "must_run_obligation",
)
_PEAKS = ("advance_peak", "peak")
_RESPONSES = ("demand_response", "unmet_response")
# These may be far above a point's own peak.
_PURCHASES = ("free", "advance_free", "interstate")


def check_settings(review: Review) -> None:
    for place, row in review["settings"].rows:
        key = KEYS.column_for(row.get("key", ""))
        if key is None or key.name not in _RATE_SETTINGS or "value" not in row:
            continue
        try:
            rate = read_cell(key, row["value"], notation_of([str(row["value"])]))
        except ValueError:
            continue  # The reader of settings names this fault.
        if rate and (limit := SHARE.passed_by(rate)):
            message = tr(
                "{setting}: {rate} is {beyond}; {slip}",
                setting=key.title,
                rate=plain(rate),
                beyond=beyond(limit, SHARE),
                slip=limit.slip,
            )
            review.report.warn(place.at("value"), message)


def check_zones(review: Review) -> None:
    zones = review["zones"]
    zones.within(ZONE_PRICE, "price")
    zones.within(INDEX, "index")
    zones.within(SEASONAL, "seasonal")


def check_generation(review: Review) -> None:
    plants = review["generation"]
    plants.within(POINT_MW, *_PLANT_SIZE, *_PLANT_PARTS)
    plants.twins(TWIN_MW, *_PLANT_SIZE)
    # Only upwards: a plant may deliver next to nothing.
    plants.against(
        plants.largest_of(*_PLANT_SIZE), tr("the plant's capacity"), PART_MW, *_PLANT_PARTS
    )
    plants.twins(TWIN_MW, "free", "advance_free")
    _check_own_prices(review, plants, "price", "advance_price")
    plants.against(plants.largest_of("price"), "price", ALIKE_MONEY, "advance_price")


def check_station_needs(review: Review) -> None:
    needs, stations = review["station_needs"], review["generation"].grouped("station")
    sizes = {
        station: _total(plants, _PLANT_SIZE)
        for (station,), plants in stations.items()
        if needs.rows and not plants.any_doubted(*_PLANT_SIZE)
    }
    needs.within(POINT_MW, "own_needs")
    needs.against(looked_up(sizes, "station"), tr("the station's capacity"), PART_MW, "own_needs")


def check_consumption(review: Review) -> None:
    points = review["consumption"]
    points.within(POINT_MW, *_PEAKS, *_RESPONSES, *_PURCHASES)
    points.twins(TWIN_MW, *_PEAKS)
    points.against(points.largest_of(*_PEAKS), tr("the point's peak"), PART_MW, *_RESPONSES)
    points.twins(TWIN_MW, "free", "advance_free")
    _check_own_prices(review, points, "unmet_price")


def check_supply_against_demand(review: Review) -> None:
    """Doubt figures that are out of scale with the other side of their zone.

    This catches a row or a table that is wholly in kW, and so agrees with itself.
    """
    plants_by_zone = review["generation"].grouped("zone")
    for zone, points in review["consumption"].grouped("zone").items():
        plants = plants_by_zone.get(zone)
        # Without a doubted point, a zone's total is no measure.
        if not plants or plants.any_doubted(*_PLANT_SIZE) or points.any_doubted(*_PEAKS):
            continue
        supply, demand = _total(plants, _PLANT_SIZE), _total(points, _PEAKS)
        if supply and demand:
            _check_side(plants, _PLANT_SIZE, demand, tr("the zone's peaks"))
            _check_side(points, _PEAKS, supply, tr("the zone's generation"))
            for column in _PURCHASES:
                _check_fit(points, column, supply, tr("the zone's generation"))


def check_flow(review: Review) -> None:
    flow, zones = review["flow"], review["generation"].grouped("zone")
    supplies = {
        zone: _total(plants, _PLANT_SIZE)
        for (zone,), plants in zones.items()
        if flow.rows and not plants.any_doubted(*_PLANT_SIZE)
    }
    supply = looked_up(supplies, "from_zone")
    flow.within(POINT_MW, "volume")
    flow.within(ZONE_MW, "december_selected")
    flow.against(supply, tr("the zone's generation"), PART_MW, "volume")
    flow.against(supply, tr("the zone's generation"), ALIKE_MW, "december_selected")


def check_gas_connections(review: Review) -> None:
    gas = review["gas_connections"]
    gas.within(POINT_MW, "limit")
    gas.against(
        looked_up(plant_sizes(review), "gtp"), tr("the plant's capacity"), ALIKE_MW, "limit"
    )
    gas.within(CONTRACT_SUM, "fee")
    gas.per(gas.largest_of("limit"), "limit", LUMP_SUM, "fee")
    gas.within(REGIONAL_TAX, "regional_tax")
    gas.within(ADDED_PRICE, "price")


def check_refusals(review: Review) -> None:
    refusals, plants = review["refusals"], plant_sizes(review)
    points = sizes_by_point(review["consumption"], *_PEAKS) | plants
    refusals.within(POINT_MW, "volume")
    refusals.against(looked_up(points, "gtp"), tr("the point's size"), PART_MW, "volume")
    refusals.within(CAPACITY_PRICE, "price")
    refusals.within(LARGE_SUM, "amount", "earlier_fines")
    plant_size = looked_up(plants, "gtp")
    refusals.per(plant_size, tr("the plant's capacity"), EARLIER_FINES, "earlier_fines")
    refusals.per(refusals.largest_of("volume"), "volume", LUMP_SUM, "amount")
    of_whole_plants = refusals.part(row for row in refusals.rows if not row.values.get("volume"))
    of_whole_plants.per(plant_size, tr("the plant's capacity"), LUMP_SUM, "amount")


def check_inflation(review: Review) -> None:
    review["inflation"].within(CPI, "cpi")


def check_december_selected(review: Review) -> None:
    selected, plant_size = review["december_selected"], looked_up(plant_sizes(review), "gtp")
    selected.within(POINT_MW, "volume")
    selected.against(plant_size, tr("the plant's capacity"), ALIKE_MW, "volume")


def check_surcharges(review: Review) -> None:
    surcharges, sellers = review["surcharges"], review["generation"].grouped("zone", "participant")
    surcharges.within(LARGE_SUM, "amount")
    for seller, own in surcharges.grouped("zone", "participant").items():
        if (plants := sellers.get(seller)) and not plants.any_doubted(*_PLANT_SIZE):
            capacity = fixed(_total(plants, _PLANT_SIZE))
            own.per(capacity, tr("the seller's capacity"), ADDED_PRICE, "amount")


def plant_sizes(review: Review) -> dict[object, Decimal | None]:
    """The capacity of each generation point, by its code."""
    return sizes_by_point(review["generation"], *_PLANT_SIZE)


def sizes_by_point(points: Figures, *columns: str) -> dict[object, Decimal | None]:
    """The largest of each point's figures in `columns`, by its code."""
    size = points.largest_of(*columns)
    return {row.values.get("gtp"): size(row) for row in points.rows}


def _check_own_prices(review: Review, points: Figures, *columns: str) -> None:
    prices = {row.values.get("zone"): price for row, price in review["zones"].sizes("price")}
    zone_price = looked_up(prices, "zone")
    for column in columns:
        unlike_zone = [
            row for row, price in points.sizes(column) if not _is_near(price, zone_price(row))
        ]
        points.part(unlike_zone).within(CAPACITY_PRICE, column)


def _is_near(price: Decimal, zone_price: Decimal | None) -> bool:
    if zone_price is None:
        return False
    return zone_price / NEAR_ZONE_PRICE <= price <= zone_price * NEAR_ZONE_PRICE


def _total(points: Figures, columns: Iterable[str]) -> Decimal:
    return sum(filter(None, map(points.largest_of(*columns), points.rows)), Decimal(0))


def _check_side(points: Figures, columns: tuple[str, ...], other: Decimal, named: str) -> None:
    """Judge a zone's plants or its consumers by the `other` side's total."""
    for column in columns:
        _check_fit(points, column, other, named)
    total = _total(points, columns)
    if total > FAR_APART * other and not points.any_doubted(*columns):
        cells = [(size, row, column) for column in columns for row, size in points.sizes(column)]
        _, row, column = max(cells, key=lambda cell: cell[0])
        finding = tr(
            "is the largest part of {total} MW, which is {times} {measure} ({size})",
            total=plain(total),
            times=times(total, other),
            measure=named,
            size=plain(other),
        )
        points.doubt(row, column, finding, KW_FOR_MW)


def _check_fit(points: Figures, column: str, other: Decimal, named: str) -> None:
    """Doubt each figure that is too large for a zone whose other side totals `other`."""
    most = min(FAR_APART * other, max(LARGEST_STATION_MW, LARGE_POINT_TO_ZONE * other))
    for row, size in points.sizes(column):
        if size > most:
            finding = tr(
                "is {times} {measure} ({size})",
                times=times(size, other),
                measure=named,
                size=plain(other),
            )
            points.doubt(row, column, finding, KW_FOR_MW)


CHECKS = (
    check_settings,
    check_zones,
    check_generation,
    check_station_needs,
    check_consumption,
    check_supply_against_demand,
    check_flow,
    check_gas_connections,
    check_refusals,
    check_inflation,
    check_december_selected,
    check_surcharges,
)
