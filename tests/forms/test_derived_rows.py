"""Catalogue rows for the forms that have no printed one."""

import json
import tarfile
from dataclasses import replace
from pathlib import Path

import pytest

from orem.app import catalogue
from orem.edo.routes import channel_of, row_of, why_not_sent
from orem.forms.manifest import parse_manifest, read_manifest
from orem.kinds.month.library import load_library
from support import ROOT, orem

OWN_FORMS = ROOT / "samples" / "own-forms"
NOT_SENT = {
    *("71", "108", "8.1a", "8.1a-notice", "lr-2", "deferral-intent", "no-advance"),
    *("upd", "advance-invoice", "act", "districts", "metering", "metering-ko", "border"),
}


@pytest.fixture(scope="module")
def known():
    return load_library().catalogue


@pytest.fixture
def entries(issued):
    return {entry.form: entry for entry in read_manifest(issued).documents}


@pytest.mark.parametrize(
    ("form", "sibling"), [("59.4", "59.2"), ("74", "59.2"), ("75", "59.2"), ("92", "41")]
)
def test_a_form_goes_as_its_sibling_does(known, entries, form, sibling):
    row, printed = row_of(entries[form], known), row_of(entries[sibling], known)
    assert (entries[form].code, row.derived, printed.derived) == (None, True, False)
    for column in ("sender", "delivery", "encrypt", "oid", "retention"):
        assert getattr(row, column) == getattr(printed, column)


def test_all_mails_are_encrypted_unless_for_cfr_and_found_in_a_subject(known):
    assert {each.form for each in known.unlisted if not each.row} == NOT_SENT
    for row in known.derived_rows:
        if channel_of(row).is_mail:
            assert row.encrypt == (row.recipient != "ЦФР")
        assert known.named_in(f"Re: {row.code} HOLMM001 2018-07 v2").code == row.code
    assert known.named_in("derived-92.7 CFR 2018-07") is None


@pytest.mark.parametrize(
    ("form", "code"), [("59.2", "frsrm052"), ("59.2", None), ("74", "frsrm052"), ("74", "")]
)
def test_an_edited_code_gets_neither_a_row_nor_an_excuse(known, entries, form, code):
    entry = replace(entries[form], code=code)
    assert (row_of(entry, known), why_not_sent(entry, known)) == (None, None)


@pytest.mark.parametrize(
    "file", sorted(Path(__file__).parents[1].glob("release/*.tar.xz")), ids=lambda file: file.name
)
def test_each_released_document_has_a_row_or_a_reason(known, file):
    with tarfile.open(file) as tar:
        found = [tar.extractfile(m).read() for m in tar if m.name.endswith("manifest.json")]
    listed = [entry for content in found for entry in parse_manifest(content, "m").documents]
    assert listed
    for entry in listed:
        assert (row_of(entry, known) is None) == bool(why_not_sent(entry, known)), entry
        assert row_of(entry, known) or entry.form in NOT_SENT


def test_they_are_listed_only_on_request():
    command = ("catalogue", "--period", "2018-07")
    printed = json.loads(orem(*command, "--json").out)
    every = json.loads(orem(*command, "--json", "--derived").out)
    assert [row["code"] for row in every if not row["derived"]] == [r["code"] for r in printed]
    assert f"{len(every) - len(printed)} derived rows" in orem(*command).out
    assert "derived-74" in orem(*command, "--derived").out
    assert "derived-92.1" not in {row.code for row in catalogue("2017-08", derived=True)}


def test_an_own_form_gets_one():
    assert "derived-top-ups" in {row.code for row in catalogue(own_forms=OWN_FORMS, derived=True)}
