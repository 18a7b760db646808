"""A believable month of the four non-price zones."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import islice
from random import Random

from ..calc.bilateral import ZONE_NUMBERS
from ..calc.market import NON_PRICE_ZONES
from ..calc.money import from_units, money
from ..calc.ncz.records import FAR_EAST
from ..calc.period import Period
from ..calc.spread import spread_units
from .parties import BUYERS, SELLERS, Row, Tables, companies, percent_of, settings, uneven_kw

# Kopecks for a kW of capacity and for a kWh of energy, and the places of their volumes.
_TARIFFS = {"capacity": (30_000, 3), "energy": (130, 0)}


def invent_non_price(period: Period, participants: int, random: Random) -> Tables:
    """A third of the participants sell, and each zone has a quarter of them."""
    sellers = list(islice(companies(SELLERS, random, 1), max(2, participants // 3)))
    buyers = list(islice(companies(BUYERS, random, 10_001), participants - len(sellers)))
    buyers[0]["role"] = "single_buyer"
    tables: Tables = {
        "settings": settings(period),
        "participants": [*sellers, *buyers],
        **{name: [] for name in ("positions", "contracts", "schedules", "bilateral", "payments")},
    }
    zones = NON_PRICE_ZONES[::-1][: len(sellers)]
    for index, zone in enumerate(zones):
        selling, buying = (
            [p["code"] for p in side[index :: len(zones)]] for side in (sellers, buyers)
        )
        _add_matrix(tables, period, (zone, "capacity"), selling, buying, random)
        if zone == FAR_EAST:
            _add_matrix(tables, period, (zone, "energy"), selling, buying[:1], random)
        tables["bilateral"] += _bilateral(period, zone, selling[0], buying[-1], random)
    return tables


def _add_matrix(
    tables: Tables,
    period: Period,
    matrix: tuple[str, str],
    sellers: list[str],
    buyers: list[str],
    random: Random,
) -> None:
    zone, product = matrix
    tariff, places = _TARIFFS[product]
    sold = [
        (uneven_kw(random, 300, 0.8) + 5_000) * (400 if product == "energy" else 1) for _ in sellers
    ]
    earned = [percent_of(volume * tariff, random, 80, 125) for volume in sold]
    advanced = [percent_of(cost, random, 90, 104) for cost in earned]
    sizes = [uneven_kw(random, 60, 1.3) + 500 for _ in buyers]
    if zone == FAR_EAST:  # The single buyer is the largest by far.
        sizes[0] += 2 * sum(sizes)
    bought = [spread_units(sum(figures), sizes) for figures in (advanced, sold, earned)]

    for side, parties, figures in (
        ("sell", sellers, (advanced, sold, earned)),
        ("buy", buyers, bought),
    ):
        for party, advance, volume, cost in zip(parties, *figures, strict=True):
            tables["positions"].append(
                {"zone": zone, "product": product, "participant": party, "side": side}
                | {"advance_cost": from_units(advance, 2), "cost": from_units(cost, 2)}
                | {"volume": from_units(volume, places)}
            )
    for seller, buyer in _pairs(zone, sellers, buyers):
        number = f"NCZ-{len(tables['contracts']) + 1:05}"
        tables["contracts"].append(
            {"number": number, "date": date(period.year - 1, 12, 20), "zone": zone}
            | {"seller": seller, "buyer": buyer, "product": product}
        )
        if (seller, buyer) == (sellers[0], buyers[0]):
            amount = money(from_units(advanced[0] * sizes[0] // sum(sizes), 2), Decimal("0.6"))
            payment = {"date": period.day(16), "document": f"п/п № {random.randint(100, 999)}"}
            tables["payments"].append({"contract": number, "amount": amount} | payment)


def _pairs(zone: str, sellers: list[str], buyers: list[str]) -> list[tuple[str, str]]:
    if zone != FAR_EAST:
        return [(seller, buyer) for seller in sellers for buyer in buyers]
    single_buyer, *others = buyers
    return [(seller, single_buyer) for seller in sellers] + [(single_buyer, b) for b in others]


def _bilateral(period: Period, zone: str, seller: str, buyer: str, random: Random) -> Iterator[Row]:
    number = ZONE_NUMBERS.get(zone, 3)  # Kaliningrad takes the one that is left.
    for station in (1, 2):
        yield {
            "zone": zone,
            "zone_number": number,
            "contract": f"DD-{number}-001",
            "contract_date": date(period.year - 1, 11, 15),
            "seller": seller,
            "buyer": buyer,
            "station": f"S{seller}{station}",
            "station_name": f"Станция {station}",
            "volume": random.randint(1_000_000, 30_000_000),
            "price": from_units(random.randint(90_000, 160_000), 5),
        }
