"""A month of capacity with all that is optional: a flow, refusals, a surcharge and the rest."""

from datetime import date
from decimal import Decimal
from random import Random

from ..calc.period import Period
from ..calc.rates import FIRST_YEAR_OF_DEMAND_RESPONSE
from .capacity import FSK, invent_capacity
from .must_run import must_run_sales
from .parties import Row, Tables, megawatts


def invent_full_capacity(period: Period, participants: int, random: Random) -> Tables:
    tables = invent_capacity(period, participants, random)
    plants = [point for point in tables["generation"] if point["kind"] != "ngo"]
    buyers = [point for point in tables["consumption"] if point["participant"] != FSK]
    largest = sorted(buyers, key=lambda point: -point["peak"])
    for point in plants[2::9]:
        point["hydro"] = True
    for point in plants:
        if point["unfined"]:
            point["withdrawn_on"] = period.day(15, months_later=-2)
    reduction = _part(largest[0]["peak"], 3)
    largest[0] |= {"demand_response": reduction, "unmet_response": _part(reduction, 20)}
    largest[0]["unmet_price"] = Decimal(150_000)
    largest[1]["interstate"] = _part(largest[1]["peak"], 2)

    collector = next(point for point in plants if point["zone"] == "1")
    sold = collector["delivered"] - collector["regulated"] - collector["free"]
    collector["price"] = tables["zones"][0]["price"] + 50_000
    surcharge = {"zone": "1", "participant": collector["participant"], "amount": sold * 40_000}
    tables["surcharges"] = [surcharge]
    _add_station(tables, plants[0])
    _add_flow(tables, period, plants, buyers)
    _add_new_plants(tables, period)
    _add_refusals(tables, period, plants, largest[0])
    tables["must_run"] = must_run_sales(period, plants[-1], largest[:3], random)
    return tables


def _part(volume: Decimal, percent: int) -> Decimal:
    return megawatts(int(volume * 10 * percent))


def _add_station(tables: Tables, point: Row) -> None:
    """Give a point's own needs as those of its station."""
    station = f"S{point['participant']}"
    tables["station_needs"] = [{"station": station, "own_needs": point["own_needs"]}]
    point |= {"station": station, "own_needs": 0}


def _add_flow(tables: Tables, period: Period, plants: list[Row], buyers: list[Row]) -> None:
    leaving = [point for point in plants if point["zone"] == "2"]
    arriving = [point for point in buyers if point["zone"] == "1"]
    selected = sum((point["selected"] for point in leaving), Decimal(0))
    volume = _part(min(selected, sum((point["peak"] for point in arriving), Decimal(0))), 5)
    tables["flow"] = [{"from_zone": "2", "volume": volume, "december_selected": selected}]
    sellers, owners = (sorted({p["participant"] for p in side}) for side in (leaving, arriving))
    pairs = [(seller, buyer, None) for seller in sellers for buyer in owners]
    ended = [(sellers[0], buyer, period.previous.last_day) for buyer in owners[:2]]
    tables["contracts"] += [
        {
            "number": f"KOMP-2-{number:06}",
            "date": date(period.year - 1, 12, 20),
            "zone": "2",
            "seller": seller,
            "buyer": buyer,
            "product": "flow",
            "until": until,
        }
        for number, (seller, buyer, until) in enumerate([*pairs, *ended], start=1)
    ]


def _add_new_plants(tables: Tables, period: Period) -> None:
    tables["gas_connections"] = [
        {
            "gtp": point["gtp"],
            "start": date(2017, 12, 1),
            "fee": point["selected"] * 900_000,
            "limit": point["limit"],
            "regional_tax": Decimal("0.17") if point["zone"] == "1" else None,
        }
        for point in tables["generation"]
        if point["kind"] == "ngo"
    ]
    if not tables["gas_connections"]:  # An ngo plant may refuse before it trades.
        first = tables["generation"][0]
        plant = {name: first[name] for name in ("participant", "zone")}
        plant |= {"gtp": f"G{first['participant']}9", "kind": "ngo"}
        tables["generation"].append(plant | dict.fromkeys(("selected", "limit", "delivered"), 0))
        tables["contracts"] += [
            contract | {"number": contract["number"].replace("KOM", "KOMN"), "gtp": plant["gtp"]}
            for contract in tables["contracts"]
            if contract["seller"] == plant["participant"] and contract.get("gtp") == ""
        ]


def _add_refusals(tables: Tables, period: Period, plants: list[Row], buyer: Row) -> None:
    ngo = next(point for point in tables["generation"] if point["kind"] == "ngo")
    needs_amount = period.first_day < date(2018, 6, 1)
    response_year = max(period.year + 1, FIRST_YEAR_OF_DEMAND_RESPONSE)
    tables["refusals"] = [
        {
            "gtp": plants[1]["gtp"],
            "year": period.year + 1,
            "volume": _part(plants[1]["selected"], 25),
            "price": Decimal("113207.80"),
            "auction_year": period.year - 3,
        },
        {"gtp": ngo["gtp"], "year": period.year}
        | ({"amount": Decimal(250_000_000)} if needs_amount else {"earlier_fines": Decimal(0)}),
        {"gtp": buyer["gtp"], "year": response_year, "volume": 5, "price": Decimal(150_000)},
    ]
    tables["inflation"] = [
        {"year": period.year - 2, "cpi": Decimal("105.39")},
        {"year": period.year - 1, "cpi": Decimal("102.51")},
    ]
    tables["december_selected"] = [
        {"year": response_year, "gtp": point["gtp"], "volume": point["selected"]}
        for point in plants
    ]
