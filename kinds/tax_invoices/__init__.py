"""VAT invoices: the УПД of the other kinds' deliveries, and the invoices for advances."""

from ...calc.context import Context
from ...forms.row_source import RowSource
from ..kind import InputTables, Kind, Output
from .advances import AdvanceInvoice, advance_invoices, advance_warnings
from .issues import ISSUES, Issue, Issues
from .prepayments import PAID_AHEAD
from .rows import DATED_BY_PERIOD, TaxInvoice, tax_invoices, upd_warnings


def _read_nothing(_: InputTables) -> None:
    return None


def _settle_nothing(_: None, context: Context) -> Issues:
    return Issues()


KIND = Kind(
    name="VAT invoices",  # Not a message.
    inputs=[],
    read=_read_nothing,
    settle=_settle_nothing,
    assumptions=[DATED_BY_PERIOD, PAID_AHEAD],
    results=Issues,
    outputs=[Output(ISSUES, Issue)],
    sources={
        "tax_invoices": RowSource(TaxInvoice, tax_invoices, warnings=upd_warnings),
        "advance_tax_invoices": RowSource(
            AdvanceInvoice, advance_invoices, warnings=advance_warnings
        ),
    },
)
