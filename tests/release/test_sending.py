"""The release's signatures, messages and archives."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from orem.app.checking import run_check
from orem.app.exchange.ownership import require_own_content, require_sound_entry
from orem.edo.routes import row_of
from orem.forms.manifest import read_manifest
from orem.kinds.month.library import load_library
from support import documents, orem, snapshot
from support.pki import need_gost
from support.released import DISPATCHED, FIXTURES, cut_to, succeeds


@pytest.fixture(autouse=True)
def gost():
    need_gost()


def found(released, *search):
    return json.loads(succeeds("archive", "find", released.archive, *search, "--json"))


def delivered_files(released):
    return {path: content for path, content in snapshot(released.sent).items() if "/" in path}


@pytest.mark.parametrize("name", FIXTURES)
def test_verify_accepts_every_signature(released):
    report = json.loads(succeeds("verify", released.out, "--ca", released.ca, "--json"))
    valid = [Path(each["path"]) for each in report if each["valid"]]
    assert sorted(valid) == sorted(released.out / entry["path"] for entry in released.signed)


@pytest.mark.parametrize("name", FIXTURES)
def test_sign_finds_everything_signed_already(released):
    succeeds("sign", released.out, "--keys", released.certificates)
    assert snapshot(released.out) == released.files


@pytest.mark.parametrize("name", ["applications"])
def test_sign_again_uses_the_key_of_the_sender_in_the_manifest(released):
    succeeds("sign", released.out, "--keys", released.new_keys(), "--again")
    ca = released.folder / "keys" / "ca.pem"
    report = json.loads(succeeds("verify", released.out, "--ca", ca, "--json"))
    signers = {Path(each["path"]): each["signer"] for each in report}
    for entry in released.documents:
        assert entry["sender"] in signers[released.out / entry["path"]]
        signature = entry["path"] + ".sig"
        assert (released.out / signature).read_bytes() != released.files[signature]


@pytest.mark.parametrize("name", DISPATCHED)
def test_dispatch_sends_nothing_twice(released):
    released.move_deliveries_here()
    archived, delivered = found(released), delivered_files(released)
    keys = ("--keys", released.certificates)
    said = succeeds("dispatch", released.out, *keys, "--archive", released.archive)
    earlier = [entry for entry in released.documents if entry["code"]]
    assert f" delivered, {len(earlier)} delivered earlier, 0 left" in said
    assert "withdrawn" not in said
    now = found(released)
    assert [each for each in now if not each["code"].startswith("derived-")] == archived
    assert delivered.items() <= delivered_files(released).items()
    with closing(sqlite3.connect(released.archive)) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (2,)
    succeeds("archive", "audit", released.archive, "--ca", released.ca)
    said = succeeds("dispatch", released.out, *keys, "--archive", released.archive)
    assert said.splitlines()[-1].startswith("0 delivered")


@pytest.mark.parametrize("name", ["capacity"])
def test_reading_an_old_archive_does_not_write_to_it(released, out):
    before = snapshot(released.sent)
    succeeds("archive", "find", released.archive)
    succeeds("archive", "audit", released.archive)
    succeeds("archive", "extract", released.archive, "--out", out)
    keys = ("--keys", released.certificates)
    succeeds("dispatch", released.out, *keys, "--archive", released.archive, "--dry-run")
    assert (snapshot(released.sent), snapshot(released.out)) == (before, released.files)


@pytest.mark.parametrize("name", FIXTURES)
def test_every_document_agrees_with_its_entry(released):
    library = load_library()
    checked = {Path(file.path): file for file in run_check([released.out], library).files}
    for entry in read_manifest(released.out).documents:
        require_sound_entry(entry, row_of(entry, library.catalogue), library)
        require_own_content(entry, checked[released.out / entry.path], library)


@pytest.mark.parametrize("name", ["advance"])
def test_a_folder_that_was_only_signed_can_be_dispatched(released):
    keys = ("--keys", released.certificates)
    succeeds("dispatch", released.out, *keys, "--archive", released.archive)
    sent = {each["name"] for each in found(released)}
    assert sent == {Path(entry["path"]).name for entry in released.documents}


@pytest.mark.parametrize("name", ["capacity"])
def test_a_new_correction_follows_the_archived_ones_and_is_received(released, out):
    archived, delivered = found(released), delivered_files(released)
    file = released.input / "consumption.csv"
    file.write_bytes(file.read_bytes().replace(b"86.500", b"87.500"))
    succeeds("run", released.input, "--out", released.out)
    released.assert_signed_documents_stand()
    keys = released.new_keys()
    succeeds("sign", released.out, "--keys", keys)
    succeeds("dispatch", released.out, "--keys", keys, "--archive", released.archive)

    now = found(released)
    assert [each for each in archived if each not in now] == []
    versions = found(released, "--form", "59.2", "--recipient", "LESSBYT0")
    assert [each["version"] for each in versions] == [1, 2, 3]
    messages = sorted(delivered_files(released).keys() - delivered.keys())
    new = [Path(entry["path"]).name for entry in released.new_documents() if entry["code"]]
    new += [Path(entry["path"]).name for entry in documents(released.out, code=None)]
    assert messages == sorted(f"outbox/{each}.eml" for each in new)

    (notice,) = documents(released.out, form="59.2", recipient="LESSBYT0")
    file = released.out / notice["path"]
    assert file.name == "20180701_LESSBYT0_eur_frsrm025_v3.xls"
    succeeds("receive", released.sent / f"outbox/{file.name}.eml", "--keys", keys, "--out", out)
    assert (out / file.name).read_bytes() == file.read_bytes()


@pytest.mark.parametrize("name", ["capacity"])
def test_receive_opens_the_messages(released, out):
    messages = sorted((released.sent / "outbox").glob("*.eml"))
    plain = [file for file in messages if b".p7m" not in file.read_bytes()]
    succeeds("receive", *plain, "--keys", released.certificates, "--out", out)
    originals = {Path(path).name: content for path, content in released.files.items()}
    names = [file.stem + suffix for file in plain for suffix in ("", ".sig")]
    assert snapshot(out) == {each: originals[each] for each in names}


@pytest.mark.parametrize("name", ["capacity"])
def test_receive_reads_an_envelope_as_far_as_its_missing_key(released):
    (sealed,) = (f for f in released.sent.glob("outbox/*.eml") if b".p7m" in f.read_bytes())
    status, said, _ = orem("receive", sealed, "--keys", released.certificates)
    assert (status, "encrypted for none of the keys" in said) == (1, True)


@pytest.mark.parametrize("name", DISPATCHED)
def test_archive_find_lists_what_the_release_listed(released):
    expected = released.answer("find")
    assert cut_to(expected, found(released)) == expected
    sent = [entry["sha256"] for entry in released.signed if entry["code"]]
    assert sorted(each["sha256"] for each in expected) == sorted(sent)


@pytest.mark.parametrize("name", ["capacity"])
def test_archive_find_searches_by_contract(released):
    listed = found(released, "--contract", "KOM-1-00002", "--form", "59.2", "--period", "2018-07")
    assert sorted((each["recipient"], each["version"]) for each in listed) == [
        ("BEREGGEN", 1),
        ("BEREGGEN", 2),
        ("LESSBYT0", 1),
        ("LESSBYT0", 2),
    ]


@pytest.mark.parametrize("name", DISPATCHED)
def test_archive_extract_gives_back_every_version_with_its_signature(released, out):
    succeeds("archive", "extract", released.archive, "--out", out)
    sent = [entry["path"] for entry in released.signed if entry["code"]]
    paths = [path + suffix for path in sent for suffix in ("", ".sig")]
    assert snapshot(out) == {path: released.files[path] for path in paths}


@pytest.mark.parametrize("name", DISPATCHED)
def test_archive_audit_goes_through_every_document(released):
    said = succeeds("archive", "audit", released.archive, "--ca", released.ca)
    assert f"{len(released.answer('find'))} documents" in said
