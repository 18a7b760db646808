"""A mail server's refusals and the network's failures, in words for the user."""

import smtplib
import socket
import ssl

from ...language import Text, tr, tr_constant
from ..foreign_words import Meanings, meaning_of, with_meaning

RECIPIENT_REFUSED = tr_constant("the recipient's address is refused; check it")
SENDER_REFUSED = tr_constant("the sender's address is refused; check it and the login")
LETTER_REFUSED = tr_constant("the letter is refused")
CONNECTION_REFUSED = tr_constant("the server refuses to serve us")

# By the status of RFC 5321, or the finer one of RFC 3463 that follows it.
_OF_REPLIES: Meanings = {
    r"^\d+ \d\.2\.2\b": tr_constant("the recipient's mailbox is full"),
    "^4": tr_constant("the server takes no mail for the time being"),
    "^53[45]": tr_constant("the user name or the password of the mail is wrong"),
    "^530": tr_constant("the server requires a user name and a password"),
    r"^552|^\d+ 5\.(3\.4|2\.3)\b": tr_constant("the letter is too large for the server"),
    r"^\d+ 5\.7\.\d+ .*relay": tr_constant("the server does not pass mail on to this address"),
}
_OF_ERRORS: dict[type[BaseException], Text] = {
    ConnectionRefusedError: tr_constant("the connection is refused; check the server and its port"),
    socket.gaierror: tr_constant("no server has this name; check it and the network"),
    TimeoutError: tr_constant("the server did not answer in time"),
    ssl.SSLError: tr_constant("no secure connection can be made; check the port"),
    ConnectionError: tr_constant("the server closed the connection"),
    smtplib.SMTPServerDisconnected: tr_constant("the server closed the connection"),
}


def reply(status: int, words: bytes | str, refused: Text) -> Text:
    """The server's refusal. `refused` says of what, for a status that tells no more."""
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    answer = f"{status} {' '.join(text.split())}"
    meaning = meaning_of(answer, _OF_REPLIES) or refused
    return with_meaning(tr("the server answered {answer}", answer=answer), meaning)


def network_failure(error: OSError) -> Text:
    # `smtplib` calls a timeout a disconnection.
    cause = error.__context__ if isinstance(error.__context__, TimeoutError) else error
    known = (meaning for kind, meaning in _OF_ERRORS.items() if isinstance(cause, kind))
    return with_meaning(error, next(known, tr("the network has failed")))
