"""The names of received files: decoding them, and making them safe to save under."""

import base64
import quopri
import re
import unicodedata
from contextlib import suppress
from email.message import Message
from pathlib import PurePosixPath

NAMELESS = "attachment"
# File systems allow 255; the rest is room for the endings of a signature and a receipt.
_MOST_NAME_BYTES = 220
_RUSSIAN_CODE_PAGES = ("cp1251", "koi8-r", "cp866")
_RAREST_FIRST = "ъёфэщцюшжхйчбзгьыяупдмклврстниаео"
_ENCODED_WORD = re.compile(r"=\?([^?*\s]+)[^?\s]*\?([BbQq])\?([^?]*)\?=")
_ENCODED_WORDS = re.compile(rf"{_ENCODED_WORD.pattern}(?:\s*{_ENCODED_WORD.pattern})*")
_WINDOWS_DEVICE = re.compile(
    r"(?:CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(?:COM|LPT)[0-9¹²³]) *(?:\.|$)", re.IGNORECASE
)


def file_name_of(part: Message) -> str:
    """The name that the sender gave to a part of a letter, or an empty string."""
    for header, parameter in (("Content-Disposition", "filename"), ("Content-Type", "name")):
        # The newer parser cuts an unquoted name at its first space, and drops raw bytes.
        plain = Message()
        plain[header] = _header_text(part, header)
        value = plain.get_param(parameter, header=header)
        if isinstance(value, tuple):  # RFC 2231: each character stands for a byte.
            charset, _, text = value
            with suppress(UnicodeEncodeError):
                text = _decoded(text.encode("latin-1"), charset)
            value = text
        if value:
            return _ENCODED_WORDS.sub(_decoded_words, value)
    return ""


def subject_of(letter: Message) -> str:
    return _ENCODED_WORDS.sub(_decoded_words, _header_text(letter, "Subject"))


def safe_file_name(name: str) -> str:
    """The last part of a name that the sender chose, as Windows and Linux can both save it."""
    last_part = unicodedata.normalize("NFC", re.split(r"[/\\]", name)[-1])
    visible = "".join(
        "_" if unicodedata.category(char) in ("Cc", "Cf", "Cs", "Zl", "Zp") else char
        for char in last_part
    )
    safe = re.sub(r'[:*?"<>|]', "_", visible).strip(". ") or NAMELESS
    if _WINDOWS_DEVICE.match(safe):
        safe = f"_{safe}"
    if len(safe.encode()) <= _MOST_NAME_BYTES:
        return safe
    ending = PurePosixPath(safe).suffix[:8]
    start = safe.encode()[: _MOST_NAME_BYTES - len(ending.encode())]
    return (start.decode(errors="ignore") + ending).rstrip(". ")


def _header_text(part: Message, header: str) -> str:
    """A header on one line, with its raw bytes read as text and its encoded words left."""
    value = next((text for name, text in part.raw_items() if name.lower() == header.lower()), "")
    return _decoded(re.sub(r"[\r\n]", "", value).encode("utf-8", "surrogateescape"))


def _decoded_words(run: re.Match[str]) -> str:
    """The text of adjacent words of RFC 2047. Some programs split a letter between two."""
    pieces: list[tuple[str, bytes]] = []
    for charset, encoding, text in _ENCODED_WORD.findall(run[0]):
        try:
            if encoding in "Bb":
                data = base64.b64decode(text + "==")
            else:
                data = quopri.decodestring(text.encode(), header=True)
        except ValueError:
            return run[0]
        if pieces and pieces[-1][0] == charset:
            data = pieces.pop()[1] + data
        pieces.append((charset, data))
    return "".join(_decoded(data, charset) for charset, data in pieces)


def _decoded(data: bytes, charset: str | None = None) -> str:
    """The text in its declared charset, or in UTF-8, or in the likeliest Russian code page."""
    for each in filter(None, (charset, "utf-8")):
        with suppress(LookupError, ValueError):
            return data.decode(each)
    readings = [data.decode(page, errors="replace") for page in _RUSSIAN_CODE_PAGES]
    return max(readings, key=_likeness_to_russian)


def _likeness_to_russian(text: str) -> int:
    """A score that grows with common letters, and falls with odd signs and odd capitals."""
    penalty = len(_RAREST_FIRST)
    ranks = [_RAREST_FIRST.find(c) for c in text.lower() if not c.isascii() and c not in "№«»–—"]
    capitals_inside_words = len(re.findall("[а-яё][А-ЯЁ]", text))
    # KOI8-R and windows-1251 swap each other's cases, and names are mostly in small letters.
    capitals = len(re.findall("[А-ЯЁ]", text))
    letters = sum(-penalty if rank < 0 else rank for rank in ranks)
    return letters - penalty * capitals_inside_words - 2 * capitals
