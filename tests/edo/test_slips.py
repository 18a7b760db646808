"""An operator's slips. The small month has 39 documents; 7 are HOLMM001's, and 7 are of fines."""

import shutil
import time
from pathlib import Path

import pytest

from orem.app import OremError, archive_find, enclose, run, sign
from orem.app.folder_lock import changing
from orem.edo.archive.database import connected
from orem.forms.manifest import sha256
from support import document, documents, orem, snapshot
from support.pki import reissue
from support.post import Killed

pytestmark = pytest.mark.slow

ALL = 39
NOTICE = "ELOVM001_eur_frsrm025.xls"


def fines(folder):
    return sorted(e["path"] for e in documents(folder) if e["form"] in ("73", "78", "78.1"))


@pytest.mark.parametrize(
    ("ending", "edit", "cause"),
    [
        ("frsrm038.xls", {"recipient": "HOLMM001"}, "sends frsrm038 to «ЦФР»"),
        ("92.1.xml", {"recipient": "HOLMM001"}, "is for CFR"),
        (NOTICE, {"recipient": "HOLMM001"}, "its name says otherwise"),
        (NOTICE, {"code": "frsrm038"}, "sends frsrm038 to «ЦФР»"),
        (NOTICE, {"code": "frsrm052"}, "not under frsrm052"),
        (NOTICE, {"code": None}, "not under none"),
        (NOTICE, {"form": "", "code": "frsrm052"}, "no row frsrm052"),
        (NOTICE, {"period": "2018-08"}, "its name says otherwise"),
        (NOTICE, {"sender": "CFR"}, "sent by «АТС»"),
        ("ELOVM001_eur_frsrm010.xls", {"code": "frsrm011"}, "its name says otherwise"),
    ],
)
def test_an_edited_entry_is_refused(ending, edit, cause, office):
    path = office.edit(ending, **edit)
    done = office.send(dry_run=True)
    assert (list(done.left), len(done.sent)) == ([path], ALL - 1)
    assert cause in done.left[path]


@pytest.mark.parametrize(
    ("source", "edit", "cause"),
    [
        ("HOLMM001/20180701_HOLMM001_eur_frsrm025.xls", {}, "addressed to HOLMM001"),
        ("CFR/20180701_CFR_eur_frsrm038.xls", {}, "it is form 41"),
        ("CFR/20180701_CFR_eur_frsrm038.xls", {"form": ""}, "form 41 goes under"),
    ],
)
def test_signing_another_s_content_does_not_make_it_one_s_own(source, edit, cause, office):
    content = (office.out / source).read_bytes()
    path = office.edit(NOTICE, sha256=sha256(content), **edit)
    (office.out / path).write_bytes(content)
    sign(office.out, office.keys, again=True)
    assert cause in office.send(dry_run=True).left[path]


def test_an_enclosed_file_is_held_to_its_content(office, out):
    file = document(office.out, code="frsrm025", recipient="ELOVM001")
    for participant, period, cause in (
        ("HOLMM001", "2018-07", "addressed to ELOVM001"),
        ("ELOVM001", "2018-08", "a document of 2018-07"),
    ):
        with pytest.raises(OremError, match=cause):
            enclose(file, out, code="frsrm025", period=period, participant=participant)
    assert not out.exists()


def test_a_corrected_address_gets_what_the_wrong_one_got(office):
    with pytest.raises(OremError, match=r"HOLMM01, which is no party.*mean HOLMM001"):
        office.send(addresses="HOLMM01=new@right.example")
    assert not office.archive.parent.exists()
    office.send(addresses="HOLMM001=typo@wrong.example")
    said = []
    office.send(on_change=lambda change: said.append((len(office.mail), change)))
    assert [mail.to for mail in office.mail[ALL:]] == ["edo@holmm001.example"] * 7
    ((sent_before, change),) = said
    assert (sent_before, "from typo@wrong.example to edo@holmm001" in change) == (ALL, True)
    assert office.send().sent == []


def test_a_misfiled_certificate_is_refused_and_a_new_one_is_said(office):
    for owner in ("ELOVM001", "ATS", "ca"):
        shutil.copy(office.keys / f"{owner}.pem", office.keys / "HOLMM001.pem")
        done = office.send(accept_certificates="HOLMM001")
        assert list(done.left.values()) == [
            f"the certificate filed for HOLMM001 is that of {owner}"
        ] * len(documents(office.out, recipient="HOLMM001"))
    reissue(office.keys, "HOLDING1")
    (office.keys / "HOLDING1.key").unlink()
    (office.keys / "HOLDING1.pem").replace(office.keys / "HOLMM001.pem")
    assert "--accept-certificate HOLMM001" in office.command().out
    assert office.command("--accept-certificate", "HOLMM001").status == 0
    reissue(office.keys, "HOLMM001")
    assert office.command().err.count("the certificate of HOLMM001 has changed") == 1


def test_a_stale_copy_goes_only_when_reissued(office):
    old = shutil.copytree(office.out, office.folder / "old")
    office.set_peak("70.360")
    time.sleep(1)  # A signature's time is in whole seconds.
    office.issue()
    office.send()
    changed = {e["path"] for e in documents(old)} - {e["path"] for e in documents(office.out)}
    done = office.send(old)
    assert (done.sent, done.left.keys(), done.withdrawn) == ([], changed, [])
    assert all("signed earlier" in cause and "--reissue" in cause for cause in done.left.values())
    assert {sent.entry.path for sent in office.send(old, reissue=True).sent} == changed


def test_a_stale_folder_sends_no_fine_that_the_newer_one_lacks(office):
    office.set_fine(False)
    time.sleep(1)
    office.issue(new := office.folder / "new")
    office.send(new)
    done = office.send()
    assert (done.sent, set(fines(office.out)) <= done.left.keys()) == ([], True)


def test_a_withdrawal_is_named_marked_told_and_undone(office):
    office.send()
    fined, old = fines(office.out), shutil.copytree(office.out, office.folder / "old")
    office.set_fine(False)
    office.issue()
    assert sorted(office.send(dry_run=True).withdrawn) == fined
    status, said, warned = office.command()
    assert (status, len(fined), "--tell-withdrawn" in warned) == (0, 7, True)
    assert all(f"withdrawn: {path}" in said for path in fined)
    marked = [f"{d.recipient}/{d.name}" for d in archive_find(office.archive) if d.withdrawn]
    assert sorted(marked) == fined
    assert orem("archive", "find", office.archive).out.count("withdrawn") == 7
    assert office.send(old).sent == []

    before = len(office.mail)
    for _ in range(2):
        office.send(tell_withdrawn=True)
    assert len(office.mail) == before + 7
    for path in fined:
        (notice,) = (mail for mail in office.mail[before:] if Path(path).name in mail.text)
        assert notice.to == f"edo@{path.split('/')[0].lower()}.example"

    office.set_fine(True)
    office.issue()
    done = office.send()
    assert (done.left, set(fined) <= {sent.entry.path for sent in done.sent}) == ({}, True)


def test_a_later_folder_withdraws_too_but_not_one_of_another_stage(office):
    office.send()
    time.sleep(1)
    run(office.month, advances := office.folder / "advances", stage="advance", jobs=1)
    sign(advances, office.keys)
    assert office.send(advances).withdrawn == []
    office.set_fine(False)
    office.issue(new := office.folder / "new")
    assert sorted(office.send(new).withdrawn) == fines(office.out)


def test_july_still_goes_after_august_took_the_folder(office):
    july = {entry["path"] for entry in documents(office.out)}
    office.month.set_period("2018-08")
    office.issue()
    done = office.send()
    august = {entry["path"] for entry in documents(office.out)}
    assert ({sent.entry.path for sent in done.sent}, done.left) == (july | august, {})
    again = office.send()
    assert (again.sent, again.withdrawn) == ([], [])


def test_a_folder_knows_its_archive_from_the_first_message_on(office):
    office.kill_at = 1
    with pytest.raises(Killed):
        office.send()
    office.kill_at, right = None, office.archive
    backup = shutil.copy(right, office.folder / "backup.db")
    office.send()
    office.issue()
    with connected(other := office.folder / "other.db", create=True):
        pass
    mistyped = office.folder / "snet" / "archive.db"
    for office.archive in (backup, other, mistyped):
        status, _, err = office.command()
        assert (status, "--new-archive" in err, str(right) in err) == (2, True, True)
    assert (mistyped.parent.exists(), len(office.mail)) == (False, ALL)

    office.archive = right.rename(office.folder / "moved.db")
    office.out = office.out.rename(office.folder / "moved")
    assert office.send().earlier == ALL
    assert orem("check", office.out).status == 0
    office.archive = mistyped
    assert len(office.send(new_archive=True).sent) == office.send().earlier == ALL


def test_a_folder_in_use_is_not_dispatched(office):
    before = snapshot(office.out)
    with changing(office.out):
        assert "wait for it to end" in office.command().err
        assert len(office.send(dry_run=True).sent) == ALL
    assert (office.mail, snapshot(office.out)) == ([], before)


def test_a_commit_is_flushed_with_its_folder(tmp_path):
    with connected(tmp_path / "archive.db", create=True) as database:
        assert database.execute("PRAGMA synchronous").fetchone()[0] == 3  # EXTRA
