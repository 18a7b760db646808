"""A workbook's table of shared strings ([MS-XLS] 2.4.265)."""

import struct
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate

_SST, _CONTINUE, _LONGEST_RECORD = 0x00FC, 0x003C, 8224
_HEAD = 3  # A string's length and its flag of two bytes to a character.
_OPENING = struct.Struct("<HB").pack
_PAIR_STARTS = range(0xD8, 0xDC)


class SharedStrings:
    def __init__(self) -> None:
        self._indexes: dict[str, int] = {}
        self._uses = 0

    def index(self, text: str) -> int:
        self._uses += 1
        return self._indexes.setdefault(text, len(self._indexes))

    def indexes(self, texts: Sequence[str | None]) -> Iterable[int]:
        """With 0 for an empty cell."""
        known, distinct = self._indexes, dict.fromkeys(texts, 0)
        self._uses += len(texts) - sum(texts.count(gap) for gap in ("", None) if gap in distinct)
        for text in filter(None, distinct):
            distinct[text] = known.setdefault(text, len(known))
        return map(distinct.__getitem__, texts)

    def records(self) -> bytes:
        """A string that does not fit goes on in the next record, after its flag."""
        # Contract numbers are ASCII and seldom repeat; names and captions are the opposite.
        strings = [
            _OPENING(len(text), 0) + text.encode() if text.isascii() else _packed(text)
            for text in self._indexes
        ]
        ends = [0, *accumulate(map(len, strings))]
        bodies, done = [struct.pack("<2L", self._uses, len(strings))], 0
        while True:
            fitting = bisect_right(ends, ends[done] + _LONGEST_RECORD - len(bodies[-1])) - 1
            bodies[-1] += b"".join(strings[done:fitting])
            if fitting == len(strings):
                break
            _split(strings[fitting], bodies)
            done = fitting + 1
        kinds = [_SST, *[_CONTINUE] * (len(bodies) - 1)]
        return b"".join(
            struct.pack("<2H", k, len(b)) + b for k, b in zip(kinds, bodies, strict=True)
        )


def _split(string: bytes, bodies: list[bytes]) -> None:
    flag, size = string[2:_HEAD], 1 + string[2]
    if _LONGEST_RECORD - len(bodies[-1]) < _HEAD + 2 * size:
        bodies.append(b"")
    bodies[-1] += string[:_HEAD]
    rest = string[_HEAD:]
    while len(rest) > (room := (_LONGEST_RECORD - len(bodies[-1])) // size * size):
        room -= 2 * (size == 2 and rest[room - 1] in _PAIR_STARTS)  # Readers decode each part.
        bodies[-1] += rest[:room]
        bodies.append(flag)
        rest = rest[room:]
    bodies[-1] += rest


@lru_cache(maxsize=2**13)
def _packed(text: str) -> bytes:
    if max(text) <= "\xff":
        return _OPENING(len(text), 0) + text.encode("latin-1")
    wide = text.encode("utf-16-le")
    return _OPENING(len(wide) // 2, 1) + wide
