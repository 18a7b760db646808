"""Two days of planned consumption in the out-of-zone districts, and of the flow from Siberia."""

from itertools import islice
from random import Random

from ..calc.districts import YAKUTIA_FROM
from ..calc.hours import HOURS
from ..calc.period import Period
from .parties import BUYERS, Row, Tables, companies, settings


def invent_border(period: Period, nodes: int, random: Random) -> Tables:
    """The tables, with so many nodes in each district."""
    districts = ["amur", "yakutia"] if period.first_day >= YAKUTIA_FROM else ["amur"]
    buyers = list(islice(companies({"S": BUYERS["S"]}, random, 10_001), len(districts)))
    hours: list[Row] = [{"date": period.day(day), "hour": hour} for day in (1, 2) for hour in HOURS]
    return {
        "settings": settings(period),
        "participants": buyers,
        "border_nodes": [
            {"participant": buyer["code"], "district": district, "node": f"{first}{node + 1:04}"}
            | hour
            | {"planned": random.randint(2_000, 9_000)}
            for first, (district, buyer) in enumerate(zip(districts, buyers, strict=True), start=5)
            for node in range(nodes)
            for hour in hours
        ],
        "border_flows": [
            {"participant": buyers[0]["code"]} | hour | {"inflow": random.randint(10_000, 40_000)}
            for hour in hours
        ],
    }
