"""A filled document of every variant and edition."""

import tempfile
from functools import cache
from pathlib import Path

from orem.app import sample
from orem.app.runs.issuing import settled
from orem.forms.filling import fill
from orem.forms.library import load_library
from orem.forms.orders import orders_for

SAMPLES = [
    {"kind": "capacity-full", "period": "2017-10", "participants": 16},
    {"kind": "capacity-full", "period": "2018-07", "participants": 16},
    {"kind": "ncz", "period": "2018-10", "participants": 16},
    {"kind": "ncz", "period": "2019-01", "participants": 16},
    {"kind": "lost-revenue"},
    {"kind": "applications", "period": "2016-10"},
    {"kind": "applications"},
    {"kind": "metering", "period": "2016-02", "participants": 1},
    {"kind": "metering", "period": "2019-02", "participants": 1},
]


@cache
def specimens():
    """By layout, the document with the most rows."""
    found = {}
    for recipe in SAMPLES:
        with tempfile.TemporaryDirectory() as folder:
            sample(folder, **recipe)
            results = settled(Path(folder))
        for order in orders_for(
            results, load_library(), ["lr-2", "lr-3", *["act"] * bool(results.payments)]
        ):
            order = order._replace(rows=order.rows.only(order.rows.indexes[:60]))
            held = found.get(order.layout.key)
            if held is None or len(order.rows) > len(held[0].rows):
                found[order.layout.key] = order, results.market
    return {key: fill(order, market) for key, (order, market) in found.items()}
