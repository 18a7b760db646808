"""Logging in to a mail server in UTF-8 (RFC 4954, RFC 4616), where `smtplib` takes only ASCII."""

import hmac
import smtplib
from base64 import b64decode, b64encode
from contextlib import suppress

from ...language import tr

_ACCEPTED, _GO_ON, _FIRST_PERMANENT_STATUS = 235, 334, 500
_MECHANISMS = ("PLAIN", "LOGIN", "CRAM-MD5")


def log_in(connection: smtplib.SMTP, user: str, password: str) -> None:
    """Logs in by the first mechanism that works. A 4xx ends the attempts at once."""
    offered = connection.esmtp_features.get("auth", "").upper().split()
    name, secret = (text.encode(errors="surrogateescape") for text in (user, password))
    error: smtplib.SMTPException = smtplib.SMTPNotSupportedError(
        tr("it offers no login by {mechanisms}", mechanisms=", ".join(_MECHANISMS))
    )
    for mechanism in (each for each in _MECHANISMS if each in offered):
        status, words = _exchange(connection, mechanism, name, secret)
        if status == _ACCEPTED:
            return
        error = smtplib.SMTPAuthenticationError(status, words)
        if status < _FIRST_PERMANENT_STATUS:
            break
    raise error


def _exchange(
    connection: smtplib.SMTP, mechanism: str, name: bytes, secret: bytes
) -> tuple[int, bytes]:
    """The server's last reply to one mechanism."""
    status, words = connection.docmd("AUTH", mechanism)
    if mechanism == "PLAIN":
        answers = [b"\0" + name + b"\0" + secret]
    elif mechanism == "LOGIN":
        answers = [name, secret]
    else:
        challenge = b""
        with suppress(ValueError):  # A refusal is not base64.
            challenge = b64decode(words)
        answers = [name + b" " + hmac.new(secret, challenge, "md5").hexdigest().encode()]
    for answer in answers:
        if status != _GO_ON:
            break
        status, words = connection.docmd(b64encode(answer).decode())
    return status, words
