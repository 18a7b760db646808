"""Chains, attributes and periods of keys, and the files in which people keep them."""

import errno
import shlex
import shutil
from pathlib import Path

import pytest

from orem.app import verify
from orem.app.folder_lock import changing
from support import document, orem, snapshot
from support.pki import AUTHORITY, SIGNER, issue, openssl, sign_plainly


def bundled(keys, target, *names, form="DER"):
    files = [word for name in names for word in ("-certfile", name)]
    openssl("crl2pkcs7", "-nocrl", *files, "-outform", form, "-out", target, folder=keys)


@pytest.mark.parametrize("place", ["after", "before", "p7b", "trusted"])
def test_a_signature_carries_the_chain(place, unsigned, keys, tmp_path):
    root = shutil.copy(keys / "ca.pem", tmp_path / "root.pem")
    upper = issue(keys, "upper", "ca", *AUTHORITY)
    issuers = upper + issue(keys, "lower", "upper", *AUTHORITY)
    own = issue(keys, "ATS", "lower", *SIGNER)
    if place == "p7b":
        bundled(keys, "ATS.P7B", "ca.pem", "upper.pem", "lower.pem")
    elif place == "trusted":
        (keys / "ca.pem").write_bytes(root.read_bytes() + issuers)
    else:
        (keys / "ATS.pem").write_bytes(own + issuers if place == "after" else issuers + own)
    assert orem("sign", unsigned, "--keys", keys).status == 0
    file = document(unsigned, form="76")
    assert verify(file, root)[str(file)].valid
    options = ("-cades", "-binary", "-inform", "DER", "-purpose", "any", "-CAfile", root)
    shown = openssl("cms", "-verify", *options, "-in", f"{file}.sig", "-content", file)
    assert shown == file.read_bytes()


@pytest.mark.parametrize(
    ("period", "cause"),
    [
        (b"\x80\x0f20190101000000Z\x81\x0f20200401000000Z", "ended on 2020-04-01"),
        (b"\x81\x0f20200401000000Z", "ended on 2020-04-01"),
        (b"\x80\x0f20980101000000Z", "begins on 2098-01-01"),
        (b"\x80\x0f20190101000000Z\x81\x0f20980101000000Z", ""),
    ],
)
def test_a_key_signs_only_in_its_period(period, cause, unsigned, keys):
    issue(keys, "ATS", "ca", *SIGNER, f"2.5.29.16=DER:30{len(period):02x}{period.hex()}")
    status, _, err = orem("sign", unsigned, "--keys", keys)
    assert (status, cause in err) == (2 if cause else 0, True)
    assert any(unsigned.rglob("*.sig")) == (not cause)
    file = document(unsigned, form="76")
    sign_plainly(keys, file)
    assert verify(file, keys / "ca.pem")[str(file)].in_date == (not cause)


def test_a_command_must_sign_attributes(unsigned, keys):
    pair = shlex.quote(f"{keys}/{{sender}}")
    command = f"openssl cms -sign -engine gost -binary -signer {pair}.pem -inkey {pair}.key"
    command += " -outform DER -in {document} -out {document}.sgn"
    status, _, err = orem("sign", unsigned, "--command", f"{command} -noattr")
    assert (status, "not CAdES-BES" in err, list(unsigned.rglob("*.sig"))) == (2, True, [])
    status, _, err = orem("sign", unsigned, "--command", f"{command} -cades")
    assert (status, "CAdES" in err) == (0, False)
    file = document(unsigned, form="76")
    pair = ("-signer", keys / "ATS.pem", "-inkey", keys / "ATS.key", "-outform", "DER")
    openssl("cms", "-sign", "-binary", "-noattr", *pair, "-in", file, "-out", f"{file}.sig")
    assert verify(file, keys / "ca.pem")[str(file)].valid


def test_authorities_may_be_in_any_usual_file(signed, keys):
    file = document(signed, form="76")
    bundled(keys, "der.p7b", "CFR.pem", "ca.pem")
    bundled(keys, "text.p7b", "ca.pem", form="PEM")
    openssl("x509", "-in", "ca.pem", "-outform", "DER", "-out", "der.cer", folder=keys)
    for name in ("der.p7b", "text.p7b", "der.cer"):
        assert verify(file, keys / name)[str(file)].trusted
    bundled(keys, "empty.p7b")
    (keys / "blank.cer").touch()
    for wrong in (keys / "empty.p7b", keys / "blank.cer", f"{file}.sig"):
        status, _, err = orem("verify", file, "--ca", wrong)
        assert (status, "is not a certificate" in err) == (2, True)


def test_a_party_has_one_certificate_under_any_ending(unsigned, keys):
    openssl("x509", "-in", "ATS.pem", "-outform", "DER", "-out", "ATS.CER", folder=keys)
    shutil.copy(keys / "CFR.pem", keys / "ATS.pem")
    assert "different certificates of ATS" in orem("sign", unsigned, "--keys", keys).err
    (keys / "ATS.pem").unlink()
    assert orem("sign", unsigned, "--keys", keys).status == 0


@pytest.mark.parametrize("name", ["a.xls.sgn", "a.xls.P7S", "a.xls.Sign", "a.sig", "a.SGN"])
def test_a_signature_may_have_any_usual_name(name, originals, tmp_path):
    source, file = document(originals / "signed", form="76"), tmp_path / "a.xls"
    shutil.copy(source, file)
    shutil.copy(f"{source}.sig", tmp_path / name)
    root = originals / "keys/ca.pem"
    for path in (file, tmp_path, tmp_path / name):
        assert {at: each.valid for at, each in verify(path, root).items()} == {str(file): True}
    (tmp_path / "a.p7s").write_bytes(b"a second signature, damaged")
    assert not verify(tmp_path, root)[str(file)].valid


@pytest.mark.parametrize("step", ["write_bytes", "replace"])
@pytest.mark.parametrize("state", ["signed", "unsigned"])
def test_a_failed_write_leaves_every_signature_as_it_was(step, state, keys, request, monkeypatch):
    folder = request.getfixturevalue(state)
    before, real, calls = snapshot(folder), getattr(Path, step), []

    def failing(path, argument):
        calls.append(path)
        if len(calls) == 4:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(path, argument)

    monkeypatch.setattr(Path, step, failing)
    status, _, err = orem("sign", folder, "--keys", keys, "--again")
    assert (status, "nothing was written" in err) == (2, True)
    assert snapshot(folder) == before
    assert not list(folder.rglob(".*.sig.*"))


def test_a_folder_in_use_is_not_signed(unsigned, keys):
    with changing(unsigned):
        status, _, err = orem("sign", unsigned, "--keys", keys)
    assert (status, "is in use" in err, list(unsigned.rglob("*.sig"))) == (2, True, [])
