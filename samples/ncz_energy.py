"""The month of the non-price zones, with purchase and commission contracts for energy."""

from datetime import date
from random import Random

from ..calc.money import from_units
from ..calc.ncz.records import FAR_EAST
from ..calc.period import Period
from ..calc.spread import spread_units
from .ncz import invent_non_price
from .parties import Row, Tables, percent_of

_KOPECKS_FOR_KWH = 130


def invent_with_energy(period: Period, participants: int, random: Random) -> Tables:
    """Outside the Far East, all trade energy too. One buyer sells a surplus, with no advance."""
    tables = invent_non_price(period, participants, random)
    traders: dict[str, list[tuple[str, str]]] = {}
    for row in tables["positions"]:
        if row["zone"] != FAR_EAST:
            traders.setdefault(row["zone"], []).append((row["participant"], row["side"]))
    last_zone = traders[max(traders)]
    barred, _ = last_zone[-1]
    last_zone.append((barred, "sell"))
    for party in tables["participants"]:
        if party["code"] == barred:
            party["no_advance"] = True
    rows = [row for zone in traders for row in _trade(zone, traders[zone], barred, random)]
    tables["energy_contracts"] = [
        {"number": f"NCZ-E-{number:05}", "date": date(period.year - 1, 12, 20)} | row
        for number, row in enumerate(rows, start=1)
    ]
    return tables


def _trade(zone: str, traders: list[tuple[str, str]], barred: str, random: Random) -> list[Row]:
    """A zone's contracts, whose sales equal their purchases."""
    sellers = [party for party, side in traders if side == "sell"]
    buyers = [party for party, side in traders if side == "buy"]
    volumes = [random.randint(5_000_000, 90_000_000) for _ in sellers]
    costs = [percent_of(volume * _KOPECKS_FOR_KWH, random, 80, 125) for volume in volumes]
    halves = [
        0 if seller == barred else percent_of(cost, random, 45, 52)
        for seller, cost in zip(sellers, costs, strict=True)
    ]
    sizes = [random.randint(10, 100) for _ in buyers]
    sold = (halves, volumes, costs)
    bought = [spread_units(sum(figures), sizes) for figures in sold]
    return [
        {"zone": zone, "participant": party, "side": side}
        | {"first_advance": from_units(half, 2), "second_advance": from_units(half, 2)}
        | {"volume": volume, "cost": from_units(cost, 2)}
        for side, parties, figures in (("sell", sellers, sold), ("buy", buyers, bought))
        for party, half, volume, cost in zip(parties, *figures, strict=True)
    ]
