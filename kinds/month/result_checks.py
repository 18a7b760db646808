"""What rows of results must satisfy before they go into documents."""

from collections.abc import Iterator
from typing import Any

from ...calc.market import NON_PRICE_ZONES, Market, Product
from ...calc.money import KOPECK, price_gives_cost, unit_price
from ...calc.payments import PaymentDates, Tax, payment_dates
from ...inputs.market import CONTRACTS
from ...inputs.report import Report
from ...inputs.tables.rows import Rows
from ...language import tr
from ..naming import column_of, value_name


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
    # Rows with a contract's date or a creditor name contracts that the contracts table lacks.
    if "contract" not in row or row.keys() & {"contract_date", "creditor"}:
        return
    contract = market.contracts.get(row["contract"])
    if not row["contract"]:
        if row.get("seller") != row.get("buyer"):
            yield "contract", tr("is empty, which only own consumption may be")
    elif contract is None:
        yield "contract", tr("{contract} is not in the contracts table", contract=row["contract"])
    else:
        for name, agreed in (
            ("buyer", contract.buyer),
            ("product", contract.product),
            ("seller", contract.seller),
            ("zone", contract.zone),
        ):
            if name in row and row[name] != agreed:
                yield (
                    name,
                    tr(
                        "is {given}, but {contract} has {agreed}",
                        given=value_name(column_of(CONTRACTS, name), row[name]),
                        contract=contract.number,
                        agreed=value_name(column_of(CONTRACTS, name), agreed),
                    ),
                )


def _sum_faults(row: dict[str, Any], tax: Tax) -> Iterator[tuple[str, str]]:
    if not {"cost", "vat", "total"} <= row.keys():
        return
    vat, _ = tax.vat_and_total(row.get("seller", ""), row["cost"])
    # In a non-price zone the second instalment may bear the month's rounding.
    slack = KOPECK if row.get("instalment") == 2 and row.get("zone") in NON_PRICE_ZONES else 0
    if vat is None and row["vat"] is not None:
        yield "vat", tr("must be empty for a bankrupt seller")
    elif vat is not None and (row["vat"] is None or abs(row["vat"] - vat) > slack):
        yield "vat", tr("should be {vat}", vat=vat)
    total = row["cost"] + (row["vat"] or 0)
    if row["total"] != total:
        yield (
            "total",
            tr("is {given}, but cost and VAT make {total}", given=row["total"], total=total),
        )
    if {"price", "volume"} <= row.keys() and not price_gives_cost(
        row["price"], row["volume"], row["cost"]
    ):
        price = unit_price(row["cost"], row["volume"])
        yield "price", tr("does not give the cost; it should be {price:f}", price=price)
    if row.get("product") is Product.ENERGY and row.get("volume", 0) % 1:
        yield "volume", tr("is not a whole number of kWh")


def _date_faults(row: dict[str, Any], dates: PaymentDates) -> Iterator[tuple[str, str]]:
    if "payment_date" not in row:
        return
    due = dates.final
    if "instalment" in row:
        due = dates.first_advance if row["instalment"] == 1 else dates.second_advance
    if row["payment_date"] != due:
        yield "payment_date", tr("should be {day}; a days_off table can move it", day=due)
