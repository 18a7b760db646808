"""Filled documents, for tests of a single generator."""

from dataclasses import replace
from functools import cache

from orem.forms.filling import fill
from orem.forms.orders import orders_for
from orem.kinds.month.library import load_library
from orem.kinds.month.reading import read_month
from orem.kinds.month.settling import settle

from . import CAPACITY_MONTH


@cache
def example_document(code):
    results = settle(read_month(CAPACITY_MONTH / "input"))
    order = next(o for o in orders_for(results, load_library()) if o.envelope.code == code)
    return fill(order, results.market)


def with_columns(document, **columns):
    return replace(document, tables={"rows": dict(document.tables["rows"]) | columns})


def lengthened(document, count):
    """The document with its first row repeated."""
    columns = {field: [values[0]] * count for field, values in document.tables["rows"].items()}
    return with_columns(document, **columns | {"n": range(1, count + 1)})
