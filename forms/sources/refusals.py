"""Rows for the registries and reports of refusal sums."""

from datetime import date
from typing import NamedTuple

from ...calc.money import Money
from ...calc.results import RefusalKind, Results
from ...calc.sums import sums_by_key
from .common import Source, under_contract


class ContractSum(NamedTuple):
    zone: str
    seller: str
    buyer: str
    contract: str
    kind: RefusalKind
    delivery_year: int
    payment_date: date
    amount: Money


class PointSum(NamedTuple):
    zone: str
    buyer: str
    buyer_gtp: str
    kind: RefusalKind
    delivery_year: int
    amount: Money


def _by_contract(results: Results) -> list[ContractSum]:
    sums = sums_by_key(
        ((r.zone, r.seller, r.buyer, r.contract, r.kind, r.year, r.payment_date), r.amount)
        for r in under_contract(results.refusal_sums)
    )
    return [ContractSum(*key, amount) for key, amount in sorted(sums.items()) if amount]


def _by_point(results: Results, any_year: bool = False) -> list[PointSum]:
    sums = sums_by_key(
        ((r.zone, r.buyer, r.buyer_gtp, r.kind, 0 if any_year else r.year), r.amount)
        for r in under_contract(results.refusal_sums)
    )
    return [PointSum(*key, amount) for key, amount in sorted(sums.items()) if amount]


SOURCES: dict[str, Source] = {
    "contract_refusals": _by_contract,
    "point_refusals": _by_point,
    "point_refusals_of_all_years": lambda results: _by_point(results, any_year=True),
}
