import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import UTC, date, datetime
from email import message_from_bytes, policy

import pytest

from orem.app import api_exchange, archive_find, dispatch, receive, run, sample, sign
from orem.app.exchange import dispatching
from orem.edo.errors import DocumentFault
from orem.edo.mail.messages import Letter, compose
from orem.edo.routes import retained_until
from orem.forms.catalogue import Catalogue
from orem.forms.manifest import sha256
from orem.kinds.month.library import load_library
from support import NCZ_MONTH, document, documents, orem, snapshot
from support.pki import openssl, reissue


def parsed(file):
    return message_from_bytes(file.read_bytes(), policy=policy.default)


def letter_of(archive, file):
    return archive.parent / "outbox" / f"{file.name}.eml"


def test_each_document_goes_as_its_row_says(signed, keys, archive, tmp_path):
    status, _, err = orem("dispatch", signed, "--keys", keys, "--archive", archive)
    assert (status, "the deadline of 2018-08-16 has passed" in err) == (0, True)
    assert len(list(archive.parent.glob("outbox/*.eml"))) == len(documents(signed))
    for code, recipient, address, suffix in (
        ("frsrm025", "RUDAPROM", "edo@rudaprom.example", ".p7m"),
        ("frsrm038", "CFR", "edo@cfr.example", ""),
    ):
        file = document(signed, code=code, recipient=recipient)
        message = parsed(letter_of(archive, file))
        assert (message["From"], message["To"]) == ("edo@ats.example", address)
        assert code in message["Subject"]
        attached = {p.get_filename(): p.get_content() for p in message.iter_attachments()}
        assert list(attached) == [file.name + suffix, file.name + ".sig"]
        (tmp_path / "part").write_bytes(content := attached[file.name + suffix])
        if suffix:
            key = ("-inkey", keys / f"{recipient}.key")
            content = openssl("cms", "-decrypt", "-inform", "DER", "-in", tmp_path / "part", *key)
        assert content == file.read_bytes()
    before = snapshot(archive.parent)
    assert orem("dispatch", signed, "--keys", keys, "--archive", archive).out.startswith("0 deliv")
    assert snapshot(archive.parent) == before


def test_a_deadline_is_met_until_midnight_in_moscow(signed, keys, archive, monkeypatch):
    for hour, is_late in ((20, False), (21, True)):
        moment = datetime(2018, 7, 10, hour, 59, tzinfo=UTC)
        monkeypatch.setattr(dispatching, "now", lambda moment=moment: moment)
        warnings = dispatch(signed, keys, archive, dry_run=True).warnings
        assert ("deadline of 2018-07-10" in str(warnings)) == is_late
    assert not archive.parent.exists()


def test_what_is_unfit_stays_and_the_rest_goes(signed, keys, archive):
    unsigned, changed = document(signed, form="76"), document(signed, form="73", format="xml")
    unsigned.with_name(unsigned.name + ".sig").unlink()
    changed.write_bytes(changed.read_bytes() + b"\n")
    (keys / "RUDAPROM.pem").unlink()
    reissue(keys, "MALYSBYT", end="20210101")
    done = dispatch(signed, keys, archive)
    causes = {"RUDAPROM": "no certificate", "MALYSBYT": "in date only"}
    expected = {
        e["path"]: causes[e["recipient"]] for e in documents(signed) if e["recipient"] in causes
    }
    expected |= {f"FSKEES00/{unsigned.name}": "not signed", f"CFR/{changed.name}": "has changed"}
    assert done.left.keys() == expected.keys()
    assert all(cause in done.left[path] for path, cause in expected.items())
    assert len(list(archive.parent.glob("outbox/*"))) == len(documents(signed)) - len(expected)


def test_a_signed_document_that_fails_the_check_stays(unsigned, keys, archive):
    file, manifest = document(unsigned, form="73", format="xml"), unsigned / "manifest.json"
    old = file.read_bytes()
    file.write_bytes(old.replace(b'row-number="2"', b'row-number="7"'))
    manifest.write_text(
        manifest.read_text("utf-8").replace(sha256(old), sha256(file.read_bytes())), "utf-8"
    )
    sign(unsigned, keys)
    (cause,) = dispatch(unsigned, keys, archive).left.values()
    assert "fails `orem check`" in cause


@pytest.mark.parametrize("break_", ["\n", "\r\n", "\x0b", "\u2028", "=?utf-8?q?=0D=0A?="])
def test_no_text_can_add_a_header(break_):
    evil, moment = f"x{break_}Bcc: spy@spy.example", datetime(2018, 7, 1, tzinfo=UTC)
    letter = Letter("a@a.example", "b@b.example", "<1@a.example>", evil, "text")
    raw = compose(letter, {f"{evil}.xls": b"1"}, moment)
    assert not any("Bcc" in part for part in message_from_bytes(raw).walk())
    assert b"\nBcc" not in raw
    for party in ("sender", "recipient"):
        with pytest.raises(DocumentFault):
            compose(letter._replace(**{party: f"a@a.example{break_}Bcc: x@x.example"}), {}, moment)


def test_the_portal_and_physical_media(originals, out, archive, tmp_path):
    run(NCZ_MONTH / "input", out, also=["upd"])
    (scan := tmp_path / "решение.pdf").write_bytes(b"%PDF-1.4\n%%EOF\n")
    enclose = ("enclose", scan, "--into", out, "--participant", "RUDAPROM", "--period", "2019-07")
    assert "is not xls" in orem(*enclose, "--code", "frsrm025").err
    assert orem(*enclose, "--code", "GTP_RESHENIE_SOGLASHENIE_MED").status == 0
    run(NCZ_MONTH / "input", out, also=["upd"])
    keys, portal = tmp_path / "keys", tmp_path / "site"
    orem("keys", "demo", keys, "--for", out)
    sign(out, keys)
    done = orem("dispatch", out, "--keys", keys, "--archive", archive, "--portal", portal)
    assert (done.status, "has no row for form upd" in done.err) == (0, True)
    assert "ATS has no e-mail address; to send it, give --address ATS=" in done.out
    from_cfr = documents(out, sender="CFR")
    invoices = [e["path"] for e in from_cfr if e["code"] or e["form"].startswith("obligations")]
    assert snapshot(portal) == {
        p + s: (out / (p + s)).read_bytes() for p in invoices for s in ("", ".sig")
    }
    assert orem("verify", portal, "--ca", keys / "ca.pem").status == 0
    assert len(list(archive.parent.glob("handover/ATS/*решение.pdf*"))) == 2
    (kept,) = archive_find(archive, form="GTP_RESHENIE_SOGLASHENIE_MED")
    assert (kept.retention, kept.retain_until) == ("постоянно", None)


def test_a_correction_is_a_new_version(month, signed, keys, archive, out):
    dispatch(signed, keys, archive)
    month.replace("zones", month.read("zones")[0]["price"], "120000")
    run(month, out)
    sign(out, keys)
    assert not dispatch(out, keys, archive).left
    old, new = archive_find(archive, form="76")
    assert (old.version, new.version, new.name) == (1, 2, old.name.replace(".xls", "_v2.xls"))
    message = parsed(archive.parent / "outbox" / f"{new.name}.eml")
    assert (message["References"], message["Message-ID"]) == (old.message_id, new.message_id)
    assert (archive.parent / "outbox" / f"{old.name}.eml").exists()
    again = dispatch(signed, keys, archive)
    assert (again.sent, "--reissue" in again.left[f"FSKEES00/{old.name}"]) == ([], True)
    dispatch(signed, keys, archive, reissue=True)
    assert [d.sha256 for d in archive_find(archive, form="76")] == [
        old.sha256,
        new.sha256,
        old.sha256,
    ]


def test_the_archive_is_searched_extracted_and_audited(signed, keys, archive, out):
    dispatch(signed, keys, archive)
    entry = documents(signed, form="59.2", recipient="RUDAPROM")[0]
    contract = next(
        line for line in (signed / "results/finals.csv").read_text().split() if "RUDAPROM" in line
    ).split(",")[1]
    search = ("--contract", contract, "--form", "frsrm025", "--period", "07.2018")
    (found,) = json.loads(orem("archive", "find", archive, *search, "--json").out)
    assert (found["sha256"], found["deliveries"][0]["target"]) == (
        entry["sha256"],
        "edo@rudaprom.example",
    )
    assert int(found["retain_until"][:4]) == int(found["deliveries"][0]["at"][:4]) + 5
    assert orem("archive", "extract", archive, "--recipient", "RUDAPROM", "--out", out).status == 0
    assert snapshot(out) == {
        p: (signed / p).read_bytes()
        for e in documents(signed, recipient="RUDAPROM")
        for p in (e["path"], e["path"] + ".sig")
    }
    assert orem("archive", "audit", archive, "--ca", keys / "ca.pem").status == 0
    with closing(sqlite3.connect(archive)) as database, database:
        database.execute(
            "UPDATE documents SET content = 'x', sha256 = ? WHERE id = 1", [sha256(b"x")]
        )
        database.execute("UPDATE signatures SET sha256 = '0' WHERE id = 2")
    status, report, _ = orem("archive", "audit", archive)
    assert (status, "changed since signing" in report, "2 findings" in report) == (1, True, True)
    with closing(sqlite3.connect(archive)) as database:
        database.execute("PRAGMA user_version = 3")
    for command in (
        ("archive", "find", archive),
        ("dispatch", signed, "--keys", keys, "--archive", archive),
    ):
        assert "upgrade orem-forms" in orem(*command).err
    assert "cannot be used" in orem("archive", "find", keys / "ca.pem").err


def test_five_years_from_a_leap_day_are_not_cut_short():
    row = load_library().catalogue.rows[0]
    assert retained_until(row, date(2020, 2, 29)) == date(2025, 3, 1)


def test_a_receipt_is_asked_for_and_filed(signed, keys, archive, out, monkeypatch):
    library = load_library()
    rows = tuple(row._replace(confirm_receipt=True) for row in library.catalogue.rows)
    monkeypatch.setattr(
        api_exchange, "as_library", lambda *_: replace(library, catalogue=Catalogue(rows))
    )
    dispatch(signed, keys, archive)
    letter = letter_of(archive, document(signed, form="76"))
    assert archive_find(archive, form="76")[0].receipt == "awaited"
    assert orem("archive", "receipt", archive, letter).status == 1
    (arrival,) = receive(letter, keys=keys, out=out)
    assert parsed(arrival.saved[-1])["To"] == "edo@ats.example"
    assert orem("archive", "receipt", archive, arrival.saved[-1]).status == 0
    assert archive_find(archive, form="76")[0].receipt == "received"


def test_a_message_is_decrypted_verified_and_checked(signed, keys, archive, out):
    dispatch(signed, keys, archive)
    status, report, _ = orem("receive", archive.parent / "outbox", "--keys", keys, "--out", out)
    assert (status, f"{len(documents(signed))} conforming" in report) == (0, True)
    file = document(signed, form="76")
    assert (out / file.name).read_bytes() == file.read_bytes()
    (keys / "FSKEES00.key").unlink()
    status, report, _ = orem("receive", letter_of(archive, file), "--keys", keys)
    assert (status, "for none of the keys" in report) == (1, True)


@pytest.mark.parametrize(
    ("name", "tail", "subject", "cause"),
    [
        ("../../a.xls", b"", "", "valid"),
        ("a.xls", b"\0", "", "changed since signing"),
        ("a.xls", b"", "frsrm025", "is sent as frsrm025, but is form 76"),
    ],
)
def test_a_forged_message(name, tail, subject, cause, signed, keys, out, tmp_path):
    file = document(signed, form="76")
    files = {
        name: file.read_bytes() + tail,
        f"{name}.sig": file.with_suffix(".xls.sig").read_bytes(),
    }
    letter = Letter("a@a.example", "b@b.example", "<1@a.example>", subject, "")
    (tmp_path / "in.eml").write_bytes(compose(letter, files, datetime(2018, 7, 1, tzinfo=UTC)))
    assert cause in orem("receive", tmp_path / "in.eml", "--keys", keys, "--out", out).out
    assert (out / "a.xls").exists() == (cause == "valid")


def test_word_invoices_go_both_by_mail_and_to_the_portal(originals, out, archive, tmp_path):
    sample(tmp_path / "in", kind="ncz", period="2018-12", participants=5)
    run(tmp_path / "in", out)
    orem("keys", "demo", tmp_path / "keys", "--for", out)
    sign(out, tmp_path / "keys")
    done = dispatch(out, tmp_path / "keys", archive)
    ways = {(sent.entry.code, sent.channel) for sent in done.sent if sent.entry.code}
    assert (done.left, ways) == ({}, {("FACT_NCZCFR_MAIL", "outbox"), ("FACT_NCZCFR", "portal")})
