"""The tables that a reconciliation act is drawn from: payments and opening balances."""

from ..calc.results import Balance, Payment
from .market import CONTRACT, MarketTables
from .source import Source
from .tables import cells
from .tables.dates import read_date
from .tables.table import Column, Table

_AMOUNT = Column("amount", "Сумма с НДС, руб.|Сумма, руб.", cells.SIGNED_MONEY)

PAYMENTS = Table(
    "payments",
    "Платежи",
    (
        CONTRACT,
        Column("date", "Дата|Дата платежа", read_date),
        _AMOUNT,
        Column("document", "Документ", cells.text, default=""),
    ),
)
BALANCES = Table("balances", "Сальдо", (CONTRACT, _AMOUNT), key=("contract",))
ACCOUNT_TABLES = (PAYMENTS, BALANCES)


def read_accounts(source: Source, market: MarketTables) -> tuple[list[Payment], list[Balance]]:
    payments, balances = (source.read(table, required=False) for table in ACCOUNT_TABLES)
    for rows in (payments, balances):
        market.check_contracts(rows, source.report)
    for place, row in payments.whole():
        if market.settings and row["date"] < market.settings.period.first_day:
            source.report.fault(place.at("date"), "is before the period; count it in the balances")
    return (
        [Payment(**row) for _, row in payments.whole()],
        [Balance(**row) for _, row in balances.whole()],
    )
