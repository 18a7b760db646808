"""Handing messages to a mail server."""

import ipaddress
import os
import re
import smtplib
import ssl
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...calc.errors import OremError
from ..errors import DocumentFault
from .login import log_in

USER_VARIABLE, PASSWORD_VARIABLE = "OREM_SMTP_USER", "OREM_SMTP_PASSWORD"
TIMEOUT_SECONDS = 120
_IMPLICIT_TLS_PORT = 465
_OK = 250
_FIRST_PERMANENT_STATUS = 500


class DeferredError(Exception):
    """The message was not sent, but a later attempt may succeed."""


class UnreachableError(DeferredError):
    """The server takes no connection now, so other messages need not be tried either."""


class _Refusal(NamedTuple):
    status: int
    words: bytes | str

    @property
    def is_temporary(self) -> bool:
        return self.status < _FIRST_PERMANENT_STATUS


class Mailer:
    """Sends messages over one SMTP connection, and opens another after a 4xx or if it drops."""

    def __init__(self, server: str, authority: Path | None = None) -> None:
        parts = re.fullmatch(r"\[?([\w.:-]+?)\]?:([0-9]{1,5})", server)
        if not parts or not 0 < int(parts[2]) < 2**16:
            raise OremError(f"{server!r} is not HOST:PORT, such as mail.company.example:587")
        self.server, self._host, self._port = server, parts[1], int(parts[2])
        self._user = os.environ.get(USER_VARIABLE, "")
        self._password = os.environ.get(PASSWORD_VARIABLE, "")
        if bool(self._user) != bool(self._password):
            raise OremError(f"set both {USER_VARIABLE} and {PASSWORD_VARIABLE}")
        try:
            self._tls = ssl.create_default_context(cafile=authority)
        except OSError:
            raise OremError(f"{authority} is not a PEM file of certificates") from None
        self._connection: smtplib.SMTP | None = None

    def send(self, sender: str, recipient: str, message: bytes) -> None:
        """Sends one message. Raises DocumentFault if refused for good, DeferredError if for now."""
        is_used_connection = self._connection is not None
        refusal = self._offer(sender, recipient, message)
        if refusal and refusal.is_temporary and is_used_connection:
            # Servers limit the messages of one connection, and a new one needs no pause.
            refusal = self._offer(sender, recipient, message)
        if refusal:
            fault = DeferredError if refusal.is_temporary else DocumentFault
            raise fault(_reply(refusal.status, refusal.words))

    def _offer(self, sender: str, recipient: str, message: bytes) -> _Refusal | None:
        """The server's refusal, or None if it took the message. A 4xx ends the connection."""
        connection = self._connection or self._connect()
        try:
            connection.sendmail(sender, [recipient], message)
            return None
        except smtplib.SMTPRecipientsRefused as error:
            status, words = error.recipients[recipient]
        except smtplib.SMTPResponseException as error:
            status, words = error.smtp_code, error.smtp_error
        except OSError as error:
            self.close()
            raise DeferredError(f"the connection dropped: {error}") from None
        refusal = _Refusal(status=status, words=words)
        if refusal.is_temporary or connection.sock is None:
            self.close()
        return refusal

    def close(self) -> None:
        if self._connection:
            with suppress(OSError):
                self._connection.quit()
            self._connection.close()
        self._connection = None

    def _connect(self) -> smtplib.SMTP:
        """A new connection. Raises UnreachableError if waiting may help, and OremError if not."""
        try:
            return self._open()
        except ssl.SSLCertVerificationError as error:
            cause = f"its certificate is not trusted ({error.verify_message}); see --smtp-ca"
        except smtplib.SMTPNotSupportedError as error:
            cause = str(error)
        except smtplib.SMTPResponseException as error:
            cause = _reply(error.smtp_code, error.smtp_error)
            if error.smtp_code < _FIRST_PERMANENT_STATUS:
                self.close()
                raise UnreachableError(cause) from None
        except OSError as error:
            self.close()
            raise UnreachableError(f"{self.server} cannot be reached: {error}") from None
        self.close()
        raise OremError(f"{self.server} cannot be used: {cause}")

    def _open(self) -> smtplib.SMTP:
        """Connects and logs in. Only a server on this machine with no login may lack TLS."""
        host, port = self._host, self._port
        if port == _IMPLICIT_TLS_PORT:
            connection = smtplib.SMTP_SSL(host, port, timeout=TIMEOUT_SECONDS, context=self._tls)
        else:
            connection = smtplib.SMTP(host, port, timeout=TIMEOUT_SECONDS)
        self._connection = connection
        _greet(connection)
        if connection.has_extn("starttls"):
            connection.starttls(context=self._tls)
            _greet(connection)
        elif port != _IMPLICIT_TLS_PORT and (self._user or not is_this_machine(host)):
            raise smtplib.SMTPNotSupportedError("it offers no STARTTLS")
        if self._user:
            log_in(connection, self._user, self._password)
        return connection


def _greet(connection: smtplib.SMTP) -> None:
    """Says EHLO, or HELO to a server that lacks it. `smtplib` would say HELO after a 4xx too."""
    status, words = connection.ehlo()
    if status >= _FIRST_PERMANENT_STATUS:
        status, words = connection.helo()
    if status != _OK:
        raise smtplib.SMTPHeloError(status, words)


def is_this_machine(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def _reply(status: int, words: bytes | str) -> str:
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    return f"the server answered {status} {' '.join(text.split())}"
