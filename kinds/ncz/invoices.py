"""Rows for ЦФР's invoices: everything about one contract in one row."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from ...calc.market import Product
from ...calc.money import NO_MONEY, NO_PRICE, Money, Price
from ...calc.ncz.results import NonPriceResults
from ...calc.results import Results
from ...forms.row_source import RowSource, under_contract

Sums: TypeAlias = tuple[Money, Money | None, Money]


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


def _lines(results: Results, listed: Iterable[Any]) -> list[InvoiceLine]:
    finals = {row.contract: row for row in results.of(NonPriceResults).ncz_finals}
    planned = {row.contract: row for row in results.of(NonPriceResults).ncz_matrix}
    instalments = {
        (row.contract, row.instalment): row for row in results.of(NonPriceResults).ncz_advances
    }
    lines: list[InvoiceLine] = []
    for number, row in {row.contract: row for row in under_contract(listed)}.items():
        final = finals.get(number)
        paid = [instalments.get((number, instalment)) for instalment in (1, 2)]
        # A seller may have gone bankrupt, or ceased to be, since its advances were issued.
        taxed = not results.market.participants[row.seller].bankrupt
        was_taxed = next((each.vat is not None for each in paid if each), taxed)
        advance = _sums(paid, was_taxed)
        lines.append(
            InvoiceLine(
                row.zone, number, row.seller, row.buyer, row.product,
                *((final.volume, final.price) if final else (Decimal(0), NO_PRICE)),
                *_sums([final], taxed),
                *(_sums([planned[number]], was_taxed) if number in planned else advance),
                *advance,
                *_sums(paid[:1], was_taxed),
                *_sums(paid[1:], was_taxed),
                *_sums([final], taxed or was_taxed, less=advance),
            )
        )  # fmt: skip
    return lines


def _sums(rows: Iterable[Any], taxed: bool, less: Sums = (NO_MONEY, None, NO_MONEY)) -> Sums:
    given = [row for row in rows if row]
    cost = sum((row.cost for row in given), NO_MONEY) - less[0]
    total = sum((row.total for row in given), NO_MONEY) - less[2]
    return cost, total - cost if taxed else None, total


def _advance_lines(results: Results) -> list[InvoiceLine]:
    return _lines(
        results,
        [*results.of(NonPriceResults).ncz_matrix, *results.of(NonPriceResults).ncz_advances],
    )


SOURCES: dict[str, RowSource[Any]] = {
    "advance_invoices": RowSource(InvoiceLine, _advance_lines),
    "final_invoices": RowSource(
        InvoiceLine, lambda results: _lines(results, results.of(NonPriceResults).ncz_finals)
    ),
}
