"""E-mail messages: one for each document, and receipts for them."""

import re
from collections.abc import Mapping
from datetime import datetime
from email import message_from_bytes, policy
from email.message import EmailMessage, Message
from email.utils import format_datetime
from typing import NamedTuple

from ...language import tr
from ..errors import DocumentFault
from .names import subject_of
from .parts import Part, parts_of

ENVELOPE_SUFFIX = ".p7m"
WITHDRAWAL_SUBJECT = "Отзыв документа:"
_POLICY = policy.SMTP.clone(cte_type="7bit")
_MEDIA_SUBTYPES = {ENVELOPE_SUFFIX: "pkcs7-mime", ".sig": "pkcs7-signature"}
_ADDRESS = re.compile(r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~.-]+@[A-Za-z0-9_-]+(?:\.[A-Za-z0-9_-]+)*")
_MESSAGE_ID = re.compile(r"<[!-;=?-~]+>")


class Letter(NamedTuple):
    """The headers and text of a message to send."""

    sender: str
    recipient: str
    message_id: str
    subject: str
    text: str
    wants_receipt: bool = False
    corrects: str | None = None
    """The Message-ID of the version that this one replaces."""


class Incoming(NamedTuple):
    """A message that was received."""

    subject: str
    message_id: str
    recipient: str
    receipt_to: str
    """Where to send a receipt. Empty if none is asked for."""
    parts: list[Part]

    @property
    def attachments(self) -> dict[str, bytes]:
        """The content of its files, by name."""
        return {part.name: part.content for part in self.parts}


def checked_address(address: str) -> str:
    """The address with its domain in ASCII. Refuses all but one bare e-mail address."""
    mailbox, _, domain = address.rpartition("@")
    try:
        plain = f"{mailbox}@{domain.encode('idna').decode()}"
    except UnicodeError:
        plain = ""
    if not _ADDRESS.fullmatch(plain) or "=?" in plain:
        raise DocumentFault(tr("{address!r} is not one e-mail address", address=address))
    return plain


def compose(letter: Letter, attachments: Mapping[str, bytes], moment: datetime) -> bytes:
    """The message with its attachments, as the bytes of an .eml file."""
    message = _with_headers(letter, moment)
    message.set_content(letter.text)
    for name, content in attachments.items():
        subtype = _MEDIA_SUBTYPES.get(name[name.rfind(".") :], "octet-stream")
        message.add_attachment(content, "application", subtype, filename=_header_safe(name))
    return message.as_bytes()


def receipt_for(incoming: Incoming, moment: datetime, signed: bool = True) -> bytes:
    """The receipt for a message, as an .eml file: a disposition notification of RFC 8098."""
    own_address = checked_address(incoming.recipient)
    letter = Letter(
        sender=own_address,
        recipient=incoming.receipt_to,
        message_id=f"<receipt.{incoming.message_id.removeprefix('<')}",
        subject=f"Received: {incoming.subject}",
        text="Документ получен, электронная подпись верна." if signed else "Документ получен.",
    )
    message = _with_headers(letter, moment)
    message["In-Reply-To"] = incoming.message_id
    message.set_content(letter.text)
    fields = EmailMessage(_POLICY)
    fields["Final-Recipient"] = f"rfc822; {own_address}"
    fields["Original-Message-ID"] = incoming.message_id
    fields["Disposition"] = "manual-action/MDN-sent-manually; processed"
    message.add_attachment(fields, subtype="disposition-notification", disposition="inline")
    message.set_type("multipart/report")
    message.set_param("report-type", "disposition-notification")
    return message.as_bytes()


def read_message(content: bytes) -> Incoming:
    """The headers and attachments of an .eml file. A header that is absent is empty."""
    message = _parsed(content)
    try:
        parts = parts_of(message)
    except (RecursionError, TypeError, ValueError):
        raise DocumentFault(tr("it is not a readable e-mail message")) from None
    return Incoming(
        parts=parts,
        recipient=_first_match(_ADDRESS, message, "To"),
        receipt_to=_first_match(_ADDRESS, message, "Disposition-Notification-To"),
        message_id=_first_match(_MESSAGE_ID, message, "Message-ID"),
        subject=subject_of(message),
    )


def answered_ids(content: bytes) -> list[str]:
    """The Message-IDs that a receipt or a reply confirms. A report of failure confirms none."""
    parts = list(_parsed(content).walk())
    if any(_reports_failure(part) for part in parts):
        return []
    names = ("Original-Message-ID", "In-Reply-To")
    headers = [str(part.get(name, "")) for name in names for part in parts]
    return _MESSAGE_ID.findall(" ".join(headers))


def _reports_failure(part: Message) -> bool:
    if part.get_content_type() == "message/delivery-status":
        return True
    disposition = str(part.get("Disposition", ""))
    return bool(re.search("error|fail|deleted|denied", disposition, re.IGNORECASE))


def _first_match(pattern: re.Pattern[str], message: Message, header: str) -> str:
    found = pattern.search(str(message.get(header, "")))
    return found[0] if found else ""


def _parsed(content: bytes) -> Message:
    try:
        message = message_from_bytes(content.removeprefix(b"\xef\xbb\xbf"), policy=policy.default)
        for part in message.walk():
            part.items()  # Headers are parsed when first read.
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise DocumentFault(tr("it is not a readable e-mail message")) from None
    return message


def _with_headers(letter: Letter, moment: datetime) -> EmailMessage:
    message = EmailMessage(_POLICY)
    message["From"] = checked_address(letter.sender)
    message["To"] = checked_address(letter.recipient)
    message["Subject"] = _header_safe(letter.subject)
    message["Date"] = format_datetime(moment)
    message["Message-ID"] = letter.message_id
    if letter.corrects:
        message["References"] = letter.corrects
    if letter.wants_receipt:
        message["Disposition-Notification-To"] = checked_address(letter.sender)
    return message


def _header_safe(text: str) -> str:
    """The text with no line break and no `=?`, which the library could decode into one."""
    one_line = "".join(char if char.isprintable() else " " for char in text)
    return one_line.replace("=?", "= ?")
