"""What the parties book: payments, balances and reconciliation acts."""

from ...calc.context import Context
from ...calc.reconciliation import Accounts, Balance, Payment
from ...forms.row_source import RowSource
from ..kind import Kind, Output
from . import slips
from .acts import ActLine, act_lines, act_warnings
from .tables import BALANCES, PAYMENTS, STORED_BALANCES, STORED_PAYMENTS, read_accounts


def _unchanged(accounts: Accounts, _: Context) -> Accounts:
    """Payments and balances are not calculated: they go into the results as they were read."""
    return accounts


KIND = Kind(
    name="Bookkeeping",
    inputs=[PAYMENTS, BALANCES],
    read=read_accounts,
    slips=slips.CHECKS,
    settle=_unchanged,
    results=Accounts,
    outputs=[Output(STORED_PAYMENTS, Payment), Output(STORED_BALANCES, Balance)],
    sources={"act_lines": RowSource(ActLine, act_lines, warnings=act_warnings)},
)
