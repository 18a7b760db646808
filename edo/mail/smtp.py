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
from ...language import tr
from ..errors import DocumentFault
from ..foreign_words import OF_CERTIFICATES, explained
from .failures import (
    CONNECTION_REFUSED,
    LETTER_REFUSED,
    RECIPIENT_REFUSED,
    SENDER_REFUSED,
    network_failure,
    reply,
)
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
    cause: str

    @property
    def is_temporary(self) -> bool:
        return self.status < _FIRST_PERMANENT_STATUS


class Mailer:
    """Sends messages over one SMTP connection, and opens another after a 4xx or if it drops."""

    def __init__(self, server: str, authority: Path | None = None) -> None:
        parts = re.fullmatch(r"\[?([\w.:-]+?)\]?:([0-9]{1,5})", server)
        if not parts or not 0 < int(parts[2]) < 2**16:
            raise OremError(
                tr("{server!r} is not HOST:PORT, such as mail.company.example:587", server=server)
            )
        self.server, self._host, self._port = server, parts[1], int(parts[2])
        self._user = os.environ.get(USER_VARIABLE, "")
        self._password = os.environ.get(PASSWORD_VARIABLE, "")
        if bool(self._user) != bool(self._password):
            raise OremError(
                tr("set both {user} and {password}", user=USER_VARIABLE, password=PASSWORD_VARIABLE)
            )
        try:
            self._tls = ssl.create_default_context(cafile=authority)
        except OSError:
            raise OremError(
                tr("{authority} is not a PEM file of certificates", authority=authority)
            ) from None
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
            raise fault(refusal.cause)

    def _offer(self, sender: str, recipient: str, message: bytes) -> _Refusal | None:
        """The server's refusal, or None if it took the message. A 4xx ends the connection."""
        connection = self._connection or self._connect()
        try:
            connection.sendmail(sender, [recipient], message)
            return None
        except smtplib.SMTPRecipientsRefused as error:
            status, words = error.recipients[recipient]
            refused = RECIPIENT_REFUSED
        except smtplib.SMTPResponseException as error:
            status, words = error.smtp_code, error.smtp_error
            is_of_sender = isinstance(error, smtplib.SMTPSenderRefused)
            refused = SENDER_REFUSED if is_of_sender else LETTER_REFUSED
        except OSError as error:
            self.close()
            raise DeferredError(
                tr("the connection dropped: {cause}", cause=network_failure(error))
            ) from None
        refusal = _Refusal(status=status, cause=reply(status, words, refused))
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
            why = explained(error.verify_message, OF_CERTIFICATES)
            cause = tr("its certificate is not trusted ({why}); see --smtp-ca", why=why)
        except smtplib.SMTPNotSupportedError as error:
            cause = str(error)
        except smtplib.SMTPResponseException as error:
            cause = reply(error.smtp_code, error.smtp_error, CONNECTION_REFUSED)
            if error.smtp_code < _FIRST_PERMANENT_STATUS:
                self.close()
                raise UnreachableError(cause) from None
        except OSError as error:
            self.close()
            raise UnreachableError(
                tr(
                    "{server} cannot be reached: {cause}",
                    server=self.server,
                    cause=network_failure(error),
                )
            ) from None
        self.close()
        raise OremError(tr("{server} cannot be used: {cause}", server=self.server, cause=cause))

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
            raise smtplib.SMTPNotSupportedError(tr("it offers no STARTTLS"))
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
