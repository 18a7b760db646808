"""Believable sales of must-run capacity."""

from datetime import date
from decimal import Decimal
from itertools import islice
from random import Random

from ..calc.period import Period
from .parties import BUYERS, SELLERS, Row, Tables, companies, megawatts, percent_of, settings


def invent_must_run(period: Period, participants: int, random: Random) -> Tables:
    """One plant, and its buyers."""
    seller = next(companies(SELLERS, random, 1))
    buyers = list(islice(companies(BUYERS, random, 10_001), participants - 1))
    plant = {"zone": "1", "participant": seller["code"]}
    points = [{"participant": buyer["code"]} for buyer in buyers]
    return {
        "settings": settings(period),
        "participants": [seller, *buyers],
        "must_run": must_run_sales(period, plant, points, random),
    }


def must_run_sales(period: Period, plant: Row, buyers: list[Row], random: Random) -> list[Row]:
    return [
        {
            "zone": plant["zone"],
            "contract": f"VR-{number:04}",
            "contract_date": date(period.year - 1, 12, 25),
            "seller": plant["participant"],
            "buyer": buyer["participant"],
            "gtp_name": f"ТЭЦ-{unit}",
            "buyer_gtp_name": f"Потребление № {number}",
            "volume": megawatts(kw := percent_of(20_000, random, 20, 100)),
            "cost": Decimal(kw * random.randint(17_000, 24_000)).scaleb(-2),
        }
        for number, buyer in enumerate(buyers, start=1)
        for unit in (1, 2)
    ]
