"""VAT invoices with a transfer act (УПД), drawn from the other kinds' charges."""

from ...calc.context import Context
from ...calc.results import KindResults
from ...forms.row_source import RowSource
from ..kind import InputTables, Kind
from .rows import DATED_BY_PERIOD, TaxInvoice, tax_invoices, unnamed_signers


def _read_nothing(_: InputTables) -> None:
    return None


def _settle_nothing(_: None, context: Context) -> KindResults:
    return KindResults()


KIND = Kind(
    name="VAT invoices",
    inputs=[],
    read=_read_nothing,
    settle=_settle_nothing,
    assumptions=[DATED_BY_PERIOD],
    results=KindResults,
    outputs=[],
    sources={"tax_invoices": RowSource(TaxInvoice, tax_invoices, warnings=unnamed_signers)},
)
