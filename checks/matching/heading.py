"""What a document says of itself: its period, zone and parties."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from ...calc.market import NON_PRICE_ZONES, PRICE_ZONES
from ...calc.period import Period
from ...forms.display import ZONE_NAMES
from ...inputs.tables.dates import read_date, read_period
from ...language import tr, tr_constant
from ..findings import WHOLE_FILE, Findings, Rule, Spot
from ..phrases import A_DATE, either
from ..reading import Found, Reading
from .wording import key

_ZONES = {key(name): zone for zone, name in ZONE_NAMES.items() if zone in NON_PRICE_ZONES}
# The documents of a set name the same few periods and days.
_read_period, _read_date = lru_cache(2**8)(read_period), lru_cache(2**8)(read_date)
_RECENT_DATE = tr_constant("a date in 2000 or later")


class StatedDate(NamedTuple):
    day: date
    spot: Spot


@dataclass(frozen=True)
class Heading:
    period: Period | None = None
    period_spot: Spot = WHOLE_FILE
    zone: str = ""
    recipient: str = ""
    recipient_name: str = ""
    delivery_year: str = ""
    payment_date: StatedDate | None = None
    issued_on: StatedDate | None = None


def read_heading(reading: Reading, expected: Period | None, findings: Findings) -> Heading:
    """A document's heading. If it names no period, the `expected` one is taken."""
    fields = reading.fields
    period, spot = _period(fields, findings)
    if expected and period and period != expected:
        findings.add(Rule.PERIOD, spot, expected, period)

    def text(name: str) -> str:
        return fields[name].value if name in fields else ""

    return Heading(
        period=period or expected,
        period_spot=spot,
        zone=_zone(reading, findings),
        recipient=text("recipient"),
        recipient_name=text("recipient_name"),
        delivery_year=text("delivery_year") or _delivery_year_of_rows(reading),
        payment_date=_stated_date(fields, "payment_date", Rule.TYPE, findings),
        issued_on=_stated_date(fields, "issued_on", Rule.TYPE, findings),
    )


def _delivery_year_of_rows(reading: Reading) -> str:
    """The delivery year in the first row of each table that has such a column, joined."""
    columns = [listing.columns.get("delivery_year") for listing in reading.listings]
    return "".join(str(cells.values[0]) for cells in columns if cells and cells.values)


def _period(fields: dict[str, Found], findings: Findings) -> tuple[Period | None, Spot]:
    """The period and its place. It is stated as a month, or by its first and last days."""
    period, spot = None, WHOLE_FILE
    if found := fields.get("period") or fields.get("month_and_year"):
        try:
            period, spot = _read_period(found.value), found.spot
        except ValueError:
            findings.add(Rule.PERIOD, found.spot, tr("a month, such as июль 2018 г."), found.value)
    for name in ("period_start", "period_end"):
        stated = _stated_date(fields, name, Rule.PERIOD, findings)
        if stated is None:
            continue
        if period is None and stated.day.year >= 2000:
            period, spot = Period.of(stated.day), stated.spot
        expected = None
        if period:
            expected = period.first_day if name == "period_start" else period.last_day
        if stated.day != expected:
            findings.add(Rule.PERIOD, stated.spot, expected or _RECENT_DATE, stated.day)
    return period, spot


def _stated_date(
    fields: dict[str, Found], name: str, rule: Rule, findings: Findings
) -> StatedDate | None:
    """The date in a field, however the form spells it. One that is unreadable breaks `rule`."""
    found = fields.get(name) or fields.get(f"{name}_in_words") or fields.get(f"{name}_quoted")
    if found is None:
        return None
    try:
        return StatedDate(day=_read_date(found.value.replace('"', "")), spot=found.spot)
    except ValueError:
        findings.add(rule, found.spot, A_DATE, found.value)
        return None


def _zone(reading: Reading, findings: Findings) -> str:
    """The zone that the heading names, or else the commonest one in the rows."""
    if found := reading.fields.get("zone_name"):
        if key(found.value) not in _ZONES:
            names = ", ".join(ZONE_NAMES[zone] for zone in NON_PRICE_ZONES)
            findings.add(Rule.TEXT, found.spot, names, found.value)
        return _ZONES.get(key(found.value), "")
    if found := reading.fields.get("zone_number"):
        if not found.value.isdigit():
            findings.add(Rule.TEXT, found.spot, either(PRICE_ZONES), found.value)
        return found.value
    for listing in reading.listings:
        if (cells := listing.columns.get("zone_number")) and cells.values:
            return str(max(set(cells.values), key=Counter(cells.values).__getitem__))
    return ""
