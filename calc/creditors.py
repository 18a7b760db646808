"""The creditors of a guaranteeing supplier that is being replaced (Регламент 16, раздел 23)."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from .assumptions import assume
from .context import Context
from .money import Money
from .period import Period
from .results import KindResults
from .sums import sums_by_key

AGREEMENTS = datetime.date(2019, 7, 24), datetime.date(2021, 12, 31)
LETTER_PRESCRIBED_FROM = datetime.date(2019, 7, 24)


TERM_START = assume(
    "term_start", "п. 23.1.2", "День присвоения статуса в срок 24 дня не входит.", forms=["108"]
)
UPDATED_DEBTS = assume(
    "updated_debts",
    "п. 23.2.2",
    "В актуальные сведения входят те же долги, что и по п. 23.1.2, включая ненаступившие.",
)


class Ground(StrEnum):
    AGREEMENT = "agreement"
    """Its functions pass to a company by agreement (п. 23.7.2)."""
    GRID_COMPANY = "grid_company"
    """Its status has passed to a grid company (п. 23.1.2)."""
    UPDATE = "update"
    """Совет рынка asks for the registry again, as of a later day (п. 23.2.2)."""


class Inquiry(NamedTuple):
    participant: str
    date: datetime.date
    ground: Ground
    last_period: Period
    """The last one whose final obligations are formed."""
    counted_from: datetime.date | None = None
    """The day ЦФР got the inquiry, or for a grid company the day it got the status."""


class Debt(NamedTuple):
    participant: str
    creditor: str
    contract: str
    period: Period
    due: datetime.date
    amount: Money
    late_fee: bool = False
    rescheduled: bool = False
    paid_on: datetime.date | None = None


class CreditorClaim(NamedTuple):
    """What a creditor is owed under one contract.

    A row with a `new_due` is the rescheduled part of a claim, for the annex of changed dates.
    """

    participant: str
    date: datetime.date
    creditor: str
    contract: str
    new_due: datetime.date | None
    amount: Money


def creditor_claims(inquiry: Inquiry, debts: Iterable[Debt]) -> list[CreditorClaim]:
    """The claims by creditor and contract, followed by their rescheduled parts."""
    if inquiry.ground is Ground.UPDATE:
        UPDATED_DEBTS.note()
    owed = [debt for debt in debts if _is_listed(debt, inquiry)]
    later = [debt for debt in owed if debt.rescheduled and debt.due > inquiry.date]
    claims = sums_by_key(((debt.creditor, debt.contract, None), debt.amount) for debt in owed)
    annex = sums_by_key(((debt.creditor, debt.contract, debt.due), debt.amount) for debt in later)
    return [
        CreditorClaim(
            participant=inquiry.participant,
            date=inquiry.date,
            creditor=creditor,
            contract=contract,
            new_due=new_due,
            amount=amount,
        )
        for (creditor, contract, new_due), amount in (
            *sorted(claims.items()),
            *sorted(annex.items()),
        )
    ]


def _is_listed(debt: Debt, inquiry: Inquiry) -> bool:
    """Whether a debt counts: the participant's own, no late fee, and unpaid on the day."""
    if debt.participant != inquiry.participant or debt.late_fee or not debt.amount:
        return False
    if debt.period > inquiry.last_period or (debt.paid_on and debt.paid_on <= inquiry.date):
        return False
    return debt.due <= inquiry.date or inquiry.ground is not Ground.AGREEMENT


class CreditorRecords(NamedTuple):
    inquiries: Sequence[Inquiry]
    debts: Sequence[Debt]


@dataclass(frozen=True)
class CreditorResults(KindResults):
    inquiries: Sequence[Inquiry] = ()
    creditor_claims: Sequence[CreditorClaim] = ()


def settle_creditors(records: CreditorRecords, _: Context) -> CreditorResults:
    inquiries = sorted(records.inquiries)
    claims = [claim for each in inquiries for claim in creditor_claims(each, records.debts)]
    return CreditorResults(inquiries=inquiries, creditor_claims=claims)
