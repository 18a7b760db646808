"""How wide columns must be, in widths of a digit."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from itertools import chain
from math import floor
from typing import Any

from ..forms.display import display
from ..forms.document import Run
from ..forms.figures import Figures
from ..forms.layout import PLACES, Kind, Table

PADDING = 1.6
WIDEST_TEXT = 44.0
CAPTION_LINES = 5
WIDE_CAPTION = 22.0  # Past this width a caption takes more lines, up to twice as many.

_NARROW = frozenset(" \xa0.,:;'!|/()-iljtfI")
_WIDE = frozenset("ЖФШЩЫЮМДMW№@%—")
_WIDE_LOWER = frozenset("жфшщыюмmw")


@lru_cache(maxsize=2**16)
def text_width(text: str) -> float:
    """An estimate for Arial and its like that errs on the wide side."""
    return sum(map(_char_width, text))


@cache
def _char_width(char: str) -> float:
    return (
        0.6 if char in _NARROW
        else 1.75 if char in _WIDE or char > "\u2e7f"
        else 1.45 if char in _WIDE_LOWER
        else 1.32 if char.isupper()
        else 1.03
    )  # fmt: skip


# Each ASCII character as the first of its width.
_FIRSTS = {_char_width(chr(code)): code for code in range(126, 31, -1)}
_OUTLINES = bytes(_FIRSTS[_char_width(chr(n))] if 32 <= n < 127 else n for n in range(256))


@lru_cache(maxsize=2**12)
def line_count(text: str, width: float) -> int:
    """The lines that text takes when it wraps between words."""
    lines, used = 1, 0.0
    for word in text.split():
        length = text_width(word)
        if used and used + length > width:
            lines, used = lines + 1, 0.0
        lines += int(length // width) if length > width else 0
        used += (length % width if length > width else length) + text_width(" ")
    return lines


def content_width(values: Sequence[Any], kind: Kind) -> float:
    if kind is Kind.DATE:
        return text_width("00.00.0000")
    if kind in PLACES:
        least, most = _whole_extremes(values)
        width = _figure_width(kind, len(str(most)), False) if most >= 0 else 0
        return max(width, _figure_width(kind, len(str(least)), True)) if least < 0 else width
    texts: Iterable[str] = filter(None, values)
    if kind is Kind.CODE and len(values) > 1:
        joined = "\n".join(filter(None, values))
        if joined.isascii():  # Thousands of contract numbers have only a few outlines.
            texts = map(bytes.decode, set(joined.encode().translate(_OUTLINES).split(b"\n")))
    return max(map(text_width, set(texts)), default=0.0)


def _whole_extremes(numbers: Sequence[Any]) -> tuple[int, int]:
    """Rounded down, so that −0.5 keeps its sign."""
    if type(numbers) is Figures:
        return numbers.whole_extremes()
    present = (
        [numbers[0], numbers[-1]] if isinstance(numbers, range) else list(filter(None, numbers))
    )
    return floor(min(present, default=0)), floor(max(present, default=0))


@cache
def _figure_width(kind: Kind, whole_characters: int, is_negative: bool) -> float:
    """Digits are all of one width."""
    nines = Decimal(10 ** (whole_characters - is_negative) - 1)
    return text_width(display(-nines if is_negative else nines, kind))


@lru_cache(maxsize=2**10)
def caption_width(caption: str) -> float:
    """No word is broken, and no caption towers over the page."""
    longest_word = max(map(text_width, caption.split()), default=0.0)
    whole = text_width(caption)
    folded = min(whole / CAPTION_LINES, max(WIDE_CAPTION, whole / (2 * CAPTION_LINES)))
    return 1.08 * max(longest_word, folded)  # Captions are bold.


def column_widths(table: Table, runs: Iterable[Run]) -> list[float]:
    widths = list(map(caption_width, table.captions))
    alike: defaultdict[int, list[Run]] = defaultdict(list)
    for run in runs:
        alike[id(run.line)].append(run)
    for run, *others in alike.values():
        start = 0
        for cell, first, *rest in zip(run.line, *(r.columns for r in (run, *others)), strict=True):
            if cell.span == 1:
                values = [*first, *chain.from_iterable(rest)] if rest else first
                width = content_width(values, cell.kind) * (1.05 if run.is_total else 1)
                if width > widths[start]:
                    limit = width if cell.kind in PLACES else max(WIDEST_TEXT, widths[start])
                    widths[start] = min(width, limit)
            start += cell.span
    return [width + PADDING for width in widths]


def stretched(widths: Sequence[float], least_total: float) -> list[float]:
    factor = max(1.0, least_total / sum(widths))
    return [width * factor for width in widths]
