"""Warning of hours from different time zones. No hour is shifted: the zones' meaning is unknown."""

from collections.abc import Mapping, Sequence

from ...calc.errors import Place
from ...language import tr, tr_constant
from ..report import Report
from .parsing import USUAL_ZONE, Series

_UNSHIFTED = tr_constant("hours are taken as written, with no shift")


def check_time_zones(
    series: Sequence[Series],
    sections: Mapping[str, str],
    report: Report,
    in_table: Mapping[str, Place],
) -> None:
    """Warn where a point or a section has two zones. The points `in_table` have the usual one."""
    zones = [(point, USUAL_ZONE, place) for point, place in in_table.items()]
    zones += [(each.point, each.time_zone, each.place) for each in series]
    firsts: dict[tuple[str, str], tuple[str, Place]] = {}
    mixed: set[tuple[str, str]] = set()
    for point, zone, place in zones:
        if zone != USUAL_ZONE:
            report.note(
                place,
                tr(
                    "{point} has timezone {zone}; {outcome}",
                    point=point,
                    zone=zone,
                    outcome=_UNSHIFTED,
                ),
                kind="time-zone",
            )
        subjects = {"point": point, "section": sections.get(point, "")}
        for kind, name in subjects.items():
            subject = (kind, name)
            first_zone, first_place = firsts.setdefault(subject, (zone, place))
            if name and zone != first_zone and subject not in mixed:
                mixed.add(subject)
                named = (
                    tr("point {name}", sense="metering", name=name)
                    if kind == "point"
                    else tr("section {name}", sense="metering", name=name)
                )
                report.warn(
                    place,
                    tr(
                        "{named} mixes time zones: timezone {zone} here and {first_zone} at"
                        " {first_place}; {outcome}",
                        named=named,
                        zone=zone,
                        first_zone=first_zone,
                        first_place=first_place,
                        outcome=_UNSHIFTED,
                    ),
                    kind=f"time-zones-of-{kind}",
                )
