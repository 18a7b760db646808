"""A contract's account: what was charged, what was paid, and what is left."""

from collections.abc import Iterator
from datetime import date
from enum import IntEnum
from itertools import groupby
from typing import NamedTuple

from .money import NO_MONEY, Money
from .results import Results


class Event(IntEnum):
    OPENING = 0
    PAYMENT = 1
    DELIVERY = 2


class Entry(NamedTuple):
    contract: str
    date: date
    event: Event
    document: str
    amount: Money
    """With VAT; positive if it adds to the buyer's debt."""
    balance: Money = NO_MONEY


def accounts(results: Results) -> Iterator[list[Entry]]:
    """One for each contract of a non-price zone, and for any other with a payment or a balance."""
    period = results.market.period
    opening = {row.contract: row.amount for row in results.balances}
    contracts = {row.contract for row in (*results.ncz_finals, *results.payments)} | opening.keys()
    entries = [
        *(
            Entry(number, period.first_day, Event.OPENING, "", opening.get(number, NO_MONEY))
            for number in contracts
        ),
        *(
            Entry(p.contract, p.date, Event.PAYMENT, p.document, -p.amount)
            for p in results.payments
        ),
        *(
            Entry(final.contract, period.last_day, Event.DELIVERY, "", final.total)
            for final in results.all_finals
            if final.contract in contracts and final.total
        ),
    ]
    for contract, group in groupby(sorted(entries), key=lambda entry: entry.contract):
        balance = NO_MONEY
        if contract:
            yield [entry._replace(balance=(balance := balance + entry.amount)) for entry in group]
