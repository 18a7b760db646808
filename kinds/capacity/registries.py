"""Rows for the registries and notices of capacity."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from ...calc.capacity.fines import ADDING_UP
from ...calc.capacity.results import CapacityResults, Fine, FlowPoint
from ...calc.contract_rows import Advance, Final
from ...calc.market import Role
from ...calc.money import NO_MONEY, NO_MW, Megawatts, Money, Price
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...forms.row_source import RowSource, under_contract
from ...language import tr_constant
from ..kind import ShownSum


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


def _added_up(fines: Sequence[Fine], by_plant: bool) -> list[PlantFine]:
    """The fines of each contract, or of each of its plants. Those of zero are left out."""

    def key(row: Fine) -> tuple[str, ...]:
        return row.zone, row.seller, row.buyer, row.contract, row.gtp if by_plant else ""

    summed: list[PlantFine] = []
    for _, group in groupby(sorted(under_contract(fines), key=key), key):
        rows = list(group)
        first = rows[0]
        unfined = sum((row.unfined_volume for row in rows), NO_MW)
        fined = sum((row.fined_volume for row in rows), NO_MW)
        fine = sum((row.fine for row in rows), NO_MONEY)
        if fine:
            summed.append(
                PlantFine(
                    zone=first.zone,
                    contract=first.contract,
                    seller=first.seller,
                    buyer=first.buyer,
                    gtp=first.gtp,
                    undelivered_volume=unfined + fined,
                    unfined_volume=unfined,
                    fined_volume=fined,
                    price=first.price,
                    fine=fine,
                )
            )
    return summed


def _contract_fines(results: Results) -> list[PlantFine]:
    return _added_up(results.of(CapacityResults).fines, by_plant=False)


def _plant_fines(results: Results) -> list[PlantFine]:
    return _added_up(results.of(CapacityResults).fines, by_plant=True)


def _point_fines(results: Results) -> list[PointFine]:
    fines = under_contract(results.of(CapacityResults).fines)
    sums = sums_by_key(((row.zone, row.buyer, row.buyer_gtp), row.fine) for row in fines)
    return [
        PointFine(zone=zone, buyer=buyer, buyer_gtp=buyer_gtp, fine=fine)
        for (zone, buyer, buyer_gtp), fine in sorted(sums.items())
        if fine
    ]


def _fsk_regions(results: Results) -> list[Region]:
    regions: list[Region] = []
    for row in results.of(CapacityResults).purchases:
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


def _advances(results: Results) -> list[Advance]:
    return [row for row in under_contract(results.of(CapacityResults).advances) if row.cost]


def _finals(results: Results) -> list[Final]:
    return under_contract(results.of(CapacityResults).finals)


def _flow_finals(results: Results) -> list[Final]:
    return under_contract(results.of(CapacityResults).flow_finals)


def shown_fines(fines: Sequence[Fine]) -> Iterator[ShownSum]:
    """The sums that documents show of fines between points: by plant, then by contract."""
    labelled = [
        (tr_constant("gtp {gtp}", gtp=row.gtp), row) for row in _added_up(fines, by_plant=True)
    ]
    labelled += [(tr_constant("all points"), row) for row in _added_up(fines, by_plant=False)]
    for label, row in labelled:
        fine = ADDING_UP.figure("fine under the contract", row.fine)
        yield ShownSum(rows=label, column="fine", value=fine)


SOURCES: dict[str, RowSource[Any]] = {
    "advances": RowSource(Advance, _advances),
    "finals": RowSource(Final, _finals),
    "flow_finals": RowSource(Final, _flow_finals),
    "flow_points": RowSource(FlowPoint, lambda results: results.of(CapacityResults).flow_points),
    "contract_fines": RowSource(PlantFine, _contract_fines),
    "plant_fines": RowSource(PlantFine, _plant_fines),
    "point_fines": RowSource(PointFine, _point_fines),
    "fsk_regions": RowSource(Region, _fsk_regions),
}
