"""The files of a received letter, told from its text, its decoration and its own signature."""

import base64
import re
from collections.abc import Iterator
from email.message import Message
from typing import NamedTuple, cast
from urllib.parse import unquote

from ...language import tr
from ..errors import DocumentFault
from .names import NAMELESS, file_name_of, safe_file_name, subject_of

_PICTURE = re.compile(
    rb"GIF8[79]a|\x89PNG|\xff\xd8\xff|BM.{4}\0{4}|RIFF.{4}WEBP|(?:<\?xml[^>]*>\s*)?<svg", re.DOTALL
)
_HEADER_LINES = re.compile(rb"(?:From .*\n)?(?:[A-Za-z][\w.-]*:.*\n(?:[ \t].*\n)*)+")
_MAIL_HEADER = re.compile(rb"^(?:content-type|mime-version):", re.IGNORECASE | re.MULTILINE)
_MOST_HEADER_BYTES = 2**18
_SIGNATURE_TYPES = ("pkcs7-signature", "x-pkcs7-signature", "pgp-signature")
_TEXT_TYPES = ("text/plain", "text/html", "text/enriched")
_FORWARDED_TYPES = ("message/rfc822", "message/global")


class Part(NamedTuple):
    """A file in a letter."""

    name: str
    content: bytes
    subject: str
    """That of the nearest letter around it that has one."""
    folders: tuple[str, ...] = ()
    """The names of the forwarded letters that it lies in."""
    is_decoration: bool = False
    """Whether it is a picture that the text shows, or a visiting card."""


def is_letter(content: bytes) -> bool:
    """Whether it starts with the headers of a MIME letter, or of a part of one."""
    headers = _HEADER_LINES.match(content[:_MOST_HEADER_BYTES].removeprefix(b"\xef\xbb\xbf"))
    return bool(headers and _MAIL_HEADER.search(headers[0]))


def parts_of(letter: Message) -> list[Part]:
    """The files of a letter, and of the letters forwarded in it."""
    pages = [_content(part) for part in letter.walk() if part.get_content_type() == "text/html"]
    links = re.findall(r"cid:([^\s\"'<>)]+)", b" ".join(pages).decode("latin-1"), re.IGNORECASE)
    reader = _PartReader(shown_ids={unquote(link) for link in links})
    return list(reader.parts(letter, subject_of(letter), folders=()))


class _PartReader:
    def __init__(self, shown_ids: set[str]) -> None:
        self._shown_ids = shown_ids
        self._forwarded = self._nameless = 0

    def parts(self, part: Message, subject: str, folders: tuple[str, ...]) -> Iterator[Part]:
        kind, name = part.get_content_type(), file_name_of(part)
        if not part.is_multipart():
            if name or kind not in _TEXT_TYPES or part.get_content_disposition() == "attachment":
                yield self._file(part, name, subject, folders)
            return
        children = cast("list[Message]", part.get_payload())
        if kind in _FORWARDED_TYPES:
            self._forwarded += 1
            folder = f"letter {self._forwarded}"  # Not a message: a file may be saved under it.
            if str(part.get("Content-Transfer-Encoding", "")).strip().lower() == "base64":
                yield Part(folder, _from_base64(children[0]), subject, folders)
                return
            subject, folders = subject_of(children[0]) or subject, (*folders, folder)
        elif kind == "multipart/signed":
            children = children[:1] + [
                each for each in children[1:] if each.get_content_subtype() not in _SIGNATURE_TYPES
            ]
        for child in children:
            yield from self.parts(child, subject, folders)

    def _file(self, part: Message, name: str, subject: str, folders: tuple[str, ...]) -> Part:
        content = _content(part)
        if not name and part.get_content_subtype().endswith("pkcs7-mime"):
            name = "smime.p7m"
        elif not name:
            self._nameless += 1
            name = NAMELESS if self._nameless == 1 else f"{NAMELESS} {self._nameless}"
        is_shown = str(part.get("Content-ID", "")).strip("<> ") in self._shown_ids
        is_card = content[:11].upper() == b"BEGIN:VCARD"
        return Part(
            name=safe_file_name(name),
            content=content,
            subject=subject,
            folders=folders,
            is_decoration=is_card or (is_shown and bool(_PICTURE.match(content))),
        )


def _content(part: Message) -> bytes:
    payload = part.get_payload(decode=True)
    return payload if isinstance(payload, bytes) else b""


def _from_base64(forwarded: Message) -> bytes:
    """A letter that was attached in base64, which RFC 2046 forbids and the parser leaves as is."""
    try:
        return base64.b64decode(_content(forwarded))
    except ValueError:
        raise DocumentFault(tr("a letter that is forwarded in it is damaged")) from None
