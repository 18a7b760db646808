"""Hourly metering, from a table of half-hours or from messages of макет 80020."""

from collections.abc import Iterable
from typing import TypeVar

from ...calc.market import ATS
from ...calc.metering import (
    CARRIED_REMAINDER,
    KWH_PLACES,
    RATE_PLACES,
    KoMeterHour,
    MeterHour,
    MeteringResults,
    SectionHour,
    settle_metering,
)
from ...calc.money import rounded
from ...calc.period import Period
from ...calc.results import Results
from ...forms.row_source import RowSource
from ...inputs.market import PARTICIPANT
from ...inputs.tables import cells
from ...inputs.tables.cells import SIGNED_KWH
from ...inputs.tables.hours import DATE, HOUR
from ...samples.metering import invent_ko_metering, invent_metering
from ..columns import column, columns, result_table
from ..kind import Kind, Needs, Output, Sample
from . import slips
from .tables import METERING_TABLES, POINT, READINGS, SECTION, read_meters

_Hour = TypeVar("_Hour", MeterHour, KoMeterHour, SectionHour)

_UNROUNDED_KWH = cells.Number(RATE_PLACES, digits=14, signed=True)
_ENERGY = column("energy", SIGNED_KWH)
_METER_HOURS = result_table(
    "meter_hours",
    PARTICIPANT.optional(""),
    POINT,
    DATE,
    HOUR,
    *columns(cells.EXACT_KWH, "measured", "losses"),
    _ENERGY,
    column("carried", cells.EXACT_KWH),
    key=("point", "date", "hour"),
)
_SECTION_HOURS = result_table(
    "section_hours",
    PARTICIPANT.optional(""),
    SECTION,
    DATE,
    HOUR,
    _ENERGY,
    key=("participant", "section", "date", "hour"),
)
_KO_METER_HOURS = result_table(
    "ko_meter_hours",
    PARTICIPANT.optional(""),
    POINT,
    DATE,
    HOUR,
    column("measured", SIGNED_KWH),
    *columns(_UNROUNDED_KWH, "losses", "energy"),
    key=("point", "date", "hour"),
)
_KO_SECTION_HOURS = result_table(
    "ko_section_hours",
    PARTICIPANT.optional(""),
    SECTION,
    DATE,
    HOUR,
    column("energy", _UNROUNDED_KWH),
    key=("participant", "section", "date", "hour"),
)


def _addressed(rows: Iterable[_Hour]) -> list[_Hour]:
    """The rows, with КО in place of a participant that is not named."""
    return [row if row.participant else row._replace(participant=ATS) for row in rows]


def _meter_rows(results: Results) -> list[MeterHour]:
    return _addressed(results.of(MeteringResults).meter_hours)


def _section_rows(results: Results) -> list[SectionHour]:
    return _addressed(results.of(MeteringResults).section_hours)


def _ko_meter_rows(results: Results) -> list[KoMeterHour]:
    """КО's hours to the watt-hour: a sheet keeps 15 digits, too few for the exact totals."""
    shown: list[KoMeterHour] = []
    for row in _addressed(results.of(MeteringResults).ko_meter_hours):
        measured, losses = rounded(row.measured, KWH_PLACES), rounded(row.losses, KWH_PLACES)
        shown.append(row._replace(measured=measured, losses=losses, energy=measured + losses))
    return shown


def _ko_section_rows(results: Results) -> list[SectionHour]:
    rows = _addressed(results.of(MeteringResults).ko_section_hours)
    return [row._replace(energy=rounded(row.energy, KWH_PLACES)) for row in rows]


KIND = Kind(
    name="Metering",
    caption="Коммерческий учет",
    inputs=METERING_TABLES,
    subjects=[READINGS],
    attachments=[".xml", ".zip"],
    needs=Needs.NOTHING,
    read=read_meters,
    slips=slips.CHECKS,
    settle=settle_metering,
    assumptions=[CARRIED_REMAINDER],
    results=MeteringResults,
    outputs=[
        Output(_METER_HOURS, MeterHour),
        Output(_SECTION_HOURS, SectionHour),
        Output(_KO_METER_HOURS, KoMeterHour),
        Output(_KO_SECTION_HOURS, SectionHour),
    ],
    sources={
        "meter_hours": RowSource(MeterHour, _meter_rows),
        "section_hours": RowSource(SectionHour, _section_rows),
        "ko_meter_hours": RowSource(KoMeterHour, _ko_meter_rows),
        "ko_section_hours": RowSource(SectionHour, _ko_section_rows),
    },
    samples={
        "metering": Sample(invent_metering, Period(2019, 8), participants=3, fewest=1),
        "metering-ko": Sample(invent_ko_metering, Period(2019, 8), participants=3, fewest=1),
    },
)
