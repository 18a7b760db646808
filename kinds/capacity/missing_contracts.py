"""Contracts that are plainly missing, named even when other faults keep us from settling."""

from typing import Any

from ...calc.capacity.records import PlantKind
from ...calc.contracts import missing_contract
from ...calc.market import Lot, Product
from ...calc.money import ONE
from ...inputs.market import MarketTables
from ...inputs.report import Report
from ...inputs.tables.rows import Rows
from ..kind import InputTables
from .tables import CapacityTables

_CONTRACT_KEY = ("zone", "seller", "gtp", "buyer")


def report_missing_contracts(whole_input: InputTables) -> None:
    tables = CapacityTables.of(whole_input)
    foresee_missing_contracts(tables, whole_input.market, whole_input.report)


def foresee_missing_contracts(tables: CapacityTables, market: MarketTables, report: Report) -> None:
    codes = market.participants.known("code")
    if codes is None or not market.contracts.found:
        return
    held: set[tuple[str | None, ...]] = set()
    for _, row in market.contracts:
        # A faulty cell may stand for anything, so its row covers every contract it might be.
        sound = {n: v for n, v in row.items() if n not in ("seller", "buyer") or v in codes}
        held.add(tuple(map(sound.get, _CONTRACT_KEY)))
    # Which cells of a key are sound; few patterns occur, so a look-up tries each.
    masks = {tuple(value is not None for value in key) for key in held}

    def is_held(*key: str) -> bool:
        return any(
            tuple(value if known else None for value, known in zip(key, mask, strict=True)) in held
            for mask in masks
        )

    lots = {
        (p["zone"], Lot(p["participant"], "" if p["kind"] is PlantKind.EXISTING else p["gtp"]))
        for p in _points(tables.generation, codes, "gtp", "kind")
        if p.get("selected", ONE) > sum(p.get(n, 0) for n in ("own_needs", "regulated", "free"))
    }
    buyers = {
        (point["zone"], point["participant"])
        for point in _points(tables.consumption, codes)
        if point.get("advance_peak", ONE) > 2 * point.get("free", 0)
    }
    report.faults += [
        missing_contract(market.contracts.place, zone, Product.CAPACITY, lot, buyer)
        for zone, lot in sorted(lots)
        for buyer_zone, buyer in sorted(buyers)
        if zone == buyer_zone
        and buyer != lot.seller
        and not is_held(zone, lot.seller, lot.gtp, buyer)
    ]


def _points(rows: Rows, codes: set[str], *needed: str) -> list[dict[str, Any]]:
    """The rows whose participant is known, and whose zone and `needed` cells are sound."""
    return [
        row
        for _, row in rows
        if row.get("participant") in codes and all(name in row for name in ("zone", *needed))
    ]
