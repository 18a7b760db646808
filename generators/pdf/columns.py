"""Measuring and painting the cells of a table, a column at a time.

This is the hot path of PDF, so it is dense. All digits are equally wide, so a text is as wide as
its shape, which has a zero for each digit. Thousands of figures, dates or contract numbers have
only a few shapes, and each shape is measured and placed once. A cell is placed from the middle of
its row, so its operators do not depend on where the row stands or how tall it is.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import repeat, starmap
from operator import mod
from typing import NamedTuple

from ...forms.display import Value, display
from ...forms.document import DocumentError
from ...forms.figures import Figures
from ...forms.layout import PLACES, TEXT_KINDS, Kind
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
        self._texts, self._kind = _displayed(values, kind), kind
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


def _displayed(values: Sequence[Value], kind: Kind) -> list[str]:
    """What `display` gives for each value."""
    if type(values) is Figures and values.places and values.places == PLACES.get(kind):
        return _displayed_figures(values)
    if kind is Kind.INTEGER and set(map(type, values)) == {int}:
        return list(map(str, values))
    if kind in PLACES:  # Equal figures may print otherwise, as 0 and -0 do.
        return list(map(display, values, repeat(kind)))
    texts = {value: display(value, kind) for value in set(values)}
    return list(map(texts.__getitem__, values))


def _displayed_figures(figures: Figures) -> list[str]:
    parts = map(divmod, map(abs, figures.units), repeat(10**figures.places))
    joined = "\n".join(starmap(f"{{:_}},{{:0{figures.places}}}".format, parts))
    texts = joined.replace("_", "\xa0").split("\n")
    if min(figures.units) < 0:
        texts = [f"-{t}" if unit < 0 else t for t, unit in zip(texts, figures.units, strict=True)]
    for index in figures.gaps():
        texts[index] = ""
    return texts
