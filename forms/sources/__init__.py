"""The rows that a form can list, by the name that its declaration gives as `source`."""

from . import capacity, contract_lists, invoices, refusals, summaries
from .acts import act_lines
from .common import Source
from .tax_invoices import tax_invoices

SOURCES: dict[str, Source] = {
    **capacity.SOURCES,
    **contract_lists.SOURCES,
    **refusals.SOURCES,
    **summaries.SOURCES,
    **invoices.SOURCES,
    "tax_invoices": tax_invoices,
    "act_lines": act_lines,
}
