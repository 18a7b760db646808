"""The creditors of a guaranteeing supplier that is being replaced."""

from ...calc.creditors import TERM_START, CreditorClaim, CreditorResults, Inquiry, settle_creditors
from ...calc.errors import Place as Place
from ...calc.market import Stage as Stage
from ...calc.money import NO_MONEY as NO_MONEY
from ...calc.money import NO_MW as NO_MW
from ...calc.period import Period
from ...calc.results import Results as Results
from ...calc.sums import sums_by_key as sums_by_key
from ...forms.row_source import RowSource as RowSource
from ...forms.row_source import under_contract as under_contract
from ...inputs.market import ANY_ZONE as ANY_ZONE
from ...inputs.market import BUYER as BUYER
from ...inputs.market import (
    CONTRACT,
    PARTICIPANT,
)
from ...inputs.market import CONTRACT_DATE as CONTRACT_DATE
from ...inputs.market import GTP as GTP
from ...inputs.market import LOT_GTP as LOT_GTP
from ...inputs.market import NON_PRICE_ZONE as NON_PRICE_ZONE
from ...inputs.market import PRICE_ZONE as PRICE_ZONE
from ...inputs.market import PRODUCT as PRODUCT
from ...inputs.market import SELLER as SELLER
from ...inputs.market import SIDE as SIDE
from ...inputs.market import YEAR as YEAR
from ...inputs.plausibility.bounds import CONTRACT_SUM
from ...inputs.plausibility.figures import Review
from ...inputs.report import Report as Report
from ...inputs.tables import cells as cells
from ...inputs.tables.cells import MEGAWATTS as MEGAWATTS
from ...inputs.tables.cells import MONEY
from ...inputs.tables.cells import SIGNED_KWH as SIGNED_KWH
from ...inputs.tables.cells import SIGNED_MONEY as SIGNED_MONEY
from ...inputs.tables.cells import Choice as Choice
from ...inputs.tables.dates import read_date
from ...inputs.tables.hours import DATE
from ...inputs.tables.hours import HOUR as HOUR
from ...inputs.tables.hours import gaps as gaps
from ...inputs.tables.hours import slot as slot
from ...inputs.tables.rows import Rows as Rows
from ...inputs.tables.table import Column as Column
from ...inputs.tables.table import Table as Table
from ...samples.applications import invent_applications
from ..columns import COST as COST
from ..columns import INSTALMENT as INSTALMENT
from ..columns import PARTIES as PARTIES
from ..columns import PAYMENT_DATE as PAYMENT_DATE
from ..columns import PRICE as PRICE
from ..columns import SUMS as SUMS
from ..columns import TOTAL as TOTAL
from ..columns import VAT as VAT
from ..columns import choice_of as choice_of
from ..columns import (
    column,
    result_table,
)
from ..columns import columns as columns
from ..kind import Event as Event
from ..kind import InputTables as InputTables
from ..kind import Kind, Output, Sample
from ..kind import Needs as Needs
from ..kind import ShownSum as ShownSum
from ..kind import ZoneBalance as ZoneBalance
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
    key="participant date creditor new_due contract",
)


def _check_slips(review: Review) -> None:
    """Debts are not compared with each other, since any of them may be a small remainder."""
    review["debts"].within(CONTRACT_SUM, "amount")


KIND = Kind(
    name="Creditors",
    inputs=CREDITOR_TABLES,
    subjects=[INQUIRIES],
    read=read_creditors,
    slips=[_check_slips],
    settle=settle_creditors,
    assumptions=[TERM_START],
    results=CreditorResults,
    outputs=[Output(INQUIRIES, Inquiry), Output(_CLAIMS, CreditorClaim, beside="inquiries")],
    sources=answers.SOURCES,
    samples={
        "applications": Sample(invent_applications, Period(2019, 8), participants=6, fewest=4)
    },
)
