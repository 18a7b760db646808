"""Form 108 goes with no electronic signature (Регламент 16, пп. 23.1.2, 23.7.2)."""

import shutil
from dataclasses import replace

import pytest

from orem.app import api_exchange, archive_extract, demo_keys, dispatch, run, sample, sign, verify
from orem.edo.routes import goes_unsigned
from orem.forms.manifest import read_manifest
from orem.kinds.month.library import load_library
from support import document, documents, orem
from support.pki import need_gost, sign_plainly


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    need_gost()
    folder = tmp_path_factory.mktemp("unsigned")
    sample(folder / "in", kind="applications")
    run(folder / "in", folder / "out")
    demo_keys(folder / "keys", folder / "out")
    return folder


@pytest.fixture
def folders(prepared, tmp_path):
    return [shutil.copytree(prepared / name, tmp_path / name) for name in ("out", "keys")]


def test_all_but_the_registry_and_the_letter_are_signed(folders, tmp_path):
    out, keys = folders
    assert sign(out, keys).unsigned == 2
    bare = [e["variant"] for e in documents(out) if not (out / f"{e['path']}.sig").exists()]
    assert sorted(bare) == ["letter", "registry"]
    said = orem("verify", out, "--ca", keys / "ca.pem")
    assert "10 valid, 0 not. No signature is needed for 2." in said.out
    done = dispatch(out, keys, tmp_path / "archive.db", addresses=addresses_for(out))
    assert done.left == {}
    assert all("on paper" in done.not_for_dispatch[e["path"]] for e in documents(out, form="108"))
    assert "send form 108 with no electronic signature" in done.warnings


def test_x3_goes_through_the_web_application(folders, tmp_path):
    out, keys = folders
    sign(out, keys)
    done = dispatch(out, keys, tmp_path / "archive.db", addresses=addresses_for(out))
    file = document(out, form="x3")
    assert "x3" in {sent.entry.form for sent in done.sent}
    assert "GTP_ZAJAVL_PEREHVAT_X3_WEB" in file.name
    [delivered] = (tmp_path / "portal" / "ATS").rglob(file.name)
    assert delivered.read_bytes() == file.read_bytes()
    assert verify(delivered, keys / "ca.pem")[str(delivered)].valid


def addresses_for(out):
    parties = {entry[role] for entry in documents(out) for role in ("sender", "recipient")}
    return dict.fromkeys(parties, "edo@party.example")


def test_an_unsigned_form_that_has_a_row_is_sent_and_archived(folders, archive, monkeypatch):
    out, keys = folders
    library = load_library()
    row = library.catalogue.derived_rows[0]._replace(encrypt=False)
    unlisted = [u._replace(row=row) if u.form == "108" else u for u in library.catalogue.unlisted]
    catalogue = replace(library.catalogue, unlisted=tuple(unlisted))
    monkeypatch.setattr(api_exchange, "as_library", lambda _: replace(library, catalogue=catalogue))
    done = dispatch(out, keys, archive, addresses=addresses_for(out))
    assert [sent.entry.form for sent in done.sent] == ["108", "108"]
    assert orem("archive", "audit", archive).status == 0
    assert len(archive_extract(archive, archive.parent / "back")) == 2


def test_an_unsigned_answer_is_held_to_the_manifest(folders, tmp_path):
    out, keys = folders
    file = document(out, variant="registry")
    for path in (out, file.parent, file):
        verdict = verify(path, keys / "ca.pem")[str(file)]
        assert (verdict.valid, verdict.signed) == (True, False)
    for lacking in (shutil.copy(file, tmp_path), document(out, form="x3")):
        assert verify(lacking, keys / "ca.pem")[str(lacking)].problems == ("it is not signed",)
    file.write_bytes(file.read_bytes() + b" ")
    assert verify(out, keys / "ca.pem")[str(file)].problems == ("it is not what the run wrote",)


def test_a_signature_that_is_there_is_still_verified(folders):
    out, keys = folders
    file = document(out, variant="registry")
    sign_plainly(keys, file, "CFR")
    assert sign(out, keys).already == 1
    assert verify(out, keys / "ca.pem")[str(file)].intact
    file.with_name(f"{file.name}.sig").write_bytes(b"spoilt")
    assert not verify(out, keys / "ca.pem")[str(file)].valid
    sign(out, keys, again=True)
    assert verify(out, keys / "ca.pem")[str(file)].valid


def test_a_catalogue_row_asks_for_a_signature(prepared):
    entry = next(e for e in read_manifest(prepared / "out").documents if e.form == "108")
    catalogue = load_library().catalogue
    assert goes_unsigned(entry, catalogue)
    assert not goes_unsigned(replace(entry, code="frsrm031"), catalogue)
