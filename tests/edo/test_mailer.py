"""The mailer alone, against a server that limits its connections or asks for a login."""

import hmac
import smtplib
from base64 import b64decode, b64encode
from collections import Counter

import pytest
from aiosmtpd.controller import Controller

from orem.edo.mail.login import log_in
from orem.edo.mail.smtp import DeferredError, Mailer, UnreachableError
from support.ports import free_port


class Limited:
    """Answers `status` at `step` once a connection has carried `limit` messages."""

    def __init__(self, step, status, limit):
        self.step, self.status, self.limit = step, status, limit
        self.arrived, self.carried, self.refusals = [], Counter(), 0

    def answer(self, step, session):
        if step == self.step and self.carried[session] >= self.limit:
            self.refusals += 1
            return f"{self.status} Too many"
        return "250 OK"

    async def handle_EHLO(self, server, session, envelope, name, responses):  # noqa: N802
        session.host_name = name
        return [self.answer("EHLO", session)]

    async def handle_MAIL(self, server, session, envelope, address, options):  # noqa: N802
        envelope.mail_from = address
        return self.answer("MAIL", session)

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.answer("RCPT", session)

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if (answer := self.answer("DATA", session)) == "250 OK":
            self.carried[session] += 1
            self.arrived.append(int(envelope.content))
        return answer


@pytest.fixture
def connect():
    opened = []

    def start(handler):
        server = Controller(handler, hostname="127.0.0.1", port=free_port())
        server.start()
        opened.append((Mailer(f"127.0.0.1:{server.port}"), server))
        return opened[-1][0]

    yield start
    for mailer, server in opened:
        mailer.close()
        server.stop()


@pytest.mark.parametrize("status", [421, 451])
@pytest.mark.parametrize("step", ["MAIL", "RCPT", "DATA"])
def test_past_a_limit_all_go_once_and_none_is_deferred(connect, step, status):
    server = Limited(step, status, limit=10)
    mailer = connect(server)
    for number in range(200):
        mailer.send("a@x.example", "b@x.example", b"%d" % number)
    assert (server.arrived, server.refusals) == (list(range(200)), 19)


@pytest.mark.parametrize(("step", "error"), [("EHLO", UnreachableError), ("RCPT", DeferredError)])
def test_a_4xx_on_a_new_connection_is_left_for_later(connect, step, error):
    server = Limited(step, 451, limit=0)
    with pytest.raises(error, match="451"):
        connect(server).send("a@x.example", "b@x.example", b"1")
    assert server.refusals == 1


class Scripted:
    def __init__(self, mechanisms, *replies):
        self.esmtp_features, self.replies, self.heard = {"auth": mechanisms}, iter(replies), []

    def docmd(self, *words):
        self.heard.append(" ".join(words))
        return next(self.replies), b64encode(b"<1@x>")


@pytest.mark.parametrize(
    ("mechanism", "answers"),
    [
        ("PLAIN", ["\0ко\0пароль"]),
        ("LOGIN", ["ко", "пароль"]),
        ("CRAM-MD5", ["ко " + hmac.digest("пароль".encode(), b"<1@x>", "md5").hex()]),
    ],
)
def test_a_login_is_in_utf8(mechanism, answers):
    server = Scripted(f"GSSAPI {mechanism}", *[334] * len(answers), 235)
    log_in(server, "ко", "пароль")
    assert server.heard[0] == f"AUTH {mechanism}"
    assert [b64decode(line).decode() for line in server.heard[1:]] == answers


def test_a_4xx_ends_the_login():
    server = Scripted("PLAIN LOGIN", 454)
    with pytest.raises(smtplib.SMTPAuthenticationError, match="454"):
        log_in(server, "ko", "secret")
    assert server.heard == ["AUTH PLAIN"]
