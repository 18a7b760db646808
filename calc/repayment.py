"""Sharing the money on a debtor's account among its creditors (Регламент 16, п. 2.3)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from enum import IntEnum, auto
from itertools import groupby
from typing import NamedTuple

from ..language import tr
from .errors import NOWHERE, Fault, InputError, Place
from .money import MONEY_PLACES, NO_MONEY, Money, exactly, money
from .period import Period
from .queues import AHEAD_OF_ALL, FIRST_QUEUED_PERIOD, QUEUES, Queues
from .spread import spread_within


class Obligation(NamedTuple):
    creditor: str
    contract: str
    kind: str
    due: date
    amount: Money
    late_fee: bool = False
    period: Period | None = None
    place: Place = NOWHERE

    @property
    def is_old(self) -> bool:
        return self.period is not None and self.period.first_day < FIRST_QUEUED_PERIOD


class LateFeeRate(NamedTuple):
    """A late-fee rate from a date on: each day costs `rate / divisor` of the debt."""

    since: date
    rate: Decimal
    divisor: Decimal = Decimal(1)
    place: Place = NOWHERE


class Repaid(NamedTuple):
    due: date
    queue: int | None
    """0 for a refund that goes ahead of all; None for a debt that has no queue."""
    late_fee: bool
    kind: str
    creditor: str
    contract: str
    owed: Money
    paid: Money
    left: Money


class Repayment(NamedTuple):
    rows: list[Repaid]
    """In the order of payment."""
    money_left: Money
    warnings: Sequence[Fault] = ()


class _Tier(IntEnum):
    """The groups that are paid one after another, each in order of due date (п. 2.3.1)."""

    REFUND = auto()
    QUEUED = auto()
    OLD_PERIOD = auto()
    NOT_DUE = auto()


class _Turn(NamedTuple):
    """A place in the order of payment. Debts with the same one share the money in proportion."""

    tier: _Tier
    due: date
    late_fee: bool
    queue: int


@exactly
def repay(
    obligations: Sequence[Obligation], funds: Money, day: date, rates: Sequence[LateFeeRate] = ()
) -> Repayment:
    """Pay the debts out of `funds` on `day`, in the regulation's order, with their late fees."""
    queues = QUEUES.at(Period.of(day))
    if faults := list(_faults(obligations, queues, day, rates)):
        raise InputError(faults)
    fees = [
        debt._replace(due=day, amount=fee, late_fee=True)
        for debt in obligations
        if rates and _accrues(debt, queues, day) and (fee := late_fee(debt, rates, day))
    ]

    def turn_of(debt: Obligation) -> _Turn:
        return _Turn(
            tier=_tier(debt, queues, day),
            due=debt.due,
            late_fee=debt.late_fee,
            queue=_queue(debt, queues) or 0,
        )

    rows: list[Repaid] = []
    ordered = sorted(
        [*obligations, *fees],
        key=lambda debt: (turn_of(debt), debt.creditor, debt.contract, debt.kind, debt.amount),
    )
    for turn, group in groupby(ordered, key=turn_of):
        debts = list(group)
        owed = dict(enumerate(debt.amount for debt in debts))
        taken = min(funds, sum(owed.values(), NO_MONEY)) if turn.due <= day else NO_MONEY
        funds -= taken
        shares = spread_within(taken, owed, MONEY_PLACES)
        for debt, paid in zip(debts, shares.values(), strict=True):
            row = Repaid(
                due=turn.due,
                queue=_queue(debt, queues),
                late_fee=debt.late_fee,
                kind=debt.kind,
                creditor=debt.creditor,
                contract=debt.contract,
                owed=debt.amount,
                paid=paid,
                left=debt.amount - paid,
            )
            rows.append(row)
    if not rates and any(_accrues(debt, queues, day) for debt in obligations):
        warning = Fault(NOWHERE, tr("no late fee is charged: no rates are given"))
        return Repayment(rows=rows, money_left=funds, warnings=[warning])
    return Repayment(rows=rows, money_left=funds)


def late_fee(debt: Obligation, rates: Sequence[LateFeeRate], day: date) -> Money:
    """The late fee on a debt, for each day after its due date up to and including `day`."""
    ordered, first = sorted(rates), debt.due + timedelta(days=1)
    ends = [*(rate.since for rate in ordered[1:]), date.max]
    total = Decimal(0)
    for rate, end in zip(ordered, ends, strict=True):
        days = (min(end, day + timedelta(days=1)) - max(rate.since, first)).days
        total += debt.amount * max(0, days) * rate.rate / rate.divisor
    return money(total)


def _goes_first(debt: Obligation, queues: Mapping[str, Queues]) -> bool:
    """Whether it is a refund that precedes all, whatever its period. Its late fee does not."""
    return not debt.late_fee and queues[debt.kind].debt == AHEAD_OF_ALL


def _tier(debt: Obligation, queues: Mapping[str, Queues], day: date) -> _Tier:
    if debt.due > day:
        return _Tier.NOT_DUE
    if _goes_first(debt, queues):
        return _Tier.REFUND
    return _Tier.OLD_PERIOD if debt.is_old else _Tier.QUEUED


def _queue(debt: Obligation, queues: Mapping[str, Queues]) -> int | None:
    if debt.is_old and not _goes_first(debt, queues):
        return None
    return queues[debt.kind].late_fee if debt.late_fee else queues[debt.kind].debt


def _accrues(debt: Obligation, queues: Mapping[str, Queues], day: date) -> bool:
    """Whether a late fee is running on the debt on `day`."""
    return debt.due < day and not debt.late_fee and queues[debt.kind].late_fee is not None


def _faults(
    obligations: Sequence[Obligation],
    queues: Mapping[str, Queues],
    day: date,
    rates: Sequence[LateFeeRate],
) -> Iterator[Fault]:
    # The first period of the queues was paid by the end of the month after it.
    surely_queued = Period.of(FIRST_QUEUED_PERIOD).day(1, months_later=1)
    for debt in obligations:
        if debt.kind not in queues:
            yield Fault(
                debt.place.at("kind"), tr("{kind} has no queue on {day}", kind=debt.kind, day=day)
            )
        elif debt.late_fee and queues[debt.kind].late_fee is None:
            yield Fault(
                debt.place.at("late_fee"), tr("a late fee on {kind} has no queue", kind=debt.kind)
            )
        elif (
            debt.period is None
            and debt.due < surely_queued
            # A refund goes first in any period, so only its late fee asks for one.
            and (not _goes_first(debt, queues) or (rates and _accrues(debt, queues, day)))
        ):
            yield Fault(debt.place.at("period"), tr("is needed for a debt as old as this"))
        elif rates and _accrues(debt, queues, day) and (min(rates).since - debt.due).days > 1:
            yield Fault(
                debt.place.at("due"),
                tr("is before the first late-fee rate, of {since}", since=min(rates).since),
            )
