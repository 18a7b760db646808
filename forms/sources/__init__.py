"""The rows that a form can list, by the name that its declaration gives as `source`."""

from . import capacity, invoices
from .acts import act_lines
from .common import Source
from .tax_invoices import tax_invoices

SOURCES: dict[str, Source] = {
    **capacity.SOURCES,
    **invoices.SOURCES,
    "tax_invoices": tax_invoices,
    "act_lines": act_lines,
}
