"""What the parties book: payments, reconciliation acts and VAT invoices (УПД)."""

from ...calc.context import Context
from ...calc.reconciliation import Accounts, Balance, Payment
from ...forms.row_source import RowSource
from ..kind import Kind, Output
from . import slips
from .acts import ActLine, act_lines
from .tables import BALANCES, PAYMENTS, read_accounts
from .tax_invoices import DATED_BY_PERIOD, TaxInvoice, tax_invoices, unnamed_signers


def _unchanged(accounts: Accounts, _: Context) -> Accounts:
    """Payments and balances are not calculated: they go into the results as they were read."""
    return accounts


KIND = Kind(
    name="Bookkeeping",
    inputs=[PAYMENTS, BALANCES],
    read=read_accounts,
    slips=slips.CHECKS,
    settle=_unchanged,
    assumptions=[DATED_BY_PERIOD],
    results=Accounts,
    outputs=[Output(PAYMENTS, Payment), Output(BALANCES, Balance)],
    sources={
        "tax_invoices": RowSource(TaxInvoice, tax_invoices, warnings=unnamed_signers),
        "act_lines": RowSource(ActLine, act_lines),
    },
)
