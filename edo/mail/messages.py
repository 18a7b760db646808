"""E-mail messages: one for each document, and receipts for them."""

import re
from collections.abc import Mapping
from datetime import datetime
from email import message_from_bytes, policy
from email.message import EmailMessage, Message
from email.utils import format_datetime
from typing import NamedTuple

from ..errors import DocumentFault

ENVELOPE_SUFFIX = ".p7m"
_POLICY = policy.SMTP.clone(cte_type="7bit")
_MEDIA = {ENVELOPE_SUFFIX: "pkcs7-mime", ".sig": "pkcs7-signature"}
_ADDRESS = re.compile(r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~.-]+@[A-Za-z0-9_-]+(?:\.[A-Za-z0-9_-]+)*")
_MESSAGE_ID = re.compile(r"<[!-;=?-~]+>")


class Letter(NamedTuple):
    sender: str
    recipient: str
    message_id: str
    subject: str
    text: str
    wants_receipt: bool = False
    corrects: str | None = None
    """The Message-ID of the version that this one replaces."""


class Incoming(NamedTuple):
    subject: str
    message_id: str
    recipient: str
    receipt_to: str
    attachments: dict[str, bytes]


def checked_address(address: str) -> str:
    """One bare address, with a Cyrillic domain in its ASCII form."""
    mailbox, _, domain = address.rpartition("@")
    try:
        plain = f"{mailbox}@{domain.encode('idna').decode()}"
    except UnicodeError:
        plain = ""
    if not _ADDRESS.fullmatch(plain) or "=?" in plain:
        raise DocumentFault(f"{address!r} is not one e-mail address")
    return plain


def compose(letter: Letter, attachments: Mapping[str, bytes], moment: datetime) -> bytes:
    message = _headed(letter, moment)
    message.set_content(letter.text)
    for name, content in attachments.items():
        subtype = _MEDIA.get(name[name.rfind(".") :], "octet-stream")
        message.add_attachment(content, "application", subtype, filename=_inert(name))
    return message.as_bytes()


def receipt_for(incoming: Incoming, moment: datetime) -> bytes:
    """A disposition notification, RFC 8098."""
    own = checked_address(incoming.recipient)
    message_id = f"<receipt.{incoming.message_id[1:]}"
    subject = f"Received: {incoming.subject}"
    message = _headed(Letter(own, incoming.receipt_to, message_id, subject, ""), moment)
    message["In-Reply-To"] = incoming.message_id
    message.set_content("Документ получен, электронная подпись верна.")
    fields = EmailMessage(_POLICY)
    fields["Final-Recipient"] = f"rfc822; {own}"
    fields["Original-Message-ID"] = incoming.message_id
    fields["Disposition"] = "manual-action/MDN-sent-manually; processed"
    message.add_attachment(fields, subtype="disposition-notification", disposition="inline")
    message.set_type("multipart/report")
    message.set_param("report-type", "disposition-notification")
    return message.as_bytes()


def read_message(content: bytes) -> Incoming:
    message = _parsed(content)
    attachments: dict[str, bytes] = {}
    for part in message.walk():
        name, payload = part.get_filename(), part.get_payload(decode=True)
        if name and isinstance(payload, bytes):
            # The sender chose the name, so only its last part is used.
            name = re.sub(r'[\0-\x1f:*?"<>|]', "_", re.split(r"[/\\]", name)[-1]).lstrip(".")
            if attachments.setdefault(name or "attachment", payload) != payload:
                raise DocumentFault(f"it has two attachments called {name}")
    to, receipt_to = (
        next(iter(_ADDRESS.findall(str(message.get(name, "")))), "")
        for name in ("To", "Disposition-Notification-To")
    )
    ids = _MESSAGE_ID.findall(str(message.get("Message-ID", "")))
    return Incoming(str(message.get("Subject", "")), "".join(ids[:1]), to, receipt_to, attachments)


def answered_ids(content: bytes) -> list[str]:
    """The Message-IDs that a receipt or a reply answers. A bounce answers none."""
    parts = list(_parsed(content).walk())
    failed = any(
        part.get_content_type() == "message/delivery-status"
        or re.search("error|fail|deleted|denied", str(part.get("Disposition", "")), re.IGNORECASE)
        for part in parts
    )
    names = ("Original-Message-ID", "In-Reply-To")
    headers = [str(part.get(name, "")) for name in names for part in parts]
    return [] if failed else _MESSAGE_ID.findall(" ".join(headers))


def _parsed(content: bytes) -> Message:
    try:
        message = message_from_bytes(content.removeprefix(b"\xef\xbb\xbf"), policy=policy.default)
        for part in message.walk():
            part.items()  # Headers are parsed when first read.
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise DocumentFault("it is not a readable e-mail message") from None
    return message


def _headed(letter: Letter, moment: datetime) -> EmailMessage:
    message = EmailMessage(_POLICY)
    message["From"] = checked_address(letter.sender)
    message["To"] = checked_address(letter.recipient)
    message["Subject"] = _inert(letter.subject)
    message["Date"] = format_datetime(moment)
    message["Message-ID"] = letter.message_id
    if letter.corrects:
        message["References"] = letter.corrects
    if letter.wants_receipt:
        message["Disposition-Notification-To"] = checked_address(letter.sender)
    return message


def _inert(text: str) -> str:
    """No line break, and no encoded word, which the library would decode into one."""
    return "".join(c if c.isprintable() else " " for c in text).replace("=?", "= ?")
