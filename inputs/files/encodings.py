"""Telling how a text file is encoded."""

import codecs
import math
import re
from collections import Counter

from .limits import UnreadableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "cp866", "koi8_r", "mac_cyrillic")
_SAMPLE_BYTES = 200_000
_ADVICE = "save it as UTF-8"

# Russian letters, commonest first, weighted by rank; then the signs that Russian text uses.
_LETTERS = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ"
_SIGNS = "«»№–—\xa0“”„’…•·°"
_LIKELIHOOD = dict.fromkeys(_SIGNS, -4.0) | {
    case(letter): -math.log(rank + 8) - penalty
    for rank, letter in enumerate(_LETTERS)
    for case, penalty in ((str.lower, 0.0), (str.upper, 0.3))
}
_FOREIGN = -12.0
_ODD_PAIR = re.compile(r"(?=[а-яё][А-ЯЁ]|[A-Za-z][А-яЁё]|[А-яЁё][A-Za-z])")
_UTF8_WORD = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")
_RUSSIAN_WORD = re.compile(r"[А-яЁё]{2}")


def decode(data: bytes) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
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
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 20 <= len(head) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_code_page(data: bytes, line: int) -> str:
    """The Russian code page under which the text reads most like Russian."""
    sample = b"\n".join(row for row in data.splitlines() if not row.isascii())[:_SAMPLE_BYTES]
    readings = {page: sample.decode(page, errors="replace") for page in _CODE_PAGES}
    page = max(readings, key=lambda page: _likelihood(readings[page]))
    # With no Russian word to go by, only Windows' signs, such as a hard space, are safe.
    if not _RUSSIAN_WORD.search(readings[page]):
        page = "cp866" if set(sample) - set(range(128)) == {0xFF} else "cp1251"
    special = [char for char in readings[page] if not char.isascii()]
    foreign = sum(char not in _LIKELIHOOD for char in special)
    mixed = len(_ODD_PAIR.findall(readings[page]))
    text = data.decode(page, errors="replace")
    if "\ufffd" in text or foreign * 20 > len(special) or mixed * 2 > len(special):
        raise UnreadableError(
            f"is not in UTF-8, UTF-16 or a Russian code page (see line {line}); {_ADVICE}"
        )
    return text


def _likelihood(text: str) -> float:
    letters = sum(
        count * _LIKELIHOOD.get(char, _FOREIGN)
        for char, count in Counter(text).items()
        if not char.isascii()
    )
    return letters - 3 * len(_ODD_PAIR.findall(text))
