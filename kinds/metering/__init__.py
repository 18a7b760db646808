"""Hourly metering, from a table of half-hours or from messages of макет 80020."""

from ...calc.market import ATS
from ...calc.metering import (
    CARRIED_REMAINDER,
    MeterHour,
    MeteringResults,
    SectionHour,
    settle_metering,
)
from ...calc.period import Period
from ...calc.results import Results
from ...forms.row_source import RowSource
from ...inputs.market import PARTICIPANT
from ...inputs.tables import cells
from ...inputs.tables.cells import SIGNED_KWH
from ...inputs.tables.hours import DATE, HOUR
from ...samples.metering import invent_metering
from ..columns import column, columns, result_table
from ..kind import Kind, Needs, Output, Sample
from . import slips
from .tables import METERING_TABLES, POINT, READINGS, SECTION, read_meters

_ENERGY = column("energy", SIGNED_KWH)
_METER_HOURS = result_table(
    "meter_hours",
    PARTICIPANT.optional(""),
    POINT,
    DATE,
    HOUR,
    *columns(cells.EXACT_KWH, "measured losses"),
    _ENERGY,
    column("carried", cells.EXACT_KWH),
    key="point date hour",
)
_SECTION_HOURS = result_table(
    "section_hours",
    PARTICIPANT.optional(""),
    SECTION,
    DATE,
    HOUR,
    _ENERGY,
    key="participant section date hour",
)


def _meter_rows(results: Results) -> list[MeterHour]:
    """The meters' hours. Those of a meter that names no participant go to КО."""
    rows = results.of(MeteringResults).meter_hours
    return [row if row.participant else row._replace(participant=ATS) for row in rows]


def _section_rows(results: Results) -> list[SectionHour]:
    rows = results.of(MeteringResults).section_hours
    return [row if row.participant else row._replace(participant=ATS) for row in rows]


KIND = Kind(
    name="Metering",
    inputs=METERING_TABLES,
    subjects=[READINGS],
    attachments=[".xml", ".zip"],
    needs=Needs.NOTHING,
    read=read_meters,
    slips=slips.CHECKS,
    settle=settle_metering,
    assumptions=[CARRIED_REMAINDER],
    results=MeteringResults,
    outputs=[Output(_METER_HOURS, MeterHour), Output(_SECTION_HOURS, SectionHour)],
    sources={
        "meter_hours": RowSource(MeterHour, _meter_rows),
        "section_hours": RowSource(SectionHour, _section_rows),
    },
    samples={"metering": Sample(invent_metering, Period(2019, 8), participants=3, fewest=1)},
)
