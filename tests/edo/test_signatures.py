import base64
import json
import os
import random
import shlex
import subprocess
import sys

import pytest

from orem.app import verify
from orem.edo.crypto import libcrypto
from orem.edo.crypto.keys import KeyFolder
from orem.edo.crypto.openssl import CONFIGURATION
from support import document, documents, orem, snapshot, source_file
from support.pki import authority, openssl, reissue, sign_plainly

GOOD = {"intact": True, "trusted": True, "in_date": True, "not_revoked": None, "right_oid": True}


def answers(file, keys, *options):
    status, out, _ = orem("verify", file, "--ca", keys / "ca.pem", "--json", *options)
    (verdict,) = json.loads(out)
    assert status == (0 if verdict["valid"] else 1)
    return {name: verdict[name] for name in GOOD}


@pytest.mark.parametrize("size", [1000, 5_000_000])
def test_plain_openssl_verifies_and_decrypts(size, keys, tmp_path):
    content = b"\r\n\n\0" + random.Random(size).randbytes(size)
    folder, file = KeyFolder(keys), tmp_path / "file"
    file.write_bytes(content)
    (tmp_path / "sig").write_bytes(folder.pair("ATS").sign(content))
    envelope = libcrypto.encrypt(content, folder.certificate("CFR").der)
    (tmp_path / "p7m").write_bytes(envelope)
    cms = ("cms", "-binary", "-inform", "DER", "-in")
    trust = ("-CAfile", keys / "ca.pem", "-cades")
    assert openssl(*cms, tmp_path / "sig", "-verify", "-content", file, *trust) == content
    pair = ("-recip", keys / "CFR.pem", "-inkey", keys / "CFR.key")
    assert openssl(*cms, tmp_path / "p7m", "-decrypt", *pair) == content
    assert folder.pair("CFR").decrypt(envelope) == content
    shown = openssl(*cms, tmp_path / "sig", "-cmsout", "-print").decode()
    assert all(part in shown for part in ("signingCertificateV2", "34.10-2012", "<ABSENT>"))


def test_a_folder_is_signed_once(unsigned, keys):
    total = len(documents(unsigned))
    status, out, _ = orem("verify", unsigned, "--ca", keys / "ca.pem")
    assert (status, out.count("it is not signed")) == (1, total)
    assert orem("sign", unsigned, "--keys", keys).out == f"Signed {total} documents.\n"
    before = snapshot(unsigned)
    assert f"{total} signed already" in orem("sign", unsigned, "--keys", keys).out
    assert snapshot(unsigned) == before
    assert orem("verify", unsigned, "--ca", keys / "ca.pem").status == 0
    assert {key.stat().st_mode & 0o777 for key in keys.glob("*.key")} == {0o600}


@pytest.mark.parametrize(
    ("certificate", "cause", "answer"),
    [
        ({"oid": "1.3.6.1.4.1.18545.1.2.1.8"}, "does not carry the OID", {"right_oid": False}),
        ({"end": "20210101"}, "is in date only", {"in_date": False}),
        ({"start": "20980101"}, "is in date only", {"in_date": False}),
        ({"key": ["rsa:2048"]}, "is not GOST", {}),
    ],
)
def test_an_unfit_certificate(certificate, cause, answer, unsigned, keys):
    reissue(keys, "ATS", **certificate)
    status, _, err = orem("sign", unsigned, "--keys", keys)
    assert (status, cause in err, list(unsigned.rglob("*.sig"))) == (2, True, [])
    file = document(unsigned, form="76")
    sign_plainly(keys, file)
    assert answers(file, keys) == GOOD | answer
    assert cause in orem("verify", file, "--ca", keys / "ca.pem").out


def test_a_certificate_with_only_the_markets_oid_is_trusted(unsigned, keys):
    reissue(keys, "ATS")
    assert orem("sign", unsigned, "--keys", keys).status == 0
    assert answers(document(unsigned, form="76"), keys) == GOOD
    assert not answers(document(unsigned, form="76"), keys, "--on", "2019-12-31")["in_date"]


def test_each_answer_is_separate(signed, keys, tmp_path):
    file = document(signed, form="76")
    orem("keys", "demo", tmp_path / "strangers", "--for", signed)
    assert answers(file, tmp_path / "strangers") == GOOD | {"trusted": False}
    authority(keys, "-gencrl", "-out", "clean.crl")
    authority(keys, "-revoke", "ATS.pem")
    authority(keys, "-gencrl", "-out", "revoked.crl")
    authority(tmp_path / "strangers", "-gencrl", "-out", keys / "foreign.crl")
    assert answers(file, keys, "--crl", keys / "clean.crl") == GOOD | {"not_revoked": True}
    for name in ("revoked.crl", "foreign.crl"):
        assert answers(file, keys, "--crl", keys / name) == GOOD | {"not_revoked": False}
    file.write_bytes(file.read_bytes() + b" ")
    assert answers(file, keys) == GOOD | {"intact": False}


@pytest.mark.parametrize(
    "saved",
    [
        lambda der: base64.b64encode(der),
        lambda der: base64.encodebytes(der).replace(b"\n", b"\r\n"),
        lambda der: base64.encodebytes(der).decode().encode("utf-16"),
        lambda der: b"-----BEGIN PKCS7-----\n%s-----END PKCS7-----" % base64.encodebytes(der),
    ],
)
def test_a_signature_may_be_text(saved, signed, keys):
    file = document(signed, form="76")
    signature = file.with_name(file.name + ".sig")
    signature.write_bytes(saved(signature.read_bytes()))
    assert answers(file, keys) == GOOD


def test_a_damaged_signature_is_a_finding(signed, keys):
    file, chance = document(signed, form="76"), random.Random(1)
    signature = file.with_name(file.name + ".sig")
    whole = signature.read_bytes()
    for end in (0, 1, 50, len(whole) - 1):
        signature.write_bytes(whole[:end])
        assert not verify(file, keys / "ca.pem")[str(file)].intact
    passed = 0
    for at in chance.sample(range(len(whole)), 100):
        signature.write_bytes(whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :])
        passed += verify(file, keys / "ca.pem")[str(file)].valid
    assert passed < 10  # A few bytes of CMS, such as its version, are outside what is signed.


@pytest.mark.parametrize("name", ["signed_a111.pem", "signed_a121.pem"])
def test_the_examples_of_tk_26_are_intact(name, originals):
    file = source_file(f"reference/gost/{name}")
    assert verify(file, file.with_name("root256_cert.pem"))[str(file)].intact


def test_a_changed_document_is_not_signed(unsigned, keys):
    document(unsigned, form="76").write_bytes(b"other")
    status, _, err = orem("sign", unsigned, "--keys", keys)
    assert (status, "has changed since the run" in err) == (2, True)


def test_a_passphrase_comes_from_the_environment(unsigned, tmp_path, monkeypatch):
    keys = tmp_path / "locked"
    monkeypatch.setenv("OREM_KEY_PASSPHRASE", "right one")
    assert orem("keys", "demo", keys, "--for", unsigned).status == 0
    assert b"ENCRYPTED" in (keys / "ATS.key").read_bytes()
    for passphrase, cause in (("", "OREM_KEY_PASSPHRASE"), ("bad one", "passphrase is wrong")):
        monkeypatch.setenv("OREM_KEY_PASSPHRASE", passphrase)
        status, _, err = orem("sign", unsigned, "--keys", keys)
        assert (status, cause in err, " one" in err) == (2, True, False)
    monkeypatch.setenv("OREM_KEY_PASSPHRASE", "right one")
    assert orem("sign", unsigned, "--keys", keys).status == 0


def test_the_users_own_command_may_sign(unsigned, keys, monkeypatch):
    monkeypatch.setenv("OPENSSL_CONF", str(CONFIGURATION))
    pair = shlex.quote(f"{keys}/{{sender}}")
    command = f"openssl cms -sign -binary -signer {pair}.pem -inkey {pair}.key -outform PEM -in "
    for wrong, cause in (
        (f"{command} {keys}/ca.pem -to {{document}}", "does not fit"),
        (command + "{document} -nodetach", "not detached"),
        ("false {document}", "status 1"),
    ):
        assert cause in orem("sign", unsigned, "--command", wrong).err
    assert orem("sign", unsigned, "--command", command + "{document} -out {signature}").status == 0
    assert orem("verify", unsigned, "--ca", keys / "ca.pem").status == 0
    assert {file.read_bytes()[0] for file in unsigned.rglob("*.sig")} == {0x30}


def test_with_no_engine_it_says_what_to_install(unsigned, keys, tmp_path):
    command = [sys.executable, "-m", "orem.app", "sign", unsigned, "--keys", keys]
    environment = os.environ | {"OPENSSL_ENGINES": str(tmp_path)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, "libengine-gost-openssl" in done.stderr) == (2, True)
    assert not list(unsigned.rglob("*.sig"))
