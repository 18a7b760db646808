"""A station's own needs, shared among its generation points (Регламент 13.2, п. 9.1)."""

from collections.abc import Mapping
from dataclasses import replace

from ..money import MW_PLACES, NO_MW, Megawatts
from ..rule import RECOVERED, of_volumes
from ..spread import spread
from ..trace import least
from .records import GenerationPoint, ZoneMonth

_SHARING = of_volumes("п. 9.1", RECOVERED)


def with_own_needs(month: ZoneMonth, station_needs: Mapping[str, Megawatts]) -> ZoneMonth:
    """The zone with each point of those stations bearing its share of the station's needs."""
    shares: dict[str, Megawatts] = {}
    for station, needs in station_needs.items():
        weights = {p.gtp: _obligations(p) for p in month.generation if p.station == station}
        # With no weight at all, no point has an advance volume to take the needs from.
        if any(weights.values()):
            shares |= _SHARING.figures("own needs", spread(needs, weights, MW_PLACES))
    points = [p._replace(own_needs=shares.get(p.gtp, p.own_needs)) for p in month.generation]
    return replace(month, generation=points)


def _obligations(point: GenerationPoint) -> Megawatts:
    """What the point is to deliver in all ways, each within its limit."""
    others = (point.dpm_obligation, point.nuclear_hydro_obligation, point.must_run_obligation)
    within = (least(volume, point.limit) for volume in (point.selected, *others) if volume)
    return _SHARING.figure("obligations within the limit", sum(within, NO_MW), point.gtp)
