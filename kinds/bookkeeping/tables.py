"""The tables that a reconciliation act is drawn from: payments and opening balances."""

from ...calc.reconciliation import Accounts, Balance, Payment
from ...inputs.market import CONTRACT
from ...inputs.tables import cells
from ...inputs.tables.dates import read_date
from ...inputs.tables.table import Column, Table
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


def read_accounts(tables: InputTables) -> Accounts:
    market, report = tables.market, tables.report
    payments, balances = tables.rows(PAYMENTS), tables.rows(BALANCES)
    for rows in (payments, balances):
        market.check_contracts(rows, report)
    for place, row in payments.whole():
        if market.settings and row["date"] < market.settings.period.first_day:
            report.fault(place.at("date"), "is before the period; count it in the balances")
    return Accounts(
        payments=sorted(Payment(**row) for _, row in payments.whole()),
        balances=sorted(Balance(**row) for _, row in balances.whole()),
    )
