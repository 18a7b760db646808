"""The external back end, tried with the `openssl` command."""

import json
import shutil
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import pytest

from orem.app import verify
from orem.edo.crypto.engine import EngineProvider
from orem.edo.crypto.external import ExternalProvider
from orem.edo.crypto.keys import KeyFolder
from orem.edo.crypto.programs import readable
from orem.edo.crypto.provider_file import SHIPPED, placeholders_in, read_provider_file
from orem.edo.errors import DocumentFault, ProviderError
from support import document, documents, orem
from support.pki import AUTHORITY, SIGNER, authority, issue, openssl

OPENSSL = SHIPPED / "openssl.toml"
WITHOUT_LIBCRYPTO = """
import runpy
from orem.edo.crypto import libcrypto

def refuse():
    raise SystemExit("libcrypto was loaded")

libcrypto._open_library = refuse
runpy.run_module("orem.app", run_name="__main__")
"""


def provider_file(folder, **commands):
    file = folder / "provider.toml"
    file.write_text("".join(f"{name} = {json.dumps(each)}\n" for name, each in commands.items()))
    return file


def signed_by(keys, *names, options=()):
    file = keys / "letter.txt"
    file.write_bytes(b"letter")
    pairs = [word for name in names for word in ("-signer", f"{name}.pem", "-inkey", f"{name}.key")]
    output = ("-outform", "DER", "-out", "letter.txt.sig")
    openssl("cms", "-sign", "-binary", "-in", file, *pairs, *options, *output, folder=keys)
    return file


def answer(file, name, root, **options):
    """One answer of the verdict, on which the two back ends must agree."""
    by_engine, by_command = (
        verify(file, root, provider=each, **options)[str(file)] for each in (None, OPENSSL)
    )
    assert (by_command.answers, by_command.valid) == (by_engine.answers, by_engine.valid)
    return getattr(by_command, name)


@pytest.mark.slow
def test_the_whole_exchange_needs_no_libcrypto(unsigned, keys, archive, tmp_path):
    def run(*words):
        command = [sys.executable, "-c", WITHOUT_LIBCRYPTO, *words]
        return subprocess.run(command, capture_output=True, text=True)

    assert "libcrypto was loaded" in run("sign", unsigned, "--keys", keys).stderr
    outbox = archive.parent / "outbox"
    for words in (
        ("sign", unsigned, "--keys", keys),
        ("verify", unsigned, "--ca", keys / "ca.pem"),
        ("dispatch", unsigned, "--keys", keys, "--archive", archive),
        ("receive", outbox, "--keys", keys, "--out", tmp_path / "got"),
        ("archive", "audit", archive, "--ca", keys / "ca.pem"),
    ):
        done = run(*words, "--provider", OPENSSL)
        assert done.returncode == 0, done.stdout + done.stderr
    letters = [each.read_bytes() for each in outbox.rglob("*.eml")]
    assert any(b".p7m" in each for each in letters)
    got = [each.with_suffix("").read_bytes() for each in (tmp_path / "got").rglob("*.sig")]
    assert len(got) == len(letters)
    assert set(got) <= {each.with_suffix("").read_bytes() for each in unsigned.rglob("*.sig")}
    assert len(verify(unsigned, keys / "ca.pem")) == len(documents(unsigned))
    assert orem("verify", unsigned, "--ca", keys / "ca.pem").status == 0


def test_each_back_end_opens_the_others_envelopes(keys):
    folder, content = KeyFolder(keys), bytes(range(256)) * 400
    engine, external = EngineProvider(folder), ExternalProvider(OPENSSL, folder)
    certificate = folder.certificate("CFR").der
    assert engine.decrypt(external.encrypt(content, certificate)) == content
    assert external.decrypt(engine.encrypt(content, certificate)) == content


def test_a_provider_may_keep_the_private_keys(keys, tmp_path):
    store = tmp_path / "store"
    store.mkdir()
    for key in keys.glob("*.key"):
        shutil.move(key, store)
    commands = read_provider_file(OPENSSL)
    file = provider_file(
        tmp_path,
        sign=[each.replace("{key}", f"{store}/{{sender}}.key") for each in commands.sign],
        decrypt=[each.replace("{key}", f"{store}/{{recipient}}.key") for each in commands.decrypt],
    )
    folder = KeyFolder(keys)
    signature = ExternalProvider(file, folder).sign(b"text", "ATS")
    assert EngineProvider().signature_fault(signature, b"text") == ""
    envelope = EngineProvider().encrypt(b"text", folder.certificate("CFR").der)
    assert ExternalProvider(file, folder).decrypt(envelope) == b"text"


@pytest.mark.parametrize(
    ("upper", "lower", "trusted"),
    [
        (AUTHORITY, AUTHORITY, True),
        (AUTHORITY, ("basicConstraints=CA:FALSE",), False),
        (AUTHORITY, (AUTHORITY[0], "keyUsage=digitalSignature"), False),
        (("basicConstraints=critical,CA:TRUE,pathlen:0",), AUTHORITY, False),
        (AUTHORITY, (*AUTHORITY, "1.2.3.4=critical,DER:0500"), False),
    ],
)
def test_a_chain_is_judged_as_openssl_judges_it(upper, lower, trusted, keys):
    issuers = issue(keys, "upper", "ca", *upper, key=("gost2012_512", "-pkeyopt", "paramset:A"))
    issuers += issue(keys, "lower", "upper", *lower, days=2)
    (keys / "issuers").write_bytes(issuers)
    issue(keys, "ATS", "lower", *SIGNER)
    file = signed_by(keys, "ATS", options=("-certfile", "issuers"))
    assert answer(file, "trusted", keys / "ca.pem") == trusted
    if trusted:
        later = (datetime.now(UTC) + timedelta(days=9)).date()
        assert answer(file, "in_date", keys / "ca.pem", on=later) is False


def test_revocation_and_a_namesake_of_the_authority(originals, keys, tmp_path):
    strangers, root = tmp_path / "strangers", keys / "ca.pem"
    orem("keys", "demo", strangers, "--for", originals / "signed")
    assert answer(signed_by(strangers, "ATS"), "trusted", root) is False
    authority(strangers, "-gencrl", "-out", keys / "foreign.crl")
    authority(keys, "-gencrl", "-out", "clean.crl")
    authority(keys, "-revoke", "ATS.pem")
    authority(keys, "-gencrl", "-out", "revoked.crl")
    file = signed_by(keys, "ATS")
    for name in ("clean", "revoked", "foreign"):
        assert answer(file, "not_revoked", root, crl=keys / f"{name}.crl") == (name == "clean")


@pytest.mark.parametrize("options", [(), ("-nodetach",), ("-stream",), ("-keyid",), ("-noattr",)])
def test_every_signer_must_have_signed(options, keys):
    file, root = signed_by(keys, "ATS", "CFR", options=options), keys / "ca.pem"
    assert answer(file, "valid", root)
    signature = keys / "letter.txt.sig"
    damaged = bytearray(signature.read_bytes())
    damaged[-20] ^= 1  # Within the last signer's value.
    signature.write_bytes(damaged)
    assert answer(file, "intact", root) is False


def test_a_check_that_could_not_run_is_never_valid(originals, tmp_path):
    file, root = document(originals / "signed", form="76"), originals / "keys/ca.pem"
    sleep = [sys.executable, "-c", "import time; time.sleep(60)", "{document}"]
    for commands, status, cause in (
        ({}, 2, "has no `verify` command"),
        ({"verify": ["true", "{document}"]}, 2, "accepts a changed document"),
        ({"verify": [str(tmp_path / "absent"), "{document}"]}, 2, "cannot be started"),
        ({"verify": sleep, "timeout": 0.1}, 2, "took over 0.1 s"),
        ({"verify": ["false", "{document}"]}, 1, "false ended with status 1"),
    ):
        done = orem("verify", file, "--ca", root, "--provider", provider_file(tmp_path, **commands))
        assert (done.status, cause in done.out + done.err) == (status, True)


def test_a_wrong_command_lets_nothing_out_in_clear_or_for_another(keys, tmp_path):
    commands = read_provider_file(OPENSSL)
    for_another = [each.replace("{certificate}", f"{keys}/ATS.pem") for each in commands.encrypt]
    for words, cause in ((["cp", "{document}", "{envelope}"], "not CMS"), (for_another, "for CFR")):
        provider = ExternalProvider(provider_file(tmp_path, encrypt=words))
        with pytest.raises(DocumentFault, match=cause):
            provider.encrypt(b"text", KeyFolder(keys).certificate("CFR").der)


@pytest.mark.parametrize("code", ["-help", "/f", "@list", "../ATS", "A&B", "A B"])
def test_a_code_is_never_an_option(code, tmp_path):
    provider = ExternalProvider(provider_file(tmp_path, sign=["true", "{sender}", "{document}"]))
    with pytest.raises(DocumentFault, match="cannot be given to a program"):
        provider.sign(b"text", code)


@pytest.mark.parametrize("encoding", ["utf-8", "cp866", "cp1251"])
@pytest.mark.parametrize("text", ["Ошибка: Неправильная подпись.", "КЛЮЧ НЕ НАЙДЕН", "нет ключа"])
def test_russian_messages_are_readable(text, encoding):
    assert readable(f"{text}\r\n[ErrorCode: 0x2]".encode(encoding)) == f"{text} [ErrorCode: 0x2]"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('sign = "x {document}"', "Expected `array`"),
        ('sing = ["x"]', "unknown field `sing`"),
        ('sign = ["x", "{document}", "{file}"]', "holds {file}"),
        ('encrypt = ["x", "{document}"]', "must hold {envelope}"),
        ('sign = ["{sender}", "{document}"]', "name of a program"),
        ('sign = ["C:\\Program Files"]', "single quotes"),
        ('sign = ["C:\\bin\\tool", "{document}"]', "single quotes"),
        ("timeout = 0", "timeout"),
    ],
)
def test_a_wrong_file_is_refused(text, cause, tmp_path):
    (tmp_path / "p.toml").write_text(text)
    with pytest.raises(ProviderError, match=cause):
        read_provider_file(tmp_path / "p.toml")


def test_the_file_for_cryptopro_has_every_command_and_needs_no_key_file():
    commands = read_provider_file(SHIPPED / "cryptopro.toml")
    for words in (commands.sign, commands.verify, commands.encrypt, commands.decrypt):
        assert "document" in placeholders_in(words)
        assert "key" not in placeholders_in(words)
