"""Rows for the answer to an inquiry about a supplier's debts."""

import datetime
from typing import Any, NamedTuple

from ...calc.creditors import LETTER_PRESCRIBED_FROM, CreditorResults, Ground
from ...calc.money import NO_MONEY, Money
from ...calc.period import Period
from ...calc.results import Results
from ...forms.display import OPERATOR_NAMES
from ...forms.row_source import RowSource


class Claim(NamedTuple):
    participant: str
    date: datetime.date
    creditor: str
    contract: str
    new_due: datetime.date | None
    amount: Money
    in_annex: bool
    ground: Ground | None = None
    counted_from: datetime.date | None = None


class NoDebt(NamedTuple):
    participant: str
    date: datetime.date
    ground: Ground
    last_period: Period
    counted_from: datetime.date | None
    by_letter: bool
    """Whether the answer is in free form, and not in form 108 (п. 23.1.2)."""
    amount: Money = NO_MONEY


def _claims(results: Results) -> list[Claim]:
    """What each creditor is owed. One that is given by its code gets its name."""
    creditors = results.of(CreditorResults)
    parties = {code: party.name for code, party in results.market.participants.items()}
    names = {code: f"{name} ({code})" for code, name in (parties | OPERATOR_NAMES).items()}
    inquiries = {(row.participant, row.date): row for row in creditors.inquiries}
    claims: list[Claim] = []
    for row in creditors.creditor_claims:
        # Results that were calculated elsewhere may come without their inquiries.
        inquiry = inquiries.get((row.participant, row.date))
        claims.append(
            Claim(
                participant=row.participant,
                date=row.date,
                creditor=names.get(row.creditor, row.creditor),
                contract=row.contract,
                new_due=row.new_due,
                amount=row.amount,
                in_annex=row.new_due is not None,
                ground=inquiry.ground if inquiry else None,
                counted_from=inquiry.counted_from if inquiry else None,
            )
        )
    return claims


def _debt_free(results: Results) -> list[NoDebt]:
    """The inquiries about participants that owe nothing."""
    creditors = results.of(CreditorResults)
    indebted = {(row.participant, row.date) for row in creditors.creditor_claims}
    return [
        NoDebt(
            participant=row.participant,
            date=row.date,
            ground=row.ground,
            last_period=row.last_period,
            counted_from=row.counted_from,
            by_letter=row.date >= LETTER_PRESCRIBED_FROM,
        )
        for row in creditors.inquiries
        if (row.participant, row.date) not in indebted
    ]


SOURCES: dict[str, RowSource[Any]] = {
    "creditor_claims": RowSource(Claim, _claims),
    "debt_free": RowSource(NoDebt, _debt_free),
}
