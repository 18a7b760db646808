"""What a document says of itself: its period, zone and parties."""

from dataclasses import dataclass
from datetime import date

from ...calc.market import NON_PRICE_ZONES, PRICE_ZONES
from ...calc.period import Period
from ...forms.display import ZONE_NAMES
from ...inputs.tables.dates import read_date, read_period
from ..findings import WHOLE_FILE, Findings, Rule, Spot
from ..reading import Found, Reading
from .wording import key

_ZONES = {key(name): zone for zone, name in ZONE_NAMES.items() if zone in NON_PRICE_ZONES}


@dataclass(frozen=True)
class Heading:
    period: Period | None = None
    period_spot: Spot = WHOLE_FILE
    zone: str = ""
    recipient: str = ""
    recipient_name: str = ""
    delivery_year: str = ""
    payment_date: tuple[date, Spot] | None = None
    issued_on: tuple[date, Spot] | None = None


def read_heading(reading: Reading, expected: Period | None, findings: Findings) -> Heading:
    fields = reading.fields
    period, spot = _period(fields, findings)
    if expected and period and period != expected:
        findings.add(Rule.PERIOD, spot, expected, period)

    def text(name: str) -> str:
        return str(fields[name].value) if name in fields else ""

    zone = _zone(reading, findings)
    listed = (listing.columns.get("delivery_year") for listing in reading.listings)
    years = [str(year) for cells in listed if cells for year in cells.values[:1]]
    return Heading(
        period or expected,
        spot,
        zone,
        text("recipient"),
        text("recipient_name"),
        text("delivery_year") or "".join(years),
        _day(fields, "payment_date", Rule.TYPE, findings),
        _day(fields, "issued_on", Rule.TYPE, findings),
    )


def _period(fields: dict[str, Found], findings: Findings) -> tuple[Period | None, Spot]:
    period, spot = None, WHOLE_FILE
    if found := fields.get("period"):
        try:
            period, spot = read_period(found.value), found.spot
        except ValueError:
            findings.add(Rule.PERIOD, found.spot, "a month, such as июль 2018 г.", found.value)
    for name, edge in (("period_start", "first_day"), ("period_end", "last_day")):
        if dated := _day(fields, name, Rule.PERIOD, findings):
            day, place = dated
            if period is None and day.year >= 2000:
                period, spot = Period.of(day), place
            if period is None or day != getattr(period, edge):
                findings.add(Rule.PERIOD, place, period and getattr(period, edge), day)
    return period, spot


def _day(
    fields: dict[str, Found], name: str, rule: Rule, findings: Findings
) -> tuple[date, Spot] | None:
    found = fields.get(name) or fields.get(f"{name}_in_words") or fields.get(f"{name}_quoted")
    try:
        return (read_date(found.value.replace('"', "")), found.spot) if found else None
    except ValueError:
        findings.add(rule, found.spot if found else WHOLE_FILE, "a date", found and found.value)
        return None


def _zone(reading: Reading, findings: Findings) -> str:
    if found := reading.fields.get("zone_name"):
        if key(found.value) not in _ZONES:
            names = ", ".join(ZONE_NAMES[zone] for zone in NON_PRICE_ZONES)
            findings.add(Rule.TEXT, found.spot, names, found.value)
        return _ZONES.get(key(found.value), "")
    if found := reading.fields.get("zone_number"):
        if not found.value.isdigit():
            findings.add(Rule.TEXT, found.spot, " or ".join(PRICE_ZONES), found.value)
        return found.value
    for listing in reading.listings:
        if (cells := listing.columns.get("zone_number")) and cells.values:
            return str(max(set(cells.values), key=list(cells.values).count))
    return ""
