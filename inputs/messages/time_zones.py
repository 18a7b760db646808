"""Warning of hours from different time zones. No hour is shifted: the zones' meaning is unknown."""

from collections.abc import Mapping, Sequence

from ...calc.errors import Place
from ..report import Report
from .parsing import USUAL_ZONE, Series

_UNSHIFTED = "hours are taken as written, with no shift"


def check_time_zones(
    series: Sequence[Series],
    sections: Mapping[str, str],
    report: Report,
    in_table: Mapping[str, Place],
) -> None:
    """Warn where a point or a section has two zones. The points `in_table` have the usual one."""
    zones = [(point, USUAL_ZONE, place) for point, place in in_table.items()]
    zones += [(each.point, each.time_zone, each.place) for each in series]
    firsts: dict[str, tuple[str, Place]] = {}
    mixed: set[str] = set()
    for point, zone, place in zones:
        if zone != USUAL_ZONE:
            report.note(place, f"{point} has timezone {zone}; {_UNSHIFTED}", kind="time-zone")
        subjects = {"point": point, "section": sections.get(point, "")}
        for kind, name in subjects.items():
            subject = f"{kind} {name}"
            first_zone, first_place = firsts.setdefault(subject, (zone, place))
            if name and zone != first_zone and subject not in mixed:
                mixed.add(subject)
                report.warn(
                    place,
                    f"{subject} mixes time zones: timezone {zone} here and {first_zone} at"
                    f" {first_place}; {_UNSHIFTED}",
                    kind=f"time-zones-of-{kind}",
                )
