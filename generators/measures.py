"""How wide the columns of a worksheet must be, estimated in widths of a digit."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from itertools import chain
from math import floor
from typing import cast

from ..forms.display import Value, display
from ..forms.document import Run
from ..forms.figures import Figures
from ..forms.layout import PLACES, Kind, Table

PADDING = 1.6
WIDEST_TEXT = 44.0  # Longer text wraps; a figure never does.
CAPTION_LINES = 5
WIDE_CAPTION = 22.0  # Past this width a caption takes more lines, up to twice as many.
_BOLD_CAPTION_FACTOR = 1.08
_BOLD_TOTAL_FACTOR = 1.05

_NARROW = frozenset(" \xa0.,:;'!|/()-iljtfI")
_WIDE = frozenset("ЖФШЩЫЮМДMW№@%—")
_WIDE_LOWER = frozenset("жфшщыюмmw")
_FIRST_EAST_ASIAN = "\u2e80"
_PRINTABLE_ASCII = range(32, 127)


@lru_cache(maxsize=2**16)
def text_width(text: str) -> float:
    """The width of text in Arial and its like, erring on the wide side."""
    return sum(map(_char_width, text))


@cache
def _char_width(char: str) -> float:
    if char in _NARROW:
        return 0.6
    if char in _WIDE or char >= _FIRST_EAST_ASIAN:
        return 1.75
    if char in _WIDE_LOWER:
        return 1.45
    return 1.32 if char.isupper() else 1.03


def _same_width_table() -> bytes:
    """A table for `bytes.translate` that turns all ASCII characters of one width into one."""
    table = bytearray(range(256))
    first_of_width: dict[float, int] = {}
    for code in _PRINTABLE_ASCII:
        table[code] = first_of_width.setdefault(_char_width(chr(code)), code)
    return bytes(table)


_SAME_WIDTH = _same_width_table()


@lru_cache(maxsize=2**12)
def line_count(text: str, width: float) -> int:
    """The number of lines that text takes when it wraps between words."""
    lines, used = 1, 0.0
    for word in text.split():
        length = text_width(word)
        if used and used + length > width:
            lines, used = lines + 1, 0.0
        if length > width:  # The word itself is broken.
            lines += int(length // width)
            length %= width
        used += length + text_width(" ")
    return lines


def content_width(values: Sequence[Value], kind: Kind) -> float:
    """The width of the widest of a column's values, as they are displayed."""
    if kind in PLACES:
        return _widest_figure(cast("Sequence[Decimal | int | None]", values), kind)
    if kind is Kind.DATE:
        return text_width("00.00.0000")
    return _widest_text(cast("Sequence[str | None]", values), kind)


def _widest_text(values: Sequence[str | None], kind: Kind) -> float:
    if len(values) == 1:
        return text_width(values[0] or "")
    if kind is Kind.CODE:
        # Hot path: thousands of contract numbers have only a few patterns of character widths.
        joined = "\n".join(filter(None, values))
        if joined.isascii():
            patterns = set(joined.encode().translate(_SAME_WIDTH).split(b"\n"))
            return max(map(text_width, map(bytes.decode, patterns)))
    return max(map(text_width, filter(None, set(values))), default=0.0)


def _widest_figure(numbers: Sequence[Decimal | int | None], kind: Kind) -> float:
    least, most = _whole_extremes(numbers)
    width = _figure_width(kind, len(str(most)), is_negative=False) if most >= 0 else 0
    if least < 0:
        width = max(width, _figure_width(kind, len(str(-least)), is_negative=True))
    return width


def _whole_extremes(numbers: Sequence[Decimal | int | None]) -> tuple[int, int]:
    """The least and the greatest number, rounded down so that −0.5 keeps its sign."""
    if type(numbers) is Figures:
        return numbers.whole_extremes()
    if isinstance(numbers, range):  # Row numbers, which ascend.
        return numbers[0], numbers[-1]
    nonzero = list(filter(None, numbers))
    return floor(min(nonzero, default=0)), floor(max(nonzero, default=0))


@cache
def _figure_width(kind: Kind, whole_digits: int, is_negative: bool) -> float:
    """The width of any figure with that many digits before the comma: all digits are as wide."""
    nines = Decimal(10**whole_digits - 1)
    return text_width(display(-nines if is_negative else nines, kind))


@lru_cache(maxsize=2**10)
def caption_width(caption: str) -> float:
    """The least width at which a caption breaks no word and does not take too many lines."""
    longest_word = max(map(text_width, caption.split()), default=0.0)
    on_one_line = text_width(caption)
    wrapped = min(on_one_line / CAPTION_LINES, max(WIDE_CAPTION, on_one_line / (2 * CAPTION_LINES)))
    return _BOLD_CAPTION_FACTOR * max(longest_word, wrapped)


def column_widths(table: Table, runs: Iterable[Run]) -> list[float]:
    """For each column, the width that its caption and values need, with padding."""
    widths = list(map(caption_width, table.captions))
    for run in _joined_by_line(runs):
        column = 0
        for cell, values in zip(run.line, run.columns, strict=True):
            if cell.span == 1:
                width = content_width(values, cell.kind)
                if run.is_total:
                    width *= _BOLD_TOTAL_FACTOR
                if width > WIDEST_TEXT and cell.kind not in PLACES:
                    width = WIDEST_TEXT
                if width > widths[column]:
                    widths[column] = width
            column += cell.span
    return [width + PADDING for width in widths]


def _joined_by_line(runs: Iterable[Run]) -> list[Run]:
    """One run for each line of the layout, with all its rows: long columns are measured faster."""
    by_line: defaultdict[int, list[Run]] = defaultdict(list)
    for run in runs:
        by_line[id(run.line)].append(run)
    return [alike[0] if len(alike) == 1 else _joined(alike) for alike in by_line.values()]


def _joined(runs: Sequence[Run]) -> Run:
    pieces_by_column = zip(*(run.columns for run in runs), strict=True)
    columns = [list(chain.from_iterable(pieces)) for pieces in pieces_by_column]
    return runs[0]._replace(columns=columns)


def stretched(widths: Sequence[float], least_total: float) -> list[float]:
    """The widths, enlarged in proportion if they add up to less than `least_total`."""
    factor = max(1.0, least_total / sum(widths))
    return [width * factor for width in widths]
