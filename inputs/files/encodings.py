"""Telling how a text file is encoded."""

import codecs
import math
import re
from collections import Counter

from .limits import UnreadableError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "cp866", "koi8_r", "mac_cyrillic")
_CP866_HARD_SPACE = 0xFF
_SAMPLE_BYTES = 200_000
_ADVICE = "save it as UTF-8"

# Russian letters, commonest first, weighted by rank; then the signs that Russian text uses.
_LETTERS = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ"
_SIGNS = "«»№–—\xa0“”„’…•·°"
# Likelihoods are logarithms, so those of a text's characters add up.
_LOWER_CASE = {letter: -math.log(rank + 8) for rank, letter in enumerate(_LETTERS)}
_UPPER_CASE = {letter.upper(): likelihood - 0.3 for letter, likelihood in _LOWER_CASE.items()}
_LIKELIHOOD = dict.fromkeys(_SIGNS, -4.0) | _LOWER_CASE | _UPPER_CASE
_FOREIGN_LIKELIHOOD = -12.0
_ODD_PAIR_PENALTY = 3
# Neighbours that betray a wrong code page: a capital after a small letter, or mixed alphabets.
_ODD_PAIR = re.compile(r"(?=[а-яё][А-ЯЁ]|[A-Za-z][А-яЁё]|[А-яЁё][A-Za-z])")
_UTF8_WORD = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")
_RUSSIAN_WORD = re.compile(r"[А-яЁё]{2}")


def decode(data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a Russian code page."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data) or "utf-8"
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if marked or encoding != "utf-8" or _UTF8_WORD.search(data):
            raise UnreadableError(
                f"is {encoding.upper()} except at line {line}: it is cut off, or mixes"
                f" encodings; mend that line and {_ADVICE}"
            ) from None
        return _decode_code_page(data, line)


def _unmarked_utf16(data: bytes) -> str | None:
    """The byte order of UTF-16 that has no mark, told by its zero bytes. None if not UTF-16."""
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    has_many_zeros = max(even, odd) * 20 > len(head)
    are_on_one_side = min(even, odd) * 4 <= max(even, odd)
    if not (has_many_zeros and are_on_one_side):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_code_page(data: bytes, line: int) -> str:
    """The text in the code page that makes it read most like Russian.

    `line` is the first that is not UTF-8, for the message if no code page fits.
    """
    sample = b"\n".join(row for row in data.splitlines() if not row.isascii())[:_SAMPLE_BYTES]
    readings = {page: sample.decode(page, errors="replace") for page in _CODE_PAGES}
    page = max(readings, key=lambda page: _likelihood(readings[page]))
    # With no Russian word to go by, only Windows' signs, such as a hard space, are safe.
    if not _RUSSIAN_WORD.search(readings[page]):
        high_bytes = {byte for byte in set(sample) if byte > 0x7F}
        page = "cp866" if high_bytes == {_CP866_HARD_SPACE} else "cp1251"
    non_ascii = [char for char in readings[page] if not char.isascii()]
    foreign = sum(1 for char in non_ascii if char not in _LIKELIHOOD)
    mixed = len(_ODD_PAIR.findall(readings[page]))
    text = data.decode(page, errors="replace")
    reads_as_russian = foreign * 20 <= len(non_ascii) and mixed * 2 <= len(non_ascii)
    if "\ufffd" in text or not reads_as_russian:
        raise UnreadableError(
            f"is not in UTF-8, UTF-16 or a Russian code page (see line {line}); {_ADVICE}"
        )
    return text


def _likelihood(text: str) -> float:
    """A score that is the higher, the more the text looks like Russian."""
    letters = sum(
        count * _LIKELIHOOD.get(char, _FOREIGN_LIKELIHOOD)
        for char, count in Counter(text).items()
        if not char.isascii()
    )
    return letters - _ODD_PAIR_PENALTY * len(_ODD_PAIR.findall(text))
