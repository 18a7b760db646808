"""Which payments are advances for the month's delivery, and which of them a delivery closes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from ...calc.assumptions import assume
from ...calc.charges import Charge, Nature
from ...calc.errors import Fault
from ...calc.money import NO_MONEY, Money
from ...calc.reconciliation import Accounts, Payment
from ...calc.results import Results
from ...forms.citations import Citation
from ...inputs.tables.dates import read_date
from ...language import tr
from ..bookkeeping.tables import PAYMENTS
from ..naming import first_few, place_in
from .issues import ADVANCE_INVOICE, UPD

PAID_AHEAD = assume(
    "paid_ahead",
    "НК РФ, ст. 168, п. 3",
    "Авансом считается платеж по последний день периода, кроме той его части, что гасит долг на"
    " начало периода. Поставка закрывает авансы по порядку их уплаты.",
    forms=[UPD, ADVANCE_INVOICE],
)

_NUMBER = (
    r"\s*(?:№|No?\.?|#)?\s*(?P<number>(?=[\w/-]*\d)[\w/-]{1,30})(?![\w/-]|\.\d)"
    r"(?:,?\s+от\s+(?P<day>\d[\d.-]*\d))?"
)
_AFTER_ITS_NAME = re.compile(
    r"\b(?:п/п|п\.\s?п\.?|пп|поручени[еяю]|требовани[еяю]|ордер[ау]?)" + _NUMBER, re.IGNORECASE
)
_ALONE = re.compile(_NUMBER + r"(?:\s*г?\.?)", re.IGNORECASE)


class Prepayment(NamedTuple):
    payment: Payment
    amount: Money
    """The part of the payment that is an advance."""
    kept: Money
    """What of that was not returned before the delivery."""
    invoice: Citation
    """Its advance invoice: as the input gives it, or else as we would number it."""


def prepayments(results: Results) -> dict[str, list[Prepayment]]:
    """By contract, its advances in the order in which they were paid."""
    accounts, last_day = results.of(Accounts), results.market.period.last_day
    payments: defaultdict[str, list[Payment]] = defaultdict(list)
    for payment in sorted(accounts.payments, key=lambda each: each.date):
        if payment.date <= last_day:
            payments[payment.contract].append(payment)
    if not payments:
        return {}
    instalments: defaultdict[str, list[Charge]] = defaultdict(list)
    for charge in results.charges(Nature.ADVANCE):
        if charge.contract in payments:
            instalments[charge.contract].append(charge)
    opening = {row.contract: row.amount for row in accounts.balances}
    return {
        contract: _of_contract(own, opening.get(contract, NO_MONEY), instalments[contract])
        for contract, own in payments.items()
    }


def closed_by(total: Money, advances: Iterable[Prepayment]) -> list[Prepayment]:
    """The advances that a delivery of this total uses, wholly or in part, oldest first."""
    closed: list[Prepayment] = []
    for advance in advances:
        if total > 0 and advance.kept:
            closed.append(advance)
            total -= advance.kept
    return closed


def payment_order(payment: Payment) -> Citation:
    """The number and date in a text such as «п/п № 401 от 13.04.2026»; by default, its own day."""
    found = _AFTER_ITS_NAME.search(payment.document) or _ALONE.fullmatch(payment.document)
    day = payment.date
    if found and found["day"]:
        with suppress(ValueError):
            day = read_date(found["day"])
    return Citation(number=found["number"] if found else "", day=day)


def unnumbered_orders(advances: Iterable[Prepayment], documents: str) -> list[Fault]:
    """A warning that lists the advances whose payment order has no number, if there are any."""
    payments = [each.payment for each in advances if not payment_order(each.payment).number]
    if not payments:
        return []
    message = tr(
        "has no number for {payments}, so line 5 of their {documents} has only the"
        " date. Write it as «п/п № 401»",
        payments=first_few(payments, named),
        documents=documents,
    )
    return [Fault(place_in(PAYMENTS, "document"), message)]


def named(payment: Payment) -> str:
    return tr("the payment of {day} under {contract}", day=payment.date, contract=payment.contract)


def _of_contract(
    payments: Sequence[Payment], opening: Money, instalments: Sequence[Charge]
) -> list[Prepayment]:
    received = [payment for payment in payments if payment.amount > 0]
    repaid = _debt_repaid(received, opening, instalments)
    advances: list[Prepayment] = []
    on_day: Counter[date] = Counter()
    for index, payment in enumerate(received):
        on_day[payment.date] += 1
        if amount := payment.amount - repaid.get(index, NO_MONEY):
            own_number = f"{payment.contract}/{payment.date:%Y%m%d}-А{on_day[payment.date]}"
            invoice = Citation(payment.invoice or own_number, payment.invoice_date or payment.date)
            advances.append(Prepayment(payment, amount=amount, kept=amount, invoice=invoice))
    refunds = [payment for payment in payments if payment.amount < 0]
    return _less_refunds(advances, refunds, overpaid=max(-opening, NO_MONEY))


def _debt_repaid(
    received: Sequence[Payment], debt: Money, instalments: Sequence[Charge]
) -> Mapping[int, Money]:
    """By a payment's index, what of it repays the opening debt.

    One with an advance invoice, or of just an instalment's sum, is an advance whole.
    """
    if debt <= 0:
        return {}
    others = dict(enumerate(received))
    for instalment in instalments:
        due = instalment.due or date.min
        alike = [(abs(p.date - due), i) for i, p in others.items() if p.amount == instalment.total]
        if alike:
            del others[min(alike)[1]]
    amounts = {i: p.amount for i, p in others.items() if not (p.invoice or p.invoice_date)}
    exact = [index for index, amount in amounts.items() if amount == debt]
    repaid: dict[int, Money] = {}
    for index in exact[:1] or amounts:
        repaid[index] = min(debt, amounts[index])
        debt -= repaid[index]
    return repaid


def _less_refunds(
    advances: Sequence[Prepayment], refunds: Iterable[Payment], overpaid: Money
) -> list[Prepayment]:
    """A refund returns the opening overpayment, then an advance of its sum, then the latest."""
    kept = [advance.kept for advance in advances]
    for refund in refunds:
        of_opening = min(overpaid, -refund.amount)
        overpaid, rest = overpaid - of_opening, -refund.amount - of_opening
        earlier = [i for i, each in enumerate(advances) if each.payment.date <= refund.date]
        exact = [index for index in earlier if kept[index] == rest]
        for index in reversed(exact or earlier):
            returned = min(rest, kept[index])
            kept[index] -= returned
            rest -= returned
    return [advance._replace(kept=left) for advance, left in zip(advances, kept, strict=True)]
