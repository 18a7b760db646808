"""Hourly metering, as the participant and as КО calculate it (Регламент 11, п. 7.4)."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from .assumptions import assume
from .context import Context
from .hours import HOURS
from .money import rounded
from .results import KindResults
from .sums import sums_by_key

KWH_PLACES = 3
RATE_PLACES = 9
"""Of a rate of losses, and so of its exact product with whole kWh."""
_HALF = Decimal("0.5")


CARRIED_REMAINDER = assume(
    "carried_remainder",
    "Регламент 11, п. 7.4",
    "Остаток округления переносится через сутки и месяцы. Потери округляются до 0,001 кВт·ч.",
    forms=["metering"],
)


class Method(StrEnum):
    """Whose calculation is made for a point."""

    PARTICIPANT = "participant"
    KO = "ko"
    BOTH = "both"


class Meter(NamedTuple):
    point: str
    participant: str = ""
    section: str = ""
    outgoing: bool = False
    """Whether it counts in its section with a minus."""
    loss_rate: Decimal | None = None
    method: Method = Method.PARTICIPANT


class MeteredHour(NamedTuple):
    """The readings of one hour: two, or one for the whole of it."""

    date: datetime.date
    hour: int
    volumes: Sequence[Decimal]
    losses: Sequence[Decimal | None]


class MeterHour(NamedTuple):
    participant: str
    point: str
    date: datetime.date
    hour: str
    measured: Decimal
    losses: Decimal
    energy: Decimal
    carried: Decimal
    """The remainder that goes into the next hour."""


class KoMeterHour(NamedTuple):
    participant: str
    point: str
    date: datetime.date
    hour: str
    measured: Decimal
    losses: Decimal
    energy: Decimal


class SectionHour(NamedTuple):
    participant: str
    section: str
    date: datetime.date
    hour: str
    energy: Decimal


def meter_hours(meter: Meter, hours: Iterable[MeteredHour]) -> Iterator[MeterHour]:
    """Each hour's energy in whole kWh, with the remainder carried into the next hour.

    `hours` must follow each other with no gap.
    """
    carried = nothing = rounded(Decimal(0), KWH_PLACES)
    for day, hour, volumes, stated_losses in hours:
        measured, losses = sum(volumes, nothing), nothing
        for volume, loss in zip(volumes, stated_losses, strict=True):
            if loss is not None:
                losses += loss
            elif meter.loss_rate:
                losses += rounded(volume * meter.loss_rate, KWH_PLACES)
        exact = measured + losses + carried
        # A half goes up even below zero, or a remainder of −0.5 would swing an idle meter to −1.
        energy = (exact + _HALF).to_integral_value(ROUND_FLOOR)
        carried = exact - energy
        yield MeterHour(
            participant=meter.participant,
            point=meter.point,
            date=day,
            hour=HOURS[hour],
            measured=measured,
            losses=losses,
            energy=energy,
            carried=carried,
        )


def ko_meter_hours(meter: Meter, hours: Iterable[MeteredHour]) -> Iterator[KoMeterHour]:
    """Each hour's energy as КО calculates it: whole readings and their losses, with no rounding."""
    nothing, rate = rounded(Decimal(0), RATE_PLACES), meter.loss_rate or 0
    for day, hour, volumes, stated_losses in hours:
        pairs = zip(volumes, stated_losses, strict=True)
        exact = sum((volume * rate if loss is None else loss for volume, loss in pairs), nothing)
        # These only set the number of places: both figures already fit them.
        measured, losses = rounded(sum(volumes, nothing), 0), rounded(exact, RATE_PLACES)
        yield KoMeterHour(
            participant=meter.participant,
            point=meter.point,
            date=day,
            hour=HOURS[hour],
            measured=measured,
            losses=losses,
            energy=measured + losses,
        )


def section_hours(
    meters: Iterable[Meter], hours: Iterable[MeterHour | KoMeterHour]
) -> list[SectionHour]:
    """Each section's energy by hour: the signed sum of its points' hours."""
    members = {meter.point: meter for meter in meters if meter.section}
    sums = sums_by_key(
        (
            (row.participant, meter.section, row.date, row.hour),
            -row.energy if meter.outgoing else row.energy,
        )
        for row in hours
        if (meter := members.get(row.point))
    )
    return [
        SectionHour(participant=participant, section=section, date=day, hour=hour, energy=energy)
        for (participant, section, day, hour), energy in sorted(sums.items())
    ]


MeteredPoint: TypeAlias = tuple[Meter, Sequence[MeteredHour]]


@dataclass(frozen=True)
class MeteringResults(KindResults):
    meter_hours: Sequence[MeterHour] = ()
    section_hours: Sequence[SectionHour] = ()
    ko_meter_hours: Sequence[KoMeterHour] = ()
    ko_section_hours: Sequence[SectionHour] = ()


def settle_metering(points: Sequence[MeteredPoint], _: Context) -> MeteringResults:
    rows: list[MeterHour] = []
    ko_rows: list[KoMeterHour] = []
    for meter, hours in points:
        if meter.method is not Method.KO:
            rows += meter_hours(meter, hours)
        if meter.method is not Method.PARTICIPANT:
            ko_rows += ko_meter_hours(meter, hours)
    meters = [meter for meter, _hours in points]
    return MeteringResults(
        meter_hours=rows,
        section_hours=section_hours(meters, rows),
        ko_meter_hours=ko_rows,
        ko_section_hours=section_hours(meters, ko_rows),
    )
