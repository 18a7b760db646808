"""The kinds of settlement. Each ties its rules to the engine through one value, its `KIND`."""

from importlib import import_module
from typing import Any

from .kind import Kind


def _kind(module: str) -> Kind[Any, Any]:
    return import_module(f".{module}", __name__).KIND


# They are read and settled in this order, so a kind may use the results of those above it.
KINDS = (
    _kind("capacity"),
    _kind("must_run"),
    _kind("ncz"),
    _kind("bilateral"),
    _kind("top_ups"),
    _kind("bookkeeping"),
    _kind("tax_invoices"),
    _kind("lost_revenue"),
    _kind("creditors"),
    _kind("metering"),
    _kind("districts"),
    _kind("border"),
)
