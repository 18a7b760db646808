"""A contract's account: what was charged, what was paid, and what is left."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from itertools import groupby
from typing import NamedTuple

from .charges import FINAL, Nature
from .market import NON_PRICE_ZONES
from .money import NO_MONEY, Money
from .results import KindResults, Results


class Payment(NamedTuple):
    """Money that the buyer paid, with VAT; negative if the seller returned it."""

    contract: str
    date: date
    amount: Money
    document: str = ""


class Balance(NamedTuple):
    """The buyer's debt when the period began; negative if it had overpaid."""

    contract: str
    amount: Money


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
    date: date
    event: Event
    document: str
    amount: Money
    """With VAT; positive if it adds to the buyer's debt."""
    balance: Money = NO_MONEY


def accounts(results: Results) -> Iterator[list[Entry]]:
    """One for each contract of a non-price zone, and for any other with a payment or a balance."""
    period = results.market.period
    given, deliveries = results.of(Accounts), list(results.charges(Nature.DELIVERY))
    opening = {row.contract: row.amount for row in given.balances}
    contracts = {c.contract for c in deliveries if c.type == FINAL and c.zone in NON_PRICE_ZONES}
    contracts |= {row.contract for row in given.payments} | opening.keys()
    entries = [
        *(
            Entry(number, period.first_day, Event.OPENING, "", opening.get(number, NO_MONEY))
            for number in contracts
        ),
        *(Entry(p.contract, p.date, Event.PAYMENT, p.document, -p.amount) for p in given.payments),
        *(
            Entry(final.contract, period.last_day, Event.DELIVERY, "", final.total)
            for final in deliveries
            if final.contract in contracts and final.total
        ),
    ]
    for contract, group in groupby(sorted(entries), key=lambda entry: entry.contract):
        balance = NO_MONEY
        if contract:
            yield [entry._replace(balance=(balance := balance + entry.amount)) for entry in group]
