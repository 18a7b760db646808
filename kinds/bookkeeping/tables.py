"""The tables that a reconciliation act is drawn from: payments and opening balances."""

from collections.abc import Set
from dataclasses import replace
from datetime import date

from ...calc.reconciliation import CONTRACT_TERMS, Accounts, Balance, Payment
from ...inputs.market import CONTRACT, CONTRACT_DATE
from ...inputs.tables import cells
from ...inputs.tables.dates import read_date
from ...inputs.tables.rows import Rows
from ...inputs.tables.table import Column, Table
from ...language import tr
from ..kind import InputTables

_AMOUNT = Column("amount", "Сумма с НДС, руб.|Сумма, руб.", cells.SIGNED_MONEY)

PAYMENTS = Table(
    "payments",
    "Платежи",
    (
        CONTRACT,
        Column("date", "Дата|Дата платежа", read_date),
        _AMOUNT,
        Column("document", "Документ", cells.text, default=""),
        Column("invoice", "Номер авансового счета-фактуры", cells.identifier, default=""),
        Column("invoice_date", "Дата авансового счета-фактуры", read_date, default=None),
    ),
)
BALANCES = Table("balances", "Сальдо", (CONTRACT, _AMOUNT), key=("contract",))
ACCOUNT_TABLES = (PAYMENTS, BALANCES)

# Results add the date of a contract that the contracts table lacks, as its own rows have it.
STORED_PAYMENTS = replace(PAYMENTS, columns=(*PAYMENTS.columns, CONTRACT_DATE.optional()))
STORED_BALANCES = replace(BALANCES, columns=(*BALANCES.columns, CONTRACT_DATE.optional()))


def read_accounts(tables: InputTables) -> Accounts:
    market, report = tables.market, tables.report
    payments, balances = tables.rows(PAYMENTS), tables.rows(BALANCES)
    dates = _dates_of_other_contracts(tables) if payments.rows or balances.rows else {}
    for rows in (payments, balances):
        _check_contracts(rows, dates.keys(), tables)
    sound: list[Payment] = []
    for place, row in payments.whole():
        if market.settings and row["date"] < market.settings.period.first_day:
            report.fault(place.at("date"), tr("is before the period; count it in the balances"))
        if row["invoice"] and not row["invoice_date"]:
            report.fault(
                place.at("invoice_date"),
                tr("is empty; give the date of {invoice}", invoice=row["invoice"]),
            )
        elif row["invoice_date"] and not row["invoice"]:
            report.fault(place.at("invoice"), tr("is empty, but the invoice has a date; give both"))
        else:
            sound.append(Payment(**row, contract_date=dates.get(row["contract"])))
    return Accounts(
        payments=sorted(sound),
        balances=sorted(
            Balance(**row, contract_date=dates.get(row["contract"])) for _, row in balances.whole()
        ),
    )


def _dates_of_other_contracts(tables: InputTables) -> dict[str, date | None]:
    """By number, the date of each contract that is stated outside the contracts table."""
    listed = tables.market.contracts.known("number") or set()
    return {
        row["contract"]: row.get("contract_date")
        for rows in tables.source.taken.values()
        if {column.name for column in rows.table.columns} >= CONTRACT_TERMS
        for _, row in rows
        if "contract" in row and row["contract"] not in listed
    }


def _check_contracts(rows: Rows, others: Set[str], tables: InputTables) -> None:
    listed = tables.market.contracts.known("number")
    if listed is None and tables.report.faults:  # The table may be there, but unreadable.
        return
    known = {*others, *(listed or ())}
    for place, row in rows:
        if (number := row.get("contract")) and number not in known:
            tables.report.fault(
                place.at("contract"),
                tr(
                    "{contract} is not in the contracts table, nor in must_run or bilateral",
                    contract=number,
                ),
            )
