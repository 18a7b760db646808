"""A small market in which one seller claims for an outage."""

from decimal import Decimal
from random import Random

from ..calc.hours import HOURS
from ..calc.period import Period
from .applications import lost_revenue_request
from .capacity import invent_capacity
from .parties import Row, Tables, megawatts, percent_of

_PRICES = {"dpm": 780_000, "nuclear_hydro": 2_400_000, "must_run": 210_000}


def invent_lost_revenue(period: Period, participants: int, random: Random) -> Tables:
    tables = invent_capacity(period, participants, random)
    plant = next(p for p in tables["generation"] if p["regulated"] > p["delivered"])
    seller = next(p for p in tables["participants"] if p["code"] == plant["participant"])
    party = {"name": seller["name"], "participant": seller["code"]}
    plant["free"] = megawatts(int(plant["selected"] * 100))
    sound = {"delivered": plant["selected"] - plant["own_needs"], "limit": plant["selected"]}
    tables["lost_capacity"] = [party | {"gtp": plant["gtp"], "month": str(period)} | sound]
    tables["free_contracts"] = [
        {"gtp": plant["gtp"], "buyer": point["participant"], "volume": plant["free"]}
        for point in tables["consumption"][:1]
    ]
    tables["other_capacity"] = []
    for number, (kind, price) in enumerate(_PRICES.items(), start=6):
        point, kw = {"gtp": f"G{seller['code']}{number}"}, random.randint(100_000, 400_000)
        terms = {"kind": kind, "price": price, "fine_rate": Decimal("0.25")}
        volumes = {"obligation": kw, "limit": kw * 7 // 10, "delivered": kw * 6 // 10}
        point |= party | {name: megawatts(units) for name, units in volumes.items()}
        tables["other_capacity"].append(point | terms)
        sound = {"delivered": megawatts(kw * 95 // 100), "limit": megawatts(kw)}
        tables["lost_capacity"].append(point | {"month": str(period)} | sound)
    _add_hours(tables, party | {"gtp": plant["gtp"]}, int(plant["selected"] * 1000), period, random)
    tables["form_lr_1"] = [lost_revenue_request(seller, plant["gtp"], period)]
    return tables


def _add_hours(tables: Tables, point: Row, kw: int, period: Period, random: Random) -> None:
    """A unit fails at noon, against the day's plan; the next day is planned without it."""
    hours = [(period.day(day), hour) for day in (10, 11) for hour in HOURS]
    tables["lost_hours"], tables["market_hours"] = [], []
    for index, (day, hour) in enumerate(hours):
        assumed, price = percent_of(kw, random, 75, 95), random.randint(90_000, 160_000)
        decrease = assumed * 4 // 5 if 12 <= index < 24 else 0
        row = point | {"date": day, "hour": hour}
        tables["lost_hours"].append(
            row | {"station": f"S{point['participant']}", "assumed": assumed}
        )
        tables["market_hours"].append(
            row
            | {"installed": kw, "regulated": kw * 3 // 10, "price": Decimal(price).scaleb(-2)}
            | {"planned": assumed if index < 24 else assumed // 5, "decrease": decrease}
            | {"decrease_cost": Decimal(decrease * price * 11 // 10_000).scaleb(-2)}
        )
    shares = {"day_ahead": kw * 2, "day_ahead_base": kw * 550}
    shares |= {"balancing": kw // 2, "balancing_base": kw * 14}
    tables["imbalances"] = [point | {"month": str(period)} | shares]
