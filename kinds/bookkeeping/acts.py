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
    recorded = results.of(Accounts)
    if not recorded.payments and not recorded.balances:
        raise OremError("a reconciliation act needs rows in a payments or a balances table")
    market = results.market
    period = period_in_words(market.period)
    lines: list[ActLine] = []
    for entries in accounts(results):
        last = entries[-1]
        contract = market.contracts[entries[0].contract]
        closing_date = max(market.period.last_day, last.date)
        conclusion = _conclusion(last.balance)
        lines += [
            ActLine(
                zone=contract.zone,
                contract=contract.number,
                seller=contract.seller,
                buyer=contract.buyer,
                date=entry.date,
                reason=_reason(entry, period),
                charged=entry.amount if entry.event is Event.DELIVERY else None,
                paid=-entry.amount if entry.event is Event.PAYMENT else None,
                balance=entry.balance,
                closing_date=closing_date,
                conclusion=conclusion,
            )
            for entry in entries
        ]
    return lines


def _reason(entry: Entry, period: str) -> str:
    if entry.event is Event.PAYMENT:
        action = "Возврат" if entry.amount > 0 else "Оплата"
        return f"{action}, {entry.document}" if entry.document else action
    return f"Поставка за {period}" if entry.event is Event.DELIVERY else "Сальдо на начало периода"


def _conclusion(balance: Money) -> str:
    if not balance:
        return "задолженность отсутствует"
    creditor = "Продавца" if balance > 0 else "Покупателя"
    return f"задолженность в пользу {creditor} составляет {display(abs(balance), Kind.MONEY)} руб"
