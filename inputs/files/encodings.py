"""Telling how a text file is encoded."""

import codecs
import io
import math
import re
from collections import Counter

from ...language import tr
from .limits import MEGABYTE, UnreadableError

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

# Russian letters, commonest first, weighted by rank; then the signs that Russian text uses.
_LETTERS = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ"
_SIGNS = "«»№–—\xa0“”„’…•·°"
# Likelihoods are logarithms, so those of a text's characters add up.
_LOWER_CASE = {letter: -math.log(rank + 8) for rank, letter in enumerate(_LETTERS)}
_UPPER_CASE = {letter.upper(): likelihood for letter, likelihood in _LOWER_CASE.items()}
_LIKELIHOOD = dict.fromkeys(_SIGNS, -4.0) | _LOWER_CASE | _UPPER_CASE
_FOREIGN_LIKELIHOOD = -12.0
_ODD_PAIR_PENALTY = 6
# KOI8-R turns the capitals of windows-1251 into small letters, so a few abbreviations read as well
# in either. It is much the rarer, and has to win by a margin or by words that the market uses.
_KOI8_PENALTY = 5
_KNOWN_WORD_BONUS = 10
_KNOWN_WORDS = re.compile(
    "НЦЗ|КОМ|ДПМ|НГО|ГТП|ФСК|АТС|ЦФР|ТЭЦ|ГЭС|АЭС|ГРЭС|ООО|[ПОЗ]АО|да|нет|ДА|НЕТ|мощность|энергия"
    "|январь|февраль|март|апрель|май|июнь|июль|август|сентябрь|октябрь|ноябрь|декабрь"
)
_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f])+")
_FROM_NON_ASCII = re.compile(rb"[A-Za-z]?[\x80-\xff][^\r\n]*")
# Neighbours that betray a wrong code page: a capital after a small letter, or mixed alphabets.
_ODD_PAIR = re.compile(r"(?=[а-яё][А-ЯЁ]|[A-Za-z][А-яЁё]|[А-яЁё][A-Za-z])")
_UTF8_WORD = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")
_RUSSIAN_WORD = re.compile(r"[А-яЁё]{2}")


def decode(data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a Russian code page."""
    return data.decode(encoding_of(data)).lstrip("\ufeff")


def text_stream(data: bytes, encoding: str) -> io.TextIOWrapper:
    """The text to be read in pieces, so that it is never held whole."""
    return io.TextIOWrapper(io.BytesIO(data), encoding=encoding, newline="")


def encoding_of(data: bytes) -> str:
    """The encoding in which the whole file can be read."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data) or "utf-8"
    offset = _first_undecodable(data, encoding)
    if offset is None:
        return encoding
    line = data.count(b"\n", 0, offset) + 1
    if marked or encoding != "utf-8" or _UTF8_WORD.search(data):
        raise UnreadableError(
            tr(
                "is {encoding} except at line {line}: it is cut off, or mixes encodings; mend"
                " that line and save it as UTF-8",
                encoding=encoding.upper(),
                line=line,
            )
        )
    return code_page_of(data, line)


def _first_undecodable(data: bytes, encoding: str) -> int | None:
    """The offset of the first byte that is not in the encoding, if there is one."""
    decoder = codecs.getincrementaldecoder(encoding)()
    for start in range(0, len(data), MEGABYTE):
        end = min(start + MEGABYTE, len(data))
        try:
            decoder.decode(data[start:end], final=end == len(data))
        except UnicodeDecodeError as error:
            return end - len(error.object) + error.start
    return None


def _unmarked_utf16(data: bytes) -> str | None:
    """The byte order of UTF-16 that has no mark, told by its zero bytes. None if not UTF-16."""
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    has_many_zeros = max(even, odd) * 20 > len(head)
    are_on_one_side = min(even, odd) * 4 <= max(even, odd)
    if not (has_many_zeros and are_on_one_side):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def code_page_of(data: bytes, line: int) -> str:
    """The code page that makes the text read most like Russian.

    `line` is the first that is not UTF-8, for the message if no code page fits.
    """
    sample = bytearray()
    for match in _FROM_NON_ASCII.finditer(data):
        sample += match[0][:_SAMPLE_BYTES] + b"\n"
        if len(sample) >= _SAMPLE_BYTES:
            break
    readings = {page: sample.decode(page, errors="replace") for page in _CODE_PAGES}
    likelihoods = {page: _likelihood(text) for page, text in readings.items()}
    likelihoods["koi8_r"] -= _KOI8_PENALTY
    page = max(likelihoods, key=lambda page: likelihoods[page])
    # With no Russian word to go by, only Windows' signs, such as a hard space, are safe.
    if not _RUSSIAN_WORD.search(readings[page]):
        high_bytes = {byte for byte in set(sample) if byte > 0x7F}
        page = "cp866" if high_bytes == {_CP866_HARD_SPACE} else "cp1251"
    non_ascii = [char for char in readings[page] if not char.isascii()]
    foreign = sum(1 for char in non_ascii if char not in _LIKELIHOOD)
    mixed = len(_ODD_PAIR.findall(readings[page]))
    reads_as_russian = foreign * 20 <= len(non_ascii) and mixed * 2 <= len(non_ascii)
    if not reads_as_russian or _first_undecodable(data, page) is not None:
        raise UnreadableError(
            tr(
                "is not in UTF-8, UTF-16 or a Russian code page (see line {line}); save it as"
                " UTF-8",
                line=line,
            )
        )
    return page


def _likelihood(text: str) -> float:
    """A score that is the higher, the more the text looks like Russian."""
    words = set(_WORD.findall(text))  # A word repeated in every row is no more evidence than one.
    known = sum(1 for word in words if _KNOWN_WORDS.fullmatch(word))
    text = " ".join(sorted(words))
    letters = sum(
        count * _LIKELIHOOD.get(char, _FOREIGN_LIKELIHOOD)
        for char, count in Counter(text).items()
        if not char.isascii()
    )
    return letters + _KNOWN_WORD_BONUS * known - _ODD_PAIR_PENALTY * len(_ODD_PAIR.findall(text))
