"""Rows for the answer to an inquiry about a supplier's debts."""

import datetime
from typing import NamedTuple

from ...calc.creditors import Inquiry
from ...calc.money import Money
from ...calc.results import Results
from ..display import OPERATOR_NAMES
from .common import Source


class Claim(NamedTuple):
    participant: str
    date: datetime.date
    creditor: str
    contract: str
    new_due: datetime.date | None
    amount: Money
    in_annex: bool


def _claims(results: Results) -> list[Claim]:
    """A creditor that is given by its code gets its name."""
    parties = {code: party.name for code, party in results.market.participants.items()}
    names = {code: f"{name} ({code})" for code, name in (parties | OPERATOR_NAMES).items()}
    return [
        Claim(*row, row.new_due is not None)._replace(
            creditor=names.get(row.creditor, row.creditor)
        )
        for row in results.creditor_claims
    ]


def _debt_free(results: Results) -> list[Inquiry]:
    indebted = {(row.participant, row.date) for row in results.creditor_claims}
    return [row for row in results.inquiries if (row.participant, row.date) not in indebted]


SOURCES: dict[str, Source] = {"creditor_claims": _claims, "debt_free": _debt_free}
