"""A month of half-hourly readings, and of net flows."""

from decimal import Decimal
from random import Random

from ..calc.districts import YAKUTIA_FROM
from ..calc.hours import HOURS
from ..calc.period import Period
from .parties import BUYERS, Row, Tables, companies, settings

_DAYTIME = range(16, 42)  # The half-hours from 8:00 to 21:00.


def invent_metering(period: Period, points: int, random: Random) -> Tables:
    owner = next(companies(BUYERS, random, 10_001))
    days = [period.day(number + 1) for number in range(period.last_day.day)]
    meters: list[Row] = [
        {"point": f"TP{number + 1:03}", "participant": owner["code"], "section": "S1"}
        | {"outgoing": number % 3 == 2, "loss_rate": Decimal(random.randint(50, 250)).scaleb(-4)}
        for number in range(points)
    ]
    flows = ["amur_to_siberia"]
    if period.first_day >= YAKUTIA_FROM:
        flows += ["yakutia_to_siberia", "into_yakutia", "yakutia_to_amur"]
    return {
        "settings": settings(period),
        "participants": [owner],
        "meters": meters,
        "readings": [
            {"point": meter["point"], "date": day, "start": f"{half // 2:02}:{half % 2 * 30:02}"}
            | {"volume": random.randint(400, 900) + (300 if half in _DAYTIME else 0)}
            for meter in meters
            for day in days
            for half in range(48)
        ],
        "net_flows": [
            {"date": day, "hour": hour} | {name: random.randint(-9000, 6000) for name in flows}
            for day in days
            for hour in HOURS
        ],
    }


def invent_ko_metering(period: Period, points: int, random: Random) -> Tables:
    """Two days of readings, calculated both as the participant and as КО does."""
    tables = invent_metering(period, points, random)
    del tables["net_flows"]
    days = (period.day(1), period.day(2))
    tables["meters"] = [meter | {"method": "both"} for meter in tables["meters"]]
    tables["readings"] = [row for row in tables["readings"] if row["date"] in days]
    return tables
