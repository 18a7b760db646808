"""What rows of results must satisfy before they go into documents."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ..calc.market import Market
from ..calc.money import unit_price
from ..calc.payments import PaymentDates, Tax, payment_dates
from .report import Report
from .rows import Rows


def check_results(rows: Rows, market: Market, report: Report) -> None:
    tax, dates = Tax(market), payment_dates(market.period, market.calendar)
    for place, row in rows:
        for column, message in (
            *_contract_faults(row, market),
            *_sum_faults(row, tax),
            *_date_faults(row, dates),
        ):
            report.fault(place.at(column), message)


def _contract_faults(row: dict[str, Any], market: Market) -> Iterator[tuple[str, str]]:
    if "contract" not in row:
        return
    contract = market.contracts.get(row["contract"])
    if not row["contract"]:
        if row["seller"] != row["buyer"]:
            yield "contract", "is empty, which only own consumption may be"
    elif contract is None:
        yield "contract", f"{row['contract']} is not in the contracts table"
    else:
        for name in ("zone", "seller", "buyer"):
            if row[name] != getattr(contract, name):
                yield name, f"is {row[name]}, but {contract.number} has {getattr(contract, name)}"


def _sum_faults(row: dict[str, Any], tax: Tax) -> Iterator[tuple[str, str]]:
    if not {"cost", "vat", "total"} <= row.keys():
        return
    vat, _ = tax.vat_and_total(row["seller"], row["cost"])
    if row["vat"] != vat:
        yield "vat", "must be empty for a bankrupt seller" if vat is None else f"should be {vat}"
    total = row["cost"] + (row["vat"] or 0)
    if row["total"] != total:
        yield "total", f"is {row['total']}, but cost and VAT make {total}"
    if "price" in row and abs(row["price"] * row["volume"] - row["cost"]) > Decimal("0.01"):
        yield (
            "price",
            f"does not give the cost; it should be {unit_price(row['cost'], row['volume']):f}",
        )


def _date_faults(row: dict[str, Any], dates: PaymentDates) -> Iterator[tuple[str, str]]:
    if "payment_date" in row:
        due = dates[row["instalment"] - 1] if "instalment" in row else dates.final
        if row["payment_date"] != due:
            yield "payment_date", f"should be {due}; a days_off table can move it"
