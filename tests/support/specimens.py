"""A filled document of every variant and edition."""

import re
import tempfile
from collections import defaultdict
from functools import cache
from pathlib import Path

from orem.app import sample
from orem.app.runs.issuing import settled
from orem.forms.filling import fill
from orem.forms.orders import orders_for
from orem.kinds.month.library import load_library
from orem.kinds.month.tables import SAMPLES as ALL_SAMPLES
from support.accounts import one_contract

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
# Any other kind is tried by its default sample.
_TRIED = {"capacity", "must-run", "debtor", *(recipe["kind"] for recipe in SAMPLES)}
SAMPLES += [{"kind": name} for name in ALL_SAMPLES if name not in _TRIED]
MOST_ROWS = 60
UNTAXED_UPD = "upd_oldest_untaxed"


def requestable(recipe, results):
    """Every on-request form that the sample can give."""
    forms = {edition.form for edition, _ in load_library().variants() if edition.on_request}
    if recipe["kind"] != "ncz":  # Only its participants have a taxpayer's details.
        forms -= {"upd", "advance-invoice"}
    return forms if results.payments else forms - {"act"}


def _pay_late(payments):
    """Repeats the last payment months later, so that an act shows its running balance."""
    if payments.exists():
        last = payments.read_text("utf-8").splitlines()[-1]
        with payments.open("a", encoding="utf-8") as file:
            file.write(re.sub(r"\d{4}-\d\d-\d\d", "2019-03-05", last, count=1) + "\n")


@cache
def sample_orders():
    """By layout, every order that the samples call for, each with its market."""
    found = defaultdict(list)
    for recipe in SAMPLES:
        with tempfile.TemporaryDirectory() as folder:
            sample(folder, **recipe)
            _pay_late(Path(folder) / "payments.csv")
            results = settled(Path(folder))
        for order in orders_for(results, load_library(), requestable(recipe, results)):
            found[order.layout.key].append((order, results.market))
    return dict(found) | {UNTAXED_UPD: _untaxed_upd_orders()}


def _untaxed_upd_orders():
    """No sample has a bankrupt seller with a taxpayer's details, so this month makes one."""
    with tempfile.TemporaryDirectory() as folder:
        month = one_contract(Path(folder) / "april")
        for row in (2, 3):
            month.set("participants", row, address=f"д. {row}")
        month.set("participants", 2, bankrupt="yes")
        results = settled(Path(month))
    orders = orders_for(results, load_library(), {"upd"})
    return [(order, results.market) for order in orders if order.layout.key == UNTAXED_UPD]


def longest_order(key):
    """The layout's first order with the most rows, up to `MOST_ROWS`, and its market."""
    return max(sample_orders()[key], key=lambda pair: min(len(pair[0].rows), MOST_ROWS))


@cache
def specimens():
    """By layout, the document with the most rows. XML of another authority's format is left out."""
    documents = {}
    for key in sample_orders():
        order, market = longest_order(key)
        if not order.layout.xml_format:
            rows = order.rows.only(order.rows.indexes[:MOST_ROWS])
            documents[key] = fill(order._replace(rows=rows), market)
    return documents
