"""A filled document of every variant and edition."""

import tempfile
from functools import cache
from pathlib import Path

from orem.app import sample
from orem.calc.month import settle
from orem.forms.filling import fill
from orem.forms.library import load_library
from orem.forms.lookup import Lookup
from orem.forms.orders import orders_for
from orem.inputs.month import read_month

SAMPLES = [
    {"kind": "capacity-full", "period": "2017-10", "participants": 16},
    {"kind": "capacity-full", "period": "2018-07", "participants": 16},
    {"kind": "ncz", "period": "2018-10", "participants": 16},
    {"kind": "ncz", "period": "2019-01", "participants": 16},
]


@cache
def specimens():
    """By layout, the document with the most rows."""
    found = {}
    for recipe in SAMPLES:
        with tempfile.TemporaryDirectory() as folder:
            sample(folder, **recipe)
            results = settle(read_month(Path(folder)))
        for order in orders_for(results, load_library(), ["act"] * bool(results.payments)):
            held = found.get(order.layout.key)
            if held is None or len(order.rows) > len(held[0].rows):
                found[order.layout.key] = order, results.market
    return {key: fill(order, market, Lookup(market)) for key, (order, market) in found.items()}
