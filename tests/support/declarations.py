"""The shipped declarations as plain data, and the sample results that fill them."""

import tempfile
import tomllib
from functools import cache
from pathlib import Path

from orem.app import sample
from orem.app.runs.issuing import settled
from orem.forms.declarations import build_form
from orem.forms.fields import check_fields
from orem.forms.orders import orders_for
from orem.kinds.month.library import load_library

from . import ROOT
from .specimens import SAMPLES, requestable

COMMON = tomllib.loads((ROOT / "forms" / "common.toml").read_text("utf-8"))


def declaration(name):
    """A fresh copy of a shipped form's declaration, or of the sample own form, `top-ups`."""
    folder = "samples/own-forms" if name == "top-ups" else "forms/layouts"
    return tomllib.loads((ROOT / folder / f"{name}.toml").read_text("utf-8"))


@cache
def _samples():
    """Each sample's results, with the orders that they call for."""
    found = []
    for recipe in SAMPLES:
        with tempfile.TemporaryDirectory() as folder:
            sample(folder, **recipe)
            results = settled(Path(folder))
        requested = requestable(recipe, results)
        found.append((results, list(orders_for(results, load_library(), requested))))
    return found


def results_with(form):
    """The results of the samples that give this form."""
    return [results for results, orders in _samples() if any(o.layout.form == form for o in orders)]


def row_types():
    return {name: source.row for name, source in load_library().sources.items()}


def loaded(declared):
    form = build_form(declared, COMMON)
    check_fields(form, row_types())
    return form
