"""Each `<form>.txt` here is read back from generated files; `make generated` refreshes them."""

import difflib
import re
from string import Formatter

import pytest

from orem.kinds.month.library import load_library
from support.snapshots import FOLDER, snapshot_file, snapshot_text

FORMS = list(load_library().forms)
LAYOUTS = load_library().layouts()


def kept_sections(form):
    _, *parts = re.split(r"^==== (.*)\n", snapshot_file(form).read_text("utf-8"), flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def declared_wording(layout):
    """Every piece of fixed text, without the blanks between the pieces."""
    templates = [text.template for text in layout.texts]
    for table in layout.tables:
        lines = (*table.header, *table.record, table.subtotal, *table.total)
        templates += [cell.text for line in lines for cell in line]
    pieces = (piece for template in templates for piece, *_ in Formatter().parse(template))
    return [line.strip() for piece in pieces for line in piece.splitlines()]


@pytest.mark.parametrize("form", FORMS)
def test_a_form_reads_as_its_snapshot(form):
    file = snapshot_file(form)
    kept, now = file.read_text("utf-8").splitlines(), snapshot_text(form).splitlines()
    if diff := list(difflib.unified_diff(kept, now, file.name, "now", n=2, lineterm="")):
        advice = f"Form {form} has changed. If that is meant, run `make generated`."
        pytest.fail("\n".join([advice, *diff]), pytrace=False)


def test_every_layout_has_a_snapshot_and_no_snapshot_is_left_over():
    kept = [key for file in FOLDER.glob("*.txt") for key in kept_sections(file.stem)]
    assert sorted(kept) == sorted(layout.key for layout in LAYOUTS)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.key)
def test_a_snapshot_shows_all_the_wording_of_its_layout(layout):
    """A section that the sample leaves out could be spoiled unseen."""
    section = kept_sections(layout.form)[layout.key]
    assert [piece for piece in declared_wording(layout) if piece not in section] == []
