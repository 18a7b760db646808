"""Rows for the registries and notices of capacity."""

from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from ...calc.market import Role
from ...calc.money import NO_MONEY, NO_MW, Megawatts, Money, Price
from ...calc.results import Results
from ...calc.sums import sums_by_key
from .common import Source, under_contract


class PlantFine(NamedTuple):
    """A fine under one contract, for one generation point or for all of them."""

    zone: str
    contract: str
    seller: str
    buyer: str
    gtp: str
    undelivered_volume: Megawatts
    unfined_volume: Megawatts
    fined_volume: Megawatts
    price: Price
    fine: Money


class PointFine(NamedTuple):
    zone: str
    buyer: str
    buyer_gtp: str
    fine: Money


class Region(NamedTuple):
    zone: str
    participant: str
    region: str
    volume: Megawatts
    preliminary_cost: Money
    imbalance: Money
    increase: Money
    decrease: Money
    """Zero or negative."""
    cost: Money
    excess: Money = NO_MONEY
    """Its part of the imbalance (+), by which its obligations fall (п. 13.1.6)."""
    deficit: Money = NO_MONEY
    """Its part of the imbalance (−), by which they rise."""


def _fines_by(results: Results, *fields: str) -> list[PlantFine]:
    key = attrgetter("zone", "seller", "buyer", "contract", *fields)
    summed: list[PlantFine] = []
    for _, group in groupby(sorted(under_contract(results.fines), key=key), key):
        fines = list(group)
        first = fines[0]
        unfined = sum((row.unfined_volume for row in fines), NO_MW)
        fined = sum((row.fined_volume for row in fines), NO_MW)
        fine = sum((row.fine for row in fines), NO_MONEY)
        if fine:
            summed.append(
                PlantFine._make([*first[:5], unfined + fined, unfined, fined, first.price, fine])
            )
    return summed


def _point_fines(results: Results) -> list[PointFine]:
    fines = under_contract(results.fines)
    sums = sums_by_key(((row.zone, row.buyer, row.buyer_gtp), row.fine) for row in fines)
    return [PointFine(*key, fine) for key, fine in sorted(sums.items()) if fine]


def _fsk_regions(results: Results) -> list[Region]:
    regions: list[Region] = []
    for row in results.purchases:
        is_fsk = results.market.participants[row.participant].role is Role.FSK
        if is_fsk and row.volume and row.cost is not None and row.preliminary_cost is not None:
            change = row.cost - row.preliminary_cost
            regions.append(
                Region(
                    zone=row.zone,
                    participant=row.participant,
                    region=row.gtp,
                    volume=row.volume,
                    preliminary_cost=row.preliminary_cost,
                    imbalance=change,
                    increase=max(change, NO_MONEY),
                    decrease=min(change, NO_MONEY),
                    cost=row.cost,
                    excess=max(row.preliminary_cost - row.cost, NO_MONEY),
                    deficit=max(change, NO_MONEY),
                )
            )
    return sorted(regions)


SOURCES: dict[str, Source] = {
    "advances": lambda results: [row for row in under_contract(results.advances) if row.cost],
    "finals": lambda results: under_contract(results.finals),
    "settlements": lambda results: under_contract(results.settlements),
    "flow_finals": lambda results: under_contract(results.flow_finals),
    "flow_points": lambda results: results.flow_points,
    "must_run": lambda results: under_contract(results.must_run),
    "contract_fines": _fines_by,
    "plant_fines": lambda results: _fines_by(results, "gtp"),
    "point_fines": _point_fines,
    "fsk_regions": _fsk_regions,
}
