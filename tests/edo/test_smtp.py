"""Dispatch against a real SMTP server on this machine."""

import socket
import ssl
import subprocess
import sys
from collections import Counter
from email import message_from_bytes

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from orem.app import archive_find, dispatch
from orem.app.exchange import dispatching
from orem.edo.mail import smtp
from support import documents, orem
from support.pki import openssl
from support.ports import free_port

# The server warns about its own attribute on each login.
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:Session.login_data")]


class Mailbox:
    def __init__(self):
        self.arrived, self.secure = [], set()
        self.refuse = lambda address: None
        self.on_arrival = lambda server: None

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.refuse(address) or "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        message = message_from_bytes(envelope.content)
        assert envelope.rcpt_tos == [message["To"]]
        self.arrived.append(message["Message-ID"])
        self.secure.add(bool(session.ssl and session.authenticated))
        self.on_arrival(server)
        return "250 OK"

    @property
    def times(self):
        """How many messages arrived once, twice and so on."""
        return Counter(Counter(self.arrived).values())


@pytest.fixture
def serve(monkeypatch):
    monkeypatch.setattr(dispatching, "RETRY_SECONDS", (0.01, 0.02))
    started = []

    def start(**options):
        started.append(Controller(Mailbox(), hostname="127.0.0.1", port=free_port(), **options))
        started[-1].start()
        return started[-1].handler, f"127.0.0.1:{started[-1].port}"

    yield start
    for server in started:
        server.stop()


@pytest.fixture
def command(signed, keys, archive):
    return ["dispatch", signed, "--keys", keys, "--archive", archive, "--smtp"]


def test_tls_is_checked_and_the_login_comes_from_the_environment(
    serve, command, tmp_path, monkeypatch
):
    pem, key = tmp_path / "tls.pem", tmp_path / "tls.key"
    name = ("-subj", "/CN=mail", "-addext", "subjectAltName=IP:127.0.0.1")
    openssl("req", "-x509", "-newkey", "rsa:2048", "-noenc", *name, "-keyout", key, "-out", pem)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(pem, key)
    mailbox, address = serve(
        tls_context=context,
        authenticator=lambda *a: AuthResult(
            success=tuple(a[-1]) == (b"ko", "пароль".encode()), handled=False
        ),
    )
    monkeypatch.setenv("OREM_SMTP_USER", "ko")
    monkeypatch.setenv("OREM_SMTP_PASSWORD", "mistyped")
    assert "not trusted" in orem(*command, address).err
    assert "535" in orem(*command, address, "--smtp-ca", pem).err
    assert not mailbox.arrived
    monkeypatch.setenv("OREM_SMTP_PASSWORD", "пароль")
    assert "no STARTTLS" in orem(*command, serve()[1]).err
    assert orem(*command, address, "--smtp-ca", pem).status == 0
    assert (mailbox.times, mailbox.secure) == ({1: len(documents(command[1]))}, {True})


def test_only_this_machine_is_spoken_to_without_tls(serve, command, monkeypatch):
    assert [smtp.is_this_machine(host) for host in ("::1", "mail.example")] == [True, False]
    monkeypatch.setattr(smtp, "is_this_machine", lambda host: False)
    assert "no STARTTLS" in orem(*command, serve()[1]).err


def test_451_is_retried_and_550_reported(serve, command, signed, archive):
    mailbox, address = serve()
    tries = Counter()

    def refuse(to):
        tries[to] += 1
        busy = "451 Busy" if "cfr" in to and tries[to] <= 3 else None
        return "550 No such user" if "rudaprom" in to else busy

    mailbox.refuse = refuse
    total, refused = len(documents(signed)), len(documents(signed, recipient="RUDAPROM"))
    status, out, _ = orem(*command, address)
    assert (status, out.count("550 No such user"), tries["edo@rudaprom.example"]) == (
        1,
        refused,
        refused,
    )
    assert mailbox.times == {1: total - refused}
    mailbox.refuse = lambda to: None
    assert orem(*command, address).status == 0
    assert mailbox.times == {1: total}
    journal = archive_find(archive, recipient="RUDAPROM")[0].deliveries
    assert [each["outcome"] for each in journal] == ["refused", "delivered"]


def test_a_dropped_connection(serve, command, signed):
    mailbox, address = serve()
    mailbox.on_arrival = lambda server: len(mailbox.arrived) == 5 and server.transport.abort()
    assert orem(*command, address).status == 0
    assert mailbox.times == {1: len(documents(signed)) - 1, 2: 1}


def test_the_outbox_does_not_count_as_sent(serve, signed, keys, archive):
    mailbox, address = serve()
    dispatch(signed, keys, archive)
    dispatch(signed, keys, archive, smtp=address)
    assert mailbox.times == {1: len(documents(signed))}


def test_a_server_that_is_down_leaves_all_for_later(serve, signed, keys, archive):
    mailbox, address = serve()
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        done = dispatch(signed, keys, archive, smtp=f"127.0.0.1:{closed.getsockname()[1]}")
    assert len(done.left) == len(documents(signed))
    assert not dispatch(signed, keys, archive, smtp=address).left
    assert mailbox.times == {1: len(documents(signed))}


def test_a_kill_and_a_second_dispatch_in_mid_run(serve, command, signed):
    mailbox, address = serve()
    whole = [sys.executable, "-m", "orem.app", *command, address]
    rivals = []

    def interfere(server):
        if len(mailbox.arrived) == 20:
            rivals.append(subprocess.run(whole, capture_output=True, text=True))
            first.kill()
            first.wait()

    mailbox.on_arrival = interfere
    with subprocess.Popen(whole, stdout=subprocess.DEVNULL) as first:
        pass
    assert (first.returncode, rivals[0].returncode) == (-9, 2)
    assert "another dispatch" in rivals[0].stderr
    assert orem(*command, address).status == 0
    assert mailbox.times == {1: len(documents(signed)) - 1, 2: 1}
