"""Rows for the registries that КО and ЦФР exchange (Регламент 16, п. 7.6)."""

from datetime import date
from typing import Any, NamedTuple

from ...calc.market import NON_PRICE_ZONES, Side
from ...calc.money import Money
from ...calc.ncz.results import EnergyFinal, NonPriceResults
from ...calc.ncz.totals import AdvanceTotal, FinalTotal, advance_totals, final_totals
from ...calc.payments import payment_dates
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...forms.row_source import RowSource


class EnergyInstalment(NamedTuple):
    zone: str
    side: Side
    participant: str
    energy_contract: str
    concluded_on: date
    payment_date: date
    cost: Money


class WithoutAdvance(NamedTuple):
    participant: str


def _advance_totals(results: Results) -> list[AdvanceTotal]:
    return advance_totals(results.of(NonPriceResults))


def _final_totals(results: Results) -> list[FinalTotal]:
    return final_totals(results.of(NonPriceResults), results.market)


def _energy_instalments(results: Results) -> list[EnergyInstalment]:
    """Each contract's advance on each payment date, without zeros."""
    advances = results.of(NonPriceResults).ncz_energy_advances
    if not advances:
        return []
    dates = payment_dates(results.market.period, results.market.calendar)
    # Days off may bring both instalments to one date.
    costs = sums_by_key(
        ((row, day), cost)
        for row in advances
        for day, cost in (
            (dates.first_advance, row.first_cost),
            (dates.second_advance, row.second_cost),
        )
    )
    return sorted(
        EnergyInstalment(
            zone=row.zone,
            side=row.side,
            participant=row.participant,
            energy_contract=row.energy_contract,
            concluded_on=row.concluded_on,
            payment_date=day,
            cost=cost,
        )
        for (row, day), cost in costs.items()
        if cost
    )


def _energy_finals(results: Results) -> list[EnergyFinal]:
    return sorted(
        row for row in results.of(NonPriceResults).ncz_energy_finals if row.volume or row.cost
    )


def _without_advance(results: Results) -> list[WithoutAdvance]:
    """Those marked `no_advance` who have a contract in a non-price zone."""
    market = results.market
    barred = {code for code, party in market.participants.items() if party.no_advance}
    trading = {row.participant for row in results.of(NonPriceResults).ncz_energy_advances}
    for contract in market.contracts.values():
        if contract.zone in NON_PRICE_ZONES and contract.is_in_force(market.period):
            trading.update((contract.seller, contract.buyer))
    return [WithoutAdvance(participant=code) for code in sorted(barred & trading)]


SOURCES: dict[str, RowSource[Any]] = {
    "ncz_advance_totals": RowSource(AdvanceTotal, _advance_totals),
    "ncz_final_totals": RowSource(FinalTotal, _final_totals),
    "ncz_energy_instalments": RowSource(EnergyInstalment, _energy_instalments),
    "ncz_energy_finals": RowSource(EnergyFinal, _energy_finals),
    "ncz_without_advance": RowSource(WithoutAdvance, _without_advance),
}
