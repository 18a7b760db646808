"""The rows that a form can list, by the name that its declaration gives as `source`."""

from . import (
    capacity,
    contract_lists,
    creditors,
    hourly,
    invoices,
    lost_revenue,
    refusals,
    summaries,
)
from .acts import act_lines
from .common import Source
from .tax_invoices import tax_invoices

SOURCES: dict[str, Source] = {
    **capacity.SOURCES,
    **contract_lists.SOURCES,
    **creditors.SOURCES,
    **hourly.SOURCES,
    **refusals.SOURCES,
    **summaries.SOURCES,
    **invoices.SOURCES,
    **lost_revenue.SOURCES,
    "tax_invoices": tax_invoices,
    "act_lines": act_lines,
}
