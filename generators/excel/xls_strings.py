"""A workbook's table of shared strings ([MS-XLS] 2.4.265). A text cell holds an index into it."""

import struct
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, count
from typing import cast

_TABLE_ID, _CONTINUE_ID = 0x00FC, 0x003C
_LONGEST_BODY = 8224
# A packed string starts with its length in characters, and a flag for their width.
_pack_header = struct.Struct("<HB").pack
_FLAG_AT, _HEADER_SIZE = 2, 3
_ONE_BYTE, _TWO_BYTES = 0, 1
_HIGH_SURROGATE_BYTES = range(0xD8, 0xDC)
_SHORT = 64
_HEADERS = [_pack_header(size, _ONE_BYTE).decode("latin-1") for size in range(_SHORT)]


class SharedStrings:
    def __init__(self) -> None:
        self._indexes: defaultdict[str, int] = defaultdict(count().__next__)
        self._cell_count = 0

    def index(self, text: str) -> int:
        """The index of one cell's text, which is added if it is new."""
        self._cell_count += 1
        return self._indexes[text]

    def indexes(self, texts: Sequence[str | None]) -> Iterable[int]:
        """The index of each text in a column, with 0 for an empty cell."""
        if all(texts):  # Hot path: each text is looked up once, and not in a Python loop.
            self._cell_count += len(texts)
            return map(self._indexes.__getitem__, cast("Sequence[str]", texts))
        return [self.index(text) if text else 0 for text in texts]

    def records(self) -> bytes:
        """The table's record, and as many continuation records as its strings need."""
        first, *further = self._bodies()
        records = [_record(_TABLE_ID, first), *(_record(_CONTINUE_ID, body) for body in further)]
        return b"".join(records)

    def _bodies(self) -> list[bytes]:
        # Hot path: the strings are held with a character for each byte, and encoded in bulk.
        # ASCII texts skip the cache of `_packed`: most are contract numbers, which seldom repeat.
        strings = [
            _HEADERS[size] + text
            if (size := len(text)) < _SHORT and text.isascii()
            else _packed(text)
            for text in self._indexes
        ]
        offsets = [0, *accumulate(map(len, strings))]
        bodies = [struct.pack("<2L", self._cell_count, len(strings))]
        start = 0
        while True:
            room = _LONGEST_BODY - len(bodies[-1])
            end = bisect_right(offsets, offsets[start] + room) - 1
            bodies[-1] += "".join(strings[start:end]).encode("latin-1")  # All that fit whole.
            if end == len(strings):
                return bodies
            _append_across_records(strings[end].encode("latin-1"), bodies)
            start = end + 1


def _record(record_id: int, body: bytes) -> bytes:
    return struct.pack("<2H", record_id, len(body)) + body


def _append_across_records(string: bytes, bodies: list[bytes]) -> None:
    """Appends a string that does not fit the last body. Each further body repeats its flag."""
    flag = string[_FLAG_AT]
    char_size = 2 if flag == _TWO_BYTES else 1
    if _LONGEST_BODY - len(bodies[-1]) < _HEADER_SIZE + 2 * char_size:
        bodies.append(b"")  # A header must stay with its first character, which may be a pair.
    bodies[-1] += string[:_HEADER_SIZE]
    rest = string[_HEADER_SIZE:]
    while len(rest) > (room := (_LONGEST_BODY - len(bodies[-1])) // char_size * char_size):
        if flag == _TWO_BYTES and rest[room - 1] in _HIGH_SURROGATE_BYTES:
            room -= char_size  # Readers decode each part alone, so a surrogate pair stays whole.
        bodies[-1] += rest[:room]
        bodies.append(bytes([flag]))
        rest = rest[room:]
    bodies[-1] += rest


@lru_cache(maxsize=2**13)
def _packed(text: str) -> str:
    """The string as the table holds it, with a character for each byte."""
    if max(text) <= "\xff":
        return _pack_header(len(text), _ONE_BYTE).decode("latin-1") + text
    encoded = text.encode("utf-16-le")
    return (_pack_header(len(encoded) // 2, _TWO_BYTES) + encoded).decode("latin-1")
