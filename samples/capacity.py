"""A believable month of capacity in two price zones."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import islice
from random import Random

from ..calc.period import Period
from ..calc.rates import NGO_TRADES_FROM
from .parties import (
    BUYERS,
    SELLERS,
    Row,
    Tables,
    companies,
    company,
    megawatts,
    percent_of,
    settings,
    uneven_kw,
)

FSK = "FSKEES00"
_PRICES = {"1": 110_000, "2": 185_000}
_REGIONS = {
    "1": ("Республика Карелия", "Самарская область", "Свердловская область", "Тверская область"),
    "2": ("Иркутская область", "Красноярский край", "Омская область"),
}
# By month, in thousandths: more is paid in winter.
_SEASONS = (1130, 1120, 1060, 990, 910, 890, 900, 915, 945, 1010, 1070, 1120)


def invent_capacity(period: Period, participants: int, random: Random) -> Tables:
    """A quarter of the participants sell, and ФСК is one of the buyers."""
    sellers = list(islice(companies(SELLERS, random, 1), max(1, participants // 4)))
    buyers = list(islice(companies(BUYERS, random, 10_001), participants - len(sellers) - 1))
    for seller in sellers[2::33]:
        seller["bankrupt"] = True
    for seller in sellers[5::40]:
        seller["no_advance"] = True
    fsk = company(FSK, "ПАО «ФСК ЕЭС»", 99_999, role="fsk")
    tables: Tables = {
        "settings": settings(period),
        "participants": [*sellers, *buyers, fsk],
        **{name: [] for name in ("zones", "generation", "consumption", "contracts")},
    }
    # Three in ten of each side are in Siberia.
    european_sellers = len(sellers) - len(sellers) * 3 // 10
    european_buyers = len(buyers) - len(buyers) * 3 // 10
    if european_sellers < len(sellers):
        _add_zone(tables, "1", period, sellers[:european_sellers], buyers[:european_buyers], random)
        _add_zone(tables, "2", period, sellers[european_sellers:], buyers[european_buyers:], random)
    else:
        _add_zone(tables, "1", period, sellers, buyers, random)
    return tables


def _add_zone(
    tables: Tables, zone: str, period: Period, sellers: list[Row], buyers: list[Row], random: Random
) -> None:
    generation = [
        point
        for index, seller in enumerate(sellers)
        for point in _plants(seller["code"], index, zone, period, random)
    ]
    # Some sellers consume too: at their plants' own sites.
    owners = [party["code"] for party in (*buyers, *sellers[::10])]
    selected = sum((point["selected"] for point in generation), Decimal(0))
    consumption = _consumers(owners, zone, selected, random)
    short = [p["participant"] for p in generation if p["regulated"] > p["delivered"]]
    purchasers = sorted({*short, *(point["participant"] for point in consumption)})

    seasonal = Decimal(_SEASONS[period.month - 1] * 10**8 + random.randrange(10**9)).scaleb(-11)
    price = Decimal(percent_of(_PRICES[zone] * 100, random, 99, 101)).scaleb(-2)
    index = Decimal(random.randint(10_100, 10_400)).scaleb(-4)
    tables["zones"].append({"zone": zone, "price": price, "index": index, "seasonal": seasonal})
    tables["generation"] += generation
    tables["consumption"] += consumption
    tables["contracts"] += _contracts(generation, purchasers, zone, period)


def _plants(seller: str, index: int, zone: str, period: Period, random: Random) -> Iterator[Row]:
    kinds = ["existing"] * (2 + index % 3)
    if index % 2 == 0:
        kinds.append("new")
    if index % 40 == 0 and period.first_day >= NGO_TRADES_FROM:
        kinds.append("ngo")
    size = uneven_kw(random, 220, 1.2)
    for number, kind in enumerate(kinds, start=1):
        selected = percent_of(size if kind == "existing" else size // 4, random, 40, 160) + 100
        if kind == "ngo":
            selected = percent_of(min(size, 400_000), random, 20, 40) + 100
        # The second plant of every seventh seller is down, and that of every 21st badly so.
        down = (number == 2 and index % 7 == 1) or (kind == "ngo" and zone == "1")
        limit = percent_of(selected, random, *((55, 70) if down else (100, 106)))
        own_needs = percent_of(selected, random, 2, 7)
        delivered = percent_of(min(selected, limit) - own_needs, random, 94, 100)
        regulated = percent_of(selected, random, 10, 30) if kind == "existing" else 0
        if down and kind == "existing" and index % 21 == 1:
            delivered = regulated // 2
        volumes = {
            "selected": selected,
            "limit": limit,
            "own_needs": own_needs,
            "regulated": regulated,
            "free": percent_of(selected, random, 1, 5) if index % 9 == 4 else 0,
            "delivered": delivered,
            "unfined": selected // 20 if down and kind == "existing" and index % 2 else 0,
        }
        own_price = random.randint(1_500_000, 1_800_000) if kind == "ngo" else None
        yield {
            "gtp": f"G{seller}{number}",
            "participant": seller,
            "zone": zone,
            "kind": kind,
            "price": Decimal(own_price * 100).scaleb(-2) if own_price else None,
            **{name: megawatts(kw) for name, kw in volumes.items()},
        }


def _consumers(owners: list[str], zone: str, selected: Decimal, random: Random) -> list[Row]:
    sizes = {
        (f"P{owner}{number + 1}", owner): uneven_kw(random, 60, 1.7)
        for index, owner in enumerate(owners)
        for number in range(2 if index % 4 == 0 else 1)
    }
    demand = sum(sizes.values())
    sizes |= {(region, FSK): percent_of(demand, random, 1, 3) // 3 for region in _REGIONS[zone]}
    points: list[Row] = []
    for index, ((gtp, owner), size) in enumerate(sizes.items()):
        peak = max(1, size * int(selected * 600) // demand)
        if index % 97 == 3 and owner != FSK:
            peak = random.randint(2, 9)
        points.append(
            {
                "gtp": gtp,
                "participant": owner,
                "zone": zone,
                "advance_peak": megawatts(percent_of(peak, random, 92, 108)),
                "peak": megawatts(peak),
                "free": megawatts(peak // 10 if index % 17 == 6 and owner != FSK else 0),
            }
        )
    return points


def _series(is_ngo: bool, buyer: str) -> str:
    """The letters that a contract's number starts with."""
    auction = "KOMN" if is_ngo else "KOM"
    return f"{auction}F" if buyer == FSK else auction


def _contracts(generation: list[Row], buyers: list[str], zone: str, period: Period) -> list[Row]:
    lots = dict.fromkeys(
        (p["participant"], "" if p["kind"] == "existing" else p["gtp"], p["kind"] == "ngo")
        for p in generation
    )
    pairs = [
        (seller, gtp, is_ngo, buyer)
        for seller, gtp, is_ngo in lots
        for buyer in buyers
        if buyer != seller
    ]
    return [
        {
            "number": f"{_series(is_ngo, buyer)}-{zone}-{number:06}",
            "date": date(period.year - 1, 12, 20),
            "zone": zone,
            "seller": seller,
            "buyer": buyer,
            "gtp": gtp,
        }
        for number, (seller, gtp, is_ngo, buyer) in enumerate(pairs, start=1)
    ]
