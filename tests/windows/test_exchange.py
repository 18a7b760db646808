"""Signing, sending and receiving through a provider's program, in a long Cyrillic path."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from email import message_from_bytes, policy
from pathlib import Path

import pytest
from aiosmtpd.controller import Controller

from orem.kinds.month.library import load_library
from support import documents, snapshot
from support.ports import free_port
from windows.real_windows import folder_of_length, open_in_excel, prefixed
from windows.real_windows import limited_orem as orem

MOCK = [sys.executable, "-I", "-S", str(Path(__file__).with_name("mock_provider.py"))]
COMMANDS = {
    "sign": ["{document}", "{sender}", "{signature}"],
    "verify": ["{document}", "{signature}"],
    "encrypt": ["{document}", "{certificate}", "{envelope}"],
    "decrypt": ["{envelope}", "{document}"],
}


@pytest.fixture
def home(reference, tmp_path):
    """A folder with `out`, the certificates in `keys`, and `provider.toml`."""
    folder = folder_of_length(tmp_path, 280)
    for name in ("out", "keys"):
        shutil.copytree(reference / "exchange" / name, prefixed(folder / name))
    lines = [f"{name} = {json.dumps([*MOCK, name, *words])}\n" for name, words in COMMANDS.items()]
    prefixed(folder / "provider.toml").write_text("".join(lines))
    return folder


@pytest.fixture
def mail_server():
    class Inbox(list):
        async def handle_DATA(self, server, session, envelope):  # noqa: N802
            self.append(envelope.content)
            return "250 OK"

    server = Controller(
        Inbox(), "127.0.0.1", free_port(), server_hostname="localhost", ready_timeout=120
    )
    server.start()
    yield server
    server.stop()


@pytest.fixture
def receipts_asked_for(monkeypatch):
    """Makes every printed row ask for a receipt. Form 75 goes by a derived one."""
    library = load_library()
    rows = tuple(row._replace(confirm_receipt=True) for row in library.catalogue.rows)
    asking = replace(library, catalogue=replace(library.catalogue, rows=rows))
    monkeypatch.setattr("orem.app.api_exchange.as_library", lambda *_: asking)


def succeeds(*words):
    done = orem(*words)
    assert done.status == 0, done.out + done.err
    return done.out


def test_the_whole_exchange(home, mail_server, receipts_asked_for):
    out, archive = home / "out", home / "архив" / "archive.db"
    provider = ("--provider", home / "provider.toml")
    keys, root = ("--keys", home / "keys"), ("--ca", home / "keys/ca.pem")
    prefixed(home / "решение.pdf").write_bytes(b"%PDF-1.4\n%%EOF\n")
    row = ("--code", "ASUD_CFR_KOM_NGO")
    succeeds("enclose", home / "решение.pdf", "--into", out, *row, "--period", "2018-07")
    assert "Signed 4 documents" in succeeds("sign", out, *keys, *provider)
    contents = {prefixed(out / each["path"]).read_bytes() for each in documents(prefixed(out))}

    with open_in_excel(next(prefixed(out).glob("HOLMM001/*_75.xls"))):
        assert "2 valid, 0 not" in succeeds("verify", out / "HOLMM001", *root, *provider)
        dispatch = ("dispatch", out, *keys, "--archive", archive, *provider)
        sent = succeeds(*dispatch, "--smtp", f"127.0.0.1:{mail_server.port}")
    assert "4 delivered, 0 delivered earlier, 0 left" in sent
    assert "~$" not in sent

    for number, letter in enumerate(mail_server.handler):
        prefixed(home / f"письмо {number}.eml").write_bytes(letter)
    letters = [message_from_bytes(each, policy=policy.default) for each in mail_server.handler]
    names = [part.get_filename() for each in letters for part in each.iter_attachments()]
    assert any(name.endswith(".p7m") for name in names)
    succeeds("receive", home / "*.eml", *keys, *provider, "--out", home / "входящие")
    got = {each.with_suffix("").read_bytes() for each in prefixed(home / "входящие").rglob("*.sig")}
    assert len(got) == len(letters)
    assert got <= contents

    receipts = home / "входящие" / "*.receipt.eml"
    assert "Filed 3 receipts" in succeeds("archive", "receipt", archive, receipts)
    assert "4 documents" in succeeds("archive", "find", archive)
    assert "0 findings" in succeeds("archive", "audit", archive, *provider)
    succeeds("archive", "extract", archive, "--out", home / "копии")
    assert contents <= set(snapshot(prefixed(home / "копии")).values())


def test_a_command_with_backslashes_and_a_signature_that_is_open(home, tmp_path, impatient):
    out, batch = home / "out", tmp_path / "new" / "tools.cmd"
    batch.parent.mkdir()
    batch.write_bytes(f"@{subprocess.list2cmdline(MOCK)} %*\r\n".encode())
    sign = ("sign", out, "--command", f'"{batch}" sign {{document}} {{sender}} {{signature}}')
    assert "Signed 3 documents" in succeeds(*sign)
    before, signature = snapshot(prefixed(out)), max(prefixed(out).rglob("*.sig"))
    with open_in_excel(signature):
        done = orem(*sign, "--again")
    assert done.status == 2
    assert f"{signature.name} cannot be written: it is open in another program" in done.err
    assert snapshot(prefixed(out)) == before

    changed = next(prefixed(out).glob("CFR/*.xml"))
    changed.write_bytes(b"changed")
    provider = ("--provider", home / "provider.toml")
    done = orem("verify", out / "CFR", "--ca", home / "keys/ca.pem", *provider)
    assert (done.status, "Ошибка: Неправильная подпись." in done.out) == (1, True)


def test_without_a_provider_the_message_says_what_to_do(home):
    out, keys = home / "out", ("--keys", home / "keys")
    for words in (
        ("keys", "demo", home / "trial", "--for", out),
        ("sign", out, *keys),
        ("verify", out, "--ca", home / "keys/ca.pem"),
        ("dispatch", out, *keys, "--archive", home / "archive.db"),
    ):
        done = orem(*words)
        assert (done.status, "add --provider cryptopro" in done.err) == (2, True)
        assert "apt install" not in done.err
