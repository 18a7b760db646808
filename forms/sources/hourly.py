"""Rows for the sheets of hourly metering."""

from collections.abc import Sequence
from typing import Any

from ...calc.market import ATS
from .common import Source


def _with_senders(rows: Sequence[Any]) -> list[Any]:
    """A meter that names no participant is КО's own to account for."""
    return [row if row.participant else row._replace(participant=ATS) for row in rows]


SOURCES: dict[str, Source] = {
    "meter_hours": lambda results: _with_senders(results.meter_hours),
    "section_hours": lambda results: _with_senders(results.section_hours),
    "district_hours": lambda results: results.district_hours,
}
