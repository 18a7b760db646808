"""Measuring and painting the cells of a table, a column at a time.

This is the hot path of PDF, so it is dense. All digits are equally wide, so a text is as wide as
its shape, which has a zero for each digit. Thousands of figures, dates or contract numbers have
only a few shapes, and each shape is measured and placed once. A cell is placed from the middle of
its row, so its operators do not depend on where the row stands or how tall it is.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import mod
from typing import NamedTuple

from ...forms.display import Value, displayed
from ...forms.document import DocumentError
from ...forms.layout import TEXT_KINDS, Kind
from ...language import tr
from ..typeface import width, wrapped
from .text import Box, escaped, has_rare

_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"000000000")


class Painted(NamedTuple):
    operators: Iterator[str]
    """Those of each cell."""
    line_counts: list[int] | None = None
    """None if no cell wraps."""


class PrintedColumn:
    """The texts that one cell of a layout shows, in all its rows."""

    def __init__(self, values: Sequence[Value], kind: Kind, bold: bool) -> None:
        self._texts, self._kind = displayed(values, kind), kind
        joined = "\n".join(self._texts).encode(errors="surrogatepass")
        shapes = joined.translate(_DIGITS_TO_ZERO).split(b"\n")
        distinct = {shape: shape for shape in set(shapes)}
        self._shapes = list(map(distinct.__getitem__, shapes))  # Equal shapes share their memory.
        try:
            self._widths = {shape: _shape_width(shape, bold) for shape in distinct}
        except DocumentError:
            self._widths = {}
        if not self._widths or len(shapes) != len(self._texts):
            for text in self._texts:  # One has a line break or lacks a glyph: let it be named.
                width(text, bold)
        self.widest = max(self._widths.values())
        """In ems."""

    def paint(self, box: Box, room: float) -> Painted:
        """The cells in their box. A text wider than `room` ems wraps."""
        characters = b"".join(self._widths).decode()
        if self.widest > room or has_rare(characters):
            return self._paint_each(box, room)
        patterns = {
            shape: box.position(ems) + "(%s)Tj\n" if shape else "%s"
            for shape, ems in self._widths.items()
        }
        texts = self._texts if escaped(characters) == characters else map(escaped, self._texts)
        return Painted(map(mod, map(patterns.__getitem__, self._shapes), texts))

    def _paint_each(self, box: Box, room: float) -> Painted:
        operators: dict[str, str] = {}
        line_counts: dict[str, int] = {}
        for text in dict.fromkeys(self._texts):
            lines = wrapped(text, room, box.font.bold)
            if len(lines) > 1 and self._kind not in TEXT_KINDS:
                raise DocumentError(
                    tr("the figure {text} does not fit its column on an A4 page", text=text)
                )
            operators[text], line_counts[text] = box.show(lines), len(lines)
        return Painted(
            operators=map(operators.__getitem__, self._texts),
            line_counts=list(map(line_counts.__getitem__, self._texts)),
        )


@lru_cache(maxsize=2**14)
def _shape_width(shape: bytes, bold: bool) -> float:
    return width(shape.decode(errors="surrogatepass"), bold)
