"""Rows for the registries and reports of refusal sums."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from ...calc.capacity.fines import ADDING_UP
from ...calc.capacity.results import CapacityResults, RefusalKind, RefusalSum
from ...calc.money import Money
from ...calc.results import Results
from ...calc.sums import sums_by_key
from ...forms.row_source import RowSource, under_contract
from ...language import tr_constant
from ..kind import ShownSum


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


def _by_contract(refusal_sums: Sequence[RefusalSum]) -> list[ContractSum]:
    sums = sums_by_key(
        ((r.zone, r.seller, r.buyer, r.contract, r.kind, r.year, r.payment_date), r.amount)
        for r in under_contract(refusal_sums)
    )
    return [
        ContractSum(
            zone=zone,
            seller=seller,
            buyer=buyer,
            contract=contract,
            kind=kind,
            delivery_year=year,
            payment_date=day,
            amount=amount,
        )
        for (zone, seller, buyer, contract, kind, year, day), amount in sorted(sums.items())
        if amount
    ]


def _by_point(results: Results, any_year: bool = False) -> list[PointSum]:
    """The sums owed to each consumption point. `any_year` adds up the years, as year 0."""
    sums = sums_by_key(
        ((r.zone, r.buyer, r.buyer_gtp, r.kind, 0 if any_year else r.year), r.amount)
        for r in under_contract(results.of(CapacityResults).refusal_sums)
    )
    return [
        PointSum(
            zone=zone,
            buyer=buyer,
            buyer_gtp=buyer_gtp,
            kind=kind,
            delivery_year=year,
            amount=amount,
        )
        for (zone, buyer, buyer_gtp, kind, year), amount in sorted(sums.items())
        if amount
    ]


def shown_refusal_sums(refusal_sums: Sequence[RefusalSum]) -> Iterator[ShownSum]:
    for row in _by_contract(refusal_sums):
        amount = ADDING_UP.figure("refusal sum under the contract", row.amount)
        yield ShownSum(rows=tr_constant("all points"), column="amount", value=amount)


SOURCES: dict[str, RowSource[Any]] = {
    "contract_refusals": RowSource(
        ContractSum, lambda results: _by_contract(results.of(CapacityResults).refusal_sums)
    ),
    "point_refusals": RowSource(PointSum, _by_point),
    "point_refusals_of_all_years": RowSource(
        PointSum, lambda results: _by_point(results, any_year=True)
    ),
}
