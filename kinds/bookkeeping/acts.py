"""Rows for reconciliation acts."""

import datetime
from typing import NamedTuple

from ...calc.errors import OremError
from ...calc.money import Money
from ...calc.reconciliation import Accounts, Entry, Event, accounts
from ...calc.results import Results
from ...forms.display import display, period_in_words
from ...forms.layout import Kind


class ActLine(NamedTuple):
    zone: str
    contract: str
    seller: str
    buyer: str
    date: datetime.date
    reason: str
    charged: Money | None
    paid: Money | None
    balance: Money
    closing_date: datetime.date
    conclusion: str


def act_lines(results: Results) -> list[ActLine]:
    given = results.of(Accounts)
    if not given.payments and not given.balances:
        raise OremError("a reconciliation act needs rows in a payments or a balances table")
    market, lines = results.market, list[ActLine]()
    for entries in accounts(results):
        contract = market.contracts[entries[0].contract]
        closing = max(market.period.last_day, entries[-1].date), _conclusion(entries[-1].balance)
        lines += [
            ActLine(
                contract.zone, contract.number, contract.seller, contract.buyer, entry.date,
                _reason(entry, period_in_words(market.period)),
                entry.amount if entry.event is Event.DELIVERY else None,
                -entry.amount if entry.event is Event.PAYMENT else None,
                entry.balance, *closing,
            )
            for entry in entries
        ]  # fmt: skip
    return lines


def _reason(entry: Entry, period: str) -> str:
    if entry.event is Event.PAYMENT:
        return ", ".join(
            filter(None, ["Возврат" if entry.amount > 0 else "Оплата", entry.document])
        )
    return f"Поставка за {period}" if entry.event is Event.DELIVERY else "Сальдо на начало периода"


def _conclusion(balance: Money) -> str:
    if not balance:
        return "задолженность отсутствует"
    creditor = "Продавца" if balance > 0 else "Покупателя"
    return f"задолженность в пользу {creditor} составляет {display(abs(balance), Kind.MONEY)} руб"
