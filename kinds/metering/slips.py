"""Slips of unit in the tables of metering."""

from decimal import Decimal

from ...inputs.plausibility.bounds import (
    MWH_FOR_KWH,
    PER_CENT,
    POINT_HOUR_KWH,
    WH_FOR_KWH,
    Bounds,
    Limit,
)
from ...inputs.plausibility.figures import Figures, Review, fixed, plain, times
from ...language import tr

# A few per cent are lost between a meter and its point.
LOSS_RATE = Bounds(most=Limit(Decimal("0.2"), PER_CENT))
# A line may be idle for weeks and then loaded, so only a lone leap of a reading is a slip.
LONE_LEAP = 300
# An idle transformer loses more than it passes, so the measure is the point's busiest half-hour.
LOSSES = Bounds(most=Limit(10, WH_FOR_KWH))


def check_meters(review: Review) -> None:
    review["meters"].within(LOSS_RATE, "loss_rate")


def check_readings(review: Review) -> None:
    readings = review["readings"]
    readings.within(POINT_HOUR_KWH, "volume", "losses")
    for point in readings.grouped("point").values():
        _check_lone_leaps(point)
        busiest = max((size for _, size in point.sizes("volume")), default=None)
        point.against(fixed(busiest), tr("the point's largest volume"), LOSSES, "losses")


def _check_lone_leaps(point: Figures) -> None:
    """Doubt a volume that is far above, or far below, both of the point's nearest rows."""
    sizes = [point.size(row, "volume") for row in point.rows]
    if len(sizes) < 3:
        return
    # The first and the last have both their nearest rows on one side.
    earlier, later = [sizes[2], *sizes[:-1]], [*sizes[1:], sizes[-3]]
    for row, size, before, after in zip(point.rows, sizes, earlier, later, strict=True):
        if not (size and before and after):
            continue
        if size > LONE_LEAP * before and size > LONE_LEAP * after:
            nearest, slip = max(before, after), WH_FOR_KWH
        elif size * LONE_LEAP < before and size * LONE_LEAP < after:
            nearest, slip = min(before, after), MWH_FOR_KWH
        else:
            continue
        finding = tr(
            "is {times} the readings beside it ({size})",
            times=times(size, nearest),
            size=plain(nearest),
        )
        point.doubt(row, "volume", finding, slip)


CHECKS = (check_meters, check_readings)
