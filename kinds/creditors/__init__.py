"""The creditors of a guaranteeing supplier that is being replaced."""

from ...calc.creditors import (
    TERM_START,
    UPDATED_DEBTS,
    CreditorClaim,
    CreditorResults,
    Inquiry,
    settle_creditors,
)
from ...calc.period import Period
from ...inputs.market import CONTRACT, PARTICIPANT
from ...inputs.plausibility.bounds import CONTRACT_SUM
from ...inputs.plausibility.figures import Review
from ...inputs.tables.cells import MONEY
from ...inputs.tables.dates import read_date
from ...inputs.tables.hours import DATE
from ...samples.applications import invent_applications
from ..columns import column, result_table
from ..kind import Kind, Output, Sample
from ..repayment import CREDITOR
from . import answers
from .tables import CREDITOR_TABLES, INQUIRIES, read_creditors

_CLAIMS = result_table(
    "creditor_claims",
    PARTICIPANT,
    DATE,
    CREDITOR,
    CONTRACT,
    column("new_due", read_date).optional(),
    column("amount", MONEY),
    key=("participant", "date", "creditor", "new_due", "contract"),
)


def _check_slips(review: Review) -> None:
    """Doubt huge debts. They are not compared with each other: any may be a small remainder."""
    review["debts"].within(CONTRACT_SUM, "amount")


KIND = Kind(
    name="Creditors",
    caption="Реестр кредиторов",
    inputs=CREDITOR_TABLES,
    subjects=[INQUIRIES],
    read=read_creditors,
    slips=[_check_slips],
    settle=settle_creditors,
    assumptions=[TERM_START, UPDATED_DEBTS],
    results=CreditorResults,
    outputs=[Output(INQUIRIES, Inquiry), Output(_CLAIMS, CreditorClaim, beside="inquiries")],
    sources=answers.SOURCES,
    samples={
        "applications": Sample(invent_applications, Period(2019, 8), participants=6, fewest=4)
    },
)
