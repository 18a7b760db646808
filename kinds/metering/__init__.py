"""Hourly metering, from a table of half-hours or from messages of макет 80020."""

from ...calc.errors import Place as Place
from ...calc.market import ATS
from ...calc.market import Stage as Stage
from ...calc.metering import (
    CARRIED_REMAINDER,
    MeterHour,
    MeteringResults,
    SectionHour,
    settle_metering,
)
from ...calc.money import NO_MONEY as NO_MONEY
from ...calc.money import NO_MW as NO_MW
from ...calc.period import Period
from ...calc.results import Results
from ...calc.sums import sums_by_key as sums_by_key
from ...forms.row_source import RowSource
from ...forms.row_source import under_contract as under_contract
from ...inputs.market import ANY_ZONE as ANY_ZONE
from ...inputs.market import BUYER as BUYER
from ...inputs.market import CONTRACT as CONTRACT
from ...inputs.market import CONTRACT_DATE as CONTRACT_DATE
from ...inputs.market import GTP as GTP
from ...inputs.market import LOT_GTP as LOT_GTP
from ...inputs.market import NON_PRICE_ZONE as NON_PRICE_ZONE
from ...inputs.market import PARTICIPANT
from ...inputs.market import PRICE_ZONE as PRICE_ZONE
from ...inputs.market import PRODUCT as PRODUCT
from ...inputs.market import SELLER as SELLER
from ...inputs.market import SIDE as SIDE
from ...inputs.market import YEAR as YEAR
from ...inputs.plausibility.figures import Review as Review
from ...inputs.report import Report as Report
from ...inputs.tables import cells
from ...inputs.tables.cells import MEGAWATTS as MEGAWATTS
from ...inputs.tables.cells import MONEY as MONEY
from ...inputs.tables.cells import SIGNED_KWH
from ...inputs.tables.cells import SIGNED_MONEY as SIGNED_MONEY
from ...inputs.tables.cells import Choice as Choice
from ...inputs.tables.dates import read_date as read_date
from ...inputs.tables.hours import DATE, HOUR
from ...inputs.tables.hours import gaps as gaps
from ...inputs.tables.hours import slot as slot
from ...inputs.tables.rows import Rows as Rows
from ...inputs.tables.table import Column as Column
from ...inputs.tables.table import Table as Table
from ...samples.metering import invent_metering
from ..columns import COST as COST
from ..columns import INSTALMENT as INSTALMENT
from ..columns import PARTIES as PARTIES
from ..columns import PAYMENT_DATE as PAYMENT_DATE
from ..columns import PRICE as PRICE
from ..columns import SUMS as SUMS
from ..columns import TOTAL as TOTAL
from ..columns import VAT as VAT
from ..columns import choice_of as choice_of
from ..columns import (
    column,
    columns,
    result_table,
)
from ..kind import Event as Event
from ..kind import InputTables as InputTables
from ..kind import Kind, Needs, Output, Sample
from ..kind import ShownSum as ShownSum
from ..kind import ZoneBalance as ZoneBalance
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
    """A meter that names no participant is КО's own to account for."""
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
