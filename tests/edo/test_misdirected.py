"""Mail that would reach the wrong reader, or that its reader would not understand."""

import json

from orem.app import dispatch, receive
from support import documents

TAKEN = "EDO@zaret001.example"


def test_clear_mail_does_not_follow_a_flag_to_another_party_s_address(office):
    registries = {e["path"] for e in documents(office.out) if e["recipient"] == "CFR"}
    done = office.send(addresses={"CFR": TAKEN}, dry_run=True)
    assert set(done.left) == registries
    assert all(f"--address ZARET001={TAKEN}" in cause for cause in done.left.values())

    said = []
    both = {"CFR": TAKEN, "ZARET001": TAKEN}
    assert office.send(addresses=both, dry_run=True, on_change=said.append).left == {}
    assert ["is also that of ZARET001" in each for each in said] == [True]


def test_an_unsigned_document_that_lost_its_line_is_named(office):
    file = office.out / "manifest.json"
    manifest = json.loads(file.read_bytes())
    path = manifest["documents"].pop()["path"]
    file.write_text(json.dumps(manifest), encoding="utf-8")
    (office.out / f"{path}.sig").unlink()
    (office.out / "CFR" / "notes.xls").write_bytes(b"the user's own")
    assert list(office.send(dry_run=True).not_for_dispatch) == [path]


def test_receive_knows_a_notice_of_withdrawal(office):
    office.send()
    office.set_fine(False)
    office.issue()
    outbox = office.folder / "outbox"
    dispatch(office.out, office.keys, office.archive, outbox=outbox, tell_withdrawn=True)
    (notice,) = outbox.glob("*frsrm039*.withdrawn.eml")
    (arrival,) = receive(notice, keys=office.keys)
    assert not arrival.accepted
    assert "frsrm039 CFR 2018-07 is withdrawn" in arrival.verdict.problems[0]
