"""Rows for ЦФР's invoices: everything about one contract in one row."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from ...calc.contract_rows import Advance, Final
from ...calc.market import Product
from ...calc.money import NO_MONEY, NO_PRICE, Money, Price
from ...calc.ncz.results import MonthlyAdvance, NonPriceResults
from ...calc.results import Results
from ...forms.row_source import RowSource, under_contract

_ContractRow: TypeAlias = MonthlyAdvance | Advance | Final


class _Sums(NamedTuple):
    cost: Money
    vat: Money | None
    total: Money


class InvoiceLine(NamedTuple):
    zone: str
    contract: str
    seller: str
    buyer: str
    product: Product
    volume: Decimal
    price: Price
    cost: Money
    vat: Money | None
    total: Money
    # The month's advance by the matrix.
    planned_cost: Money
    planned_vat: Money | None
    planned_total: Money
    # The same after any agreed schedule, and its two instalments.
    advance_cost: Money
    advance_vat: Money | None
    advance_total: Money
    first_cost: Money
    first_vat: Money | None
    first_total: Money
    second_cost: Money
    second_vat: Money | None
    second_total: Money
    # The top-up or refund.
    due_cost: Money
    due_vat: Money | None
    due_total: Money


def _lines(results: Results, listed: Iterable[_ContractRow]) -> list[InvoiceLine]:
    """One line for each contract that `listed` names."""
    zones = results.of(NonPriceResults)
    finals = {row.contract: row for row in zones.ncz_finals}
    matrix = {row.contract: row for row in zones.ncz_matrix}
    instalments = {(row.contract, row.instalment): row for row in zones.ncz_advances}
    lines: list[InvoiceLine] = []
    for number, row in {row.contract: row for row in under_contract(listed)}.items():
        final = finals.get(number)
        first_row, second_row = instalments.get((number, 1)), instalments.get((number, 2))
        # A seller may have gone bankrupt, or ceased to be, since its advances were issued.
        is_taxed = not results.market.participants[row.seller].bankrupt
        issued = first_row or second_row
        was_taxed = issued.vat is not None if issued else is_taxed
        delivered = _added_up(final, has_vat=is_taxed)
        first = _added_up(first_row, has_vat=was_taxed)
        second = _added_up(second_row, has_vat=was_taxed)
        advance = _added_up(first_row, second_row, has_vat=was_taxed)
        planned = _added_up(matrix[number], has_vat=was_taxed) if number in matrix else advance
        due = _sums(
            cost=delivered.cost - advance.cost,
            total=delivered.total - advance.total,
            has_vat=is_taxed or was_taxed,
        )
        lines.append(
            InvoiceLine(
                zone=row.zone,
                contract=number,
                seller=row.seller,
                buyer=row.buyer,
                product=row.product,
                volume=final.volume if final else Decimal(0),
                price=final.price if final else NO_PRICE,
                cost=delivered.cost,
                vat=delivered.vat,
                total=delivered.total,
                planned_cost=planned.cost,
                planned_vat=planned.vat,
                planned_total=planned.total,
                advance_cost=advance.cost,
                advance_vat=advance.vat,
                advance_total=advance.total,
                first_cost=first.cost,
                first_vat=first.vat,
                first_total=first.total,
                second_cost=second.cost,
                second_vat=second.vat,
                second_total=second.total,
                due_cost=due.cost,
                due_vat=due.vat,
                due_total=due.total,
            )
        )
    return lines


def _added_up(*rows: _ContractRow | None, has_vat: bool) -> _Sums:
    """The sums of the rows together. An absent row adds nothing."""
    present = [row for row in rows if row]
    return _sums(
        cost=sum((row.cost for row in present), NO_MONEY),
        total=sum((row.total for row in present), NO_MONEY),
        has_vat=has_vat,
    )


def _sums(*, cost: Money, total: Money, has_vat: bool) -> _Sums:
    return _Sums(cost=cost, vat=total - cost if has_vat else None, total=total)


def _advance_lines(results: Results) -> list[InvoiceLine]:
    zones = results.of(NonPriceResults)
    return _lines(results, [*zones.ncz_matrix, *zones.ncz_advances])


def _final_lines(results: Results) -> list[InvoiceLine]:
    return _lines(results, results.of(NonPriceResults).ncz_finals)


SOURCES: dict[str, RowSource[Any]] = {
    "advance_invoices": RowSource(InvoiceLine, _advance_lines),
    "final_invoices": RowSource(InvoiceLine, _final_lines),
}
