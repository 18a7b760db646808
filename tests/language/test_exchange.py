"""Signing, sending and receiving in Russian. What is stored or sent is the same in any language."""

import shutil
import sqlite3
import ssl
import sys
from contextlib import closing
from datetime import UTC, datetime
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from orem.app import OremError, archive_find, demo_keys, dispatch, run, sign, verify
from orem.app.exchange import dispatching
from orem.edo.mail.smtp import Mailer, UnreachableError
from orem.forms.manifest import read_manifest
from orem.language import speaking
from support.pki import authority, need_gost, openssl, reissue
from support.ports import free_port
from support.post import SMALL_MONTH

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")

NO_SUCH_USER = "550 5.1.1 No such user"


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    need_gost()
    folder = tmp_path_factory.mktemp("exchange")
    run(SMALL_MONTH, folder / "out", jobs=1)
    demo_keys(folder / "keys", folder / "out")
    sign(folder / "out", folder / "keys")
    return folder


@pytest.fixture
def home(prepared, tmp_path):
    return shutil.copytree(prepared, tmp_path / "home")


class Refusing:
    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        return NO_SUCH_USER


@pytest.fixture
def serve():
    started = []

    def start(**options):
        started.append(Controller(Refusing(), hostname="127.0.0.1", port=free_port(), **options))
        started[-1].start()
        return f"127.0.0.1:{started[-1].port}"

    yield start
    for server in started:
        server.stop()


def failure(action, kind=OremError):
    with speaking("ru"):
        with pytest.raises(kind) as caught:
            action()
        return str(caught.value)


def problems(home, **options):
    with speaking("ru"):
        verdicts = verify(home / "out", home / "keys" / "ca.pem", **options)
    return {problem for verdict in verdicts.values() for problem in verdict.problems}


def test_a_refused_address_is_told_in_russian_and_archived_in_english(home, serve):
    with speaking("ru"):
        done = dispatch(home / "out", home / "keys", home / "archive.db", smtp=serve())
        attempts = [
            each for found in archive_find(home / "archive.db") for each in found.deliveries
        ]
    assert set(done.left.values()) == {
        "почтовый сервер отклонил адрес получателя; проверьте адрес"
        f" (ответ сервера: {NO_SUCH_USER})"
    }
    by_mail = {(each["outcome"], each["detail"]) for each in attempts if each["channel"] == "smtp"}
    assert by_mail == {("refused", f"the server answered {NO_SUCH_USER}")}


def test_the_archive_and_the_letters_do_not_depend_on_the_language(home, monkeypatch):
    moment = datetime.now(UTC).replace(microsecond=0)
    monkeypatch.setattr(dispatching, "now", lambda: moment)
    kept = {}
    for language in ("en", "ru"):
        archive = home / "sent" / "archive.db"
        with speaking(language):
            dispatch(home / "out", home / "keys", archive, new_archive=True)
        with closing(sqlite3.connect(archive)) as database:
            tables = ("documents", "contracts", "signatures", "deliveries", "encryptions")
            rows = [database.execute(f"SELECT * FROM {table}").fetchall() for table in tables]
        letters = {}
        for file in (home / "sent" / "outbox").glob("*.eml"):
            letter = message_from_bytes(file.read_bytes(), policy=policy.default)
            letters[file.name] = (letter["Subject"], letter.get_body().get_content())
        assert all(rows) and letters
        kept[language] = (rows, letters)
        shutil.rmtree(home / "sent")
    assert kept["ru"] == kept["en"]


def test_a_passed_deadline_has_a_russian_date_and_plural(home):
    with speaking("ru"):
        done = dispatch(home / "out", home / "keys", home / "archive.db", dry_run=True)
    due = [entry.due for entry in read_manifest(home / "out").documents]
    assert (due.count("2018-07-10"), due.count("2018-08-16")) == (14, 21)
    assert "срок 10.07.2018 истек для 14 документов" in done.warnings
    assert "срок 16.08.2018 истек для 21 документа" in done.warnings


def test_a_refused_connection_is_explained():
    server = f"127.0.0.1:{free_port()}"
    said = failure(lambda: Mailer(server).send("a@a.example", "b@b.example", b""), UnreachableError)
    assert said.startswith(
        f"нет связи с почтовым сервером {server}: в соединении отказано;"
        " проверьте имя сервера и порт (["
    )


def test_an_untrusted_server_and_a_bad_login_are_explained(serve, tmp_path, monkeypatch):
    need_gost()
    pem, key = tmp_path / "tls.pem", tmp_path / "tls.key"
    name = ("-subj", "/CN=mail", "-addext", "subjectAltName=IP:127.0.0.1")
    openssl("req", "-x509", "-newkey", "rsa:2048", "-noenc", *name, "-keyout", key, "-out", pem)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(pem, key)
    refusal = AuthResult(success=False, handled=False)
    server = serve(tls_context=context, authenticator=lambda *_: refusal)
    monkeypatch.setenv("OREM_SMTP_USER", "ats")
    monkeypatch.setenv("OREM_SMTP_PASSWORD", "wrong")
    letter = ("a@a.example", "b@b.example", b"")
    assert "издателя сертификата нет среди доверенных удостоверяющих центров (self" in failure(
        lambda: Mailer(server).send(*letter)
    )
    assert failure(lambda: Mailer(server, pem).send(*letter)) == (
        f"не удается работать с почтовым сервером {server}: неверное имя пользователя или пароль"
        " почты (ответ сервера: 535 5.7.8 Authentication credentials invalid)"
    )


@pytest.mark.parametrize(
    ("provider", "words"),
    [
        (None, "ATS.key: неверный пароль ключа, либо файл не является закрытым ключом"),
        ("openssl", "пароль ключа или ПИН-код неверен либо не указан (программа openssl"),
    ],
)
def test_a_wrong_passphrase_is_explained(home, monkeypatch, provider, words):
    monkeypatch.setenv("OREM_KEY_PASSPHRASE", "right")
    demo_keys(home / "locked", home / "out")
    monkeypatch.setenv("OREM_KEY_PASSPHRASE", "wrong")
    assert words in failure(
        lambda: sign(home / "out", home / "locked", senders="ATS", again=True, provider=provider)
    )


def test_a_providers_code_is_explained(home):
    program = home / "refuse.py"
    program.write_text("raise SystemExit('[ErrorCode: 0x8010006b]')", "utf-8")
    command = f'"{sys.executable}" "{program}" {{document}}'
    said = failure(lambda: sign(home / "out", command=command, again=True))
    assert ": пароль ключа или ПИН-код неверен либо не указан (программа " in said
    assert "завершилась с кодом 1: [ErrorCode: 0x8010006b])" in said


def test_an_expired_certificate_is_told_with_russian_dates(home):
    reissue(home / "keys", "ATS", start="20200101", end="20210315")
    assert (
        "срок действия сертификата истек"
        " (сертификат ATS действует только с 01.01.2020 00:00 по 15.03.2021 00:00 UTC)"
    ) in failure(lambda: sign(home / "out", home / "keys", again=True))


@pytest.mark.parametrize("provider", [None, "openssl"])
def test_a_revoked_certificate_is_known_in_russian_too(home, provider):
    keys = home / "keys"
    authority(keys, "-revoke", "ATS.pem")
    authority(keys, "-gencrl", "-crldays", "1", "-out", "list.crl")
    assert problems(home, crl=keys / "list.crl", provider=provider) == {"сертификат ATS отозван"}


def test_a_changed_document_is_told_in_russian_and_the_answers_keep_their_keys(home):
    document = next((home / "out").glob("*/*.sig")).with_suffix("")
    document.write_bytes(document.read_bytes() + b" ")
    with speaking("ru"):
        (verdict,) = verify(document, home / "keys" / "ca.pem").values()
        assert str(next(iter(verdict.answers))) == "подпись соответствует документу"
        assert verdict.answers["intact"] is False
    assert verdict.problems == ("документ или его подпись изменены после подписания",)


def test_a_file_that_is_no_archive_is_explained(tmp_path):
    file = tmp_path / "archive.db"
    file.write_bytes(b"not an archive" * 100)
    assert failure(lambda: archive_find(file)) == (
        f"не удается работать с архивом {file}: файл не является архивом или поврежден"
        " (file is not a database)"
    )
