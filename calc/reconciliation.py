"""A contract's account: what was charged, what was paid, and what is left."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from enum import IntEnum
from itertools import groupby
from typing import NamedTuple

from .charges import FINAL, Nature
from .market import NON_PRICE_ZONES, Contract
from .money import NO_MONEY, Money
from .results import KindResults, Results

CONTRACT_TERMS = frozenset({"contract", "contract_date", "seller", "buyer"})
"""A table with these columns states its own contracts, as those of must-run capacity do."""


class Payment(NamedTuple):
    """Money that the buyer paid, with VAT; negative if the seller returned it."""

    contract: str
    date: datetime.date
    amount: Money
    document: str = ""
    invoice: str = ""
    """The number of the advance VAT invoice that was issued for it."""
    invoice_date: datetime.date | None = None
    contract_date: datetime.date | None = None
    """Only for a contract that the contracts table lacks, such as a must-run one."""


class Balance(NamedTuple):
    """The buyer's debt when the period began; negative if it had overpaid."""

    contract: str
    amount: Money
    contract_date: datetime.date | None = None
    """As in a payment."""


@dataclass(frozen=True)
class Accounts(KindResults):
    payments: Sequence[Payment] = ()
    balances: Sequence[Balance] = ()


class Event(IntEnum):
    OPENING = 0
    PAYMENT = 1
    DELIVERY = 2


class Entry(NamedTuple):
    contract: str
    date: datetime.date
    event: Event
    document: str
    amount: Money
    """With VAT; positive if it adds to the buyer's debt."""
    balance: Money = NO_MONEY


def all_contracts(results: Results) -> dict[str, Contract]:
    """By number, the contracts table's and those that rows of results state themselves."""
    stated = {
        row.contract: Contract(
            number=row.contract,
            date=row.contract_date,
            zone=getattr(row, "zone", ""),
            seller=row.seller,
            buyer=row.buyer,
        )
        for part in results.parts.values()
        for rows in (getattr(part, table.name) for table in fields(part))
        if rows and set(rows[0]._fields) >= CONTRACT_TERMS
        for row in rows
    }
    return stated | dict(results.market.contracts)


def accounts(results: Results) -> Iterator[list[Entry]]:
    """Each contract's entries by date, with a running balance.

    Every contract in a non-price zone's payment scheme has an account, as has any other with a
    payment or a balance.
    """
    period = results.market.period
    stated, deliveries = results.of(Accounts), list(results.charges(Nature.DELIVERY))
    opening = {row.contract: row.amount for row in stated.balances}
    contracts = {c.contract for c in deliveries if c.type == FINAL and c.zone in NON_PRICE_ZONES}
    contracts |= {row.contract for row in stated.payments} | opening.keys()
    delivered = dict.fromkeys(contracts, NO_MONEY)
    for delivery in deliveries:  # A contract may have a charge for each station or point.
        if delivery.contract in contracts:
            delivered[delivery.contract] += delivery.total
    entries = [
        Entry(
            contract=number,
            date=period.first_day,
            event=Event.OPENING,
            document="",
            amount=opening.get(number, NO_MONEY),
        )
        for number in contracts
    ]
    entries += [
        Entry(
            contract=payment.contract,
            date=payment.date,
            event=Event.PAYMENT,
            document=payment.document,
            amount=-payment.amount,
        )
        for payment in stated.payments
    ]
    entries += [
        Entry(
            contract=number,
            date=period.last_day,
            event=Event.DELIVERY,
            document="",
            amount=total,
        )
        for number, total in delivered.items()
        if total
    ]
    for contract, group in groupby(sorted(entries), key=lambda entry: entry.contract):
        if contract:
            yield list(_with_running_balance(group))


def _with_running_balance(entries: Iterable[Entry]) -> Iterator[Entry]:
    balance = NO_MONEY
    for entry in entries:
        balance += entry.amount
        yield entry._replace(balance=balance)
