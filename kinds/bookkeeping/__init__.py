"""What the parties book: payments, reconciliation acts and VAT invoices (УПД)."""

from ...calc.context import Context
from ...calc.errors import Place as Place
from ...calc.market import Stage as Stage
from ...calc.money import NO_MONEY as NO_MONEY
from ...calc.money import NO_MW as NO_MW
from ...calc.period import Period as Period
from ...calc.reconciliation import Accounts, Balance, Payment
from ...calc.results import Results as Results
from ...calc.sums import sums_by_key as sums_by_key
from ...forms.row_source import RowSource
from ...forms.row_source import under_contract as under_contract
from ...inputs.market import ANY_ZONE as ANY_ZONE
from ...inputs.market import BUYER as BUYER
from ...inputs.market import CONTRACT as CONTRACT
from ...inputs.market import CONTRACT_DATE as CONTRACT_DATE
from ...inputs.market import GTP as GTP
from ...inputs.market import LOT_GTP as LOT_GTP
from ...inputs.market import NON_PRICE_ZONE as NON_PRICE_ZONE
from ...inputs.market import PARTICIPANT as PARTICIPANT
from ...inputs.market import PRICE_ZONE as PRICE_ZONE
from ...inputs.market import PRODUCT as PRODUCT
from ...inputs.market import SELLER as SELLER
from ...inputs.market import SIDE as SIDE
from ...inputs.market import YEAR as YEAR
from ...inputs.plausibility.figures import Review as Review
from ...inputs.report import Report as Report
from ...inputs.tables import cells as cells
from ...inputs.tables.cells import MEGAWATTS as MEGAWATTS
from ...inputs.tables.cells import MONEY as MONEY
from ...inputs.tables.cells import SIGNED_KWH as SIGNED_KWH
from ...inputs.tables.cells import SIGNED_MONEY as SIGNED_MONEY
from ...inputs.tables.cells import Choice as Choice
from ...inputs.tables.dates import read_date as read_date
from ...inputs.tables.hours import DATE as DATE
from ...inputs.tables.hours import HOUR as HOUR
from ...inputs.tables.hours import gaps as gaps
from ...inputs.tables.hours import slot as slot
from ...inputs.tables.rows import Rows as Rows
from ...inputs.tables.table import Column as Column
from ...inputs.tables.table import Table as Table
from ..columns import COST as COST
from ..columns import INSTALMENT as INSTALMENT
from ..columns import PARTIES as PARTIES
from ..columns import PAYMENT_DATE as PAYMENT_DATE
from ..columns import PRICE as PRICE
from ..columns import SUMS as SUMS
from ..columns import TOTAL as TOTAL
from ..columns import VAT as VAT
from ..columns import choice_of as choice_of
from ..columns import column as column
from ..columns import columns as columns
from ..columns import result_table as result_table
from ..kind import Event as Event
from ..kind import InputTables as InputTables
from ..kind import Kind, Output
from ..kind import Needs as Needs
from ..kind import Sample as Sample
from ..kind import ShownSum as ShownSum
from ..kind import ZoneBalance as ZoneBalance
from . import slips
from .acts import ActLine, act_lines
from .tables import BALANCES, PAYMENTS, read_accounts
from .tax_invoices import DATED_BY_PERIOD, TaxInvoice, tax_invoices, unnamed_signers


def _as_given(accounts: Accounts, _: Context) -> Accounts:
    return accounts


KIND = Kind(
    name="Bookkeeping",
    inputs=[PAYMENTS, BALANCES],
    read=read_accounts,
    slips=slips.CHECKS,
    settle=_as_given,
    assumptions=[DATED_BY_PERIOD],
    results=Accounts,
    outputs=[Output(PAYMENTS, Payment), Output(BALANCES, Balance)],
    sources={
        "tax_invoices": RowSource(TaxInvoice, tax_invoices, warnings=unnamed_signers),
        "act_lines": RowSource(ActLine, act_lines),
    },
)
