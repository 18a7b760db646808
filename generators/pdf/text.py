"""The operators that show text. They stay a `str` until their page is encoded as a whole."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ..typeface import char_widths, width, with_stand_ins
from .fonts import BASE_CHARACTERS, Part, part_and_code

LINE_HEIGHT = 1.2
_BASELINE = 0.3467  # In ems below the middle of a line: half of the ascent less the descent.
_SHARE_ON_THE_LEFT = {"left": 0.0, "center": 0.5, "right": 1.0}
_RARE = re.compile(f"[^\n{re.escape(BASE_CHARACTERS)}]")
# No text holds a line break, so none can pass for this operator.
_FONT_SELECTION = re.compile(rb"\n/([RB]\d*) ")


class Font(NamedTuple):
    size: float
    bold: bool = False

    @property
    def selection(self) -> str:
        return _selection(Part(self.bold), self.size)


class Box(NamedTuple):
    """Where text stands across the page, in points, and how it is set."""

    left: float
    width: float
    align: str
    font: Font

    def position(self, ems: float, y: float = 0.0) -> str:
        """The operator that starts a line so wide, with its middle at height `y`."""
        size = self.font.size
        x = self.left + (self.width - ems * size) * _SHARE_ON_THE_LEFT[self.align]
        return f"1 0 0 1 {x:.2f} {y - _BASELINE * size:.2f} Tm"

    def show(self, lines: Sequence[str], y: float = 0.0) -> str:
        """The operators for lines whose middle is at height `y`, once the font is selected."""
        step = self.font.size * LINE_HEIGHT
        top = y + (len(lines) - 1) * step / 2
        operators = ""
        for index, line in enumerate(lines):
            ems, shown = _shown(line, self.font)
            if shown:
                operators += self.position(ems, top - index * step) + shown
        return operators


def has_rare(text: str) -> bool:
    """Whether it has a character beyond the base part of the font."""
    return _RARE.search(text) is not None


def escaped(text: str) -> str:
    """The text as it stands between the brackets of a PDF string."""
    return text.replace("\\", "\\\\").replace("(", "\\(").replace(")", "\\)")


def parts_used(content: bytes) -> set[Part]:
    """The parts of the font that a page's operators select."""
    return {Part.named(name.decode()) for name in set(_FONT_SELECTION.findall(content))}


@lru_cache(maxsize=2**14)
def _shown(text: str, font: Font) -> tuple[float, str]:
    """The text's width in ems, and the operators that show it."""

    def from_its_block(rare: re.Match[str]) -> str:
        """Breaks the string off, to show one character from another part of the font."""
        part, code = part_and_code(rare[0], font.bold)
        return f")Tj{_selection(part, font.size)}(\\{code:o})Tj{font.selection}("

    if has_rare(text):
        text = _visible(with_stand_ins(text, font.bold), font.bold)
    string = _RARE.sub(from_its_block, escaped(text))
    return width(text, font.bold), f"({string})Tj\n" if text else ""


@cache
def _selection(part: Part, size: float) -> str:
    return f"\n/{part.name} {size:g} Tf\n"


def _visible(text: str, bold: bool) -> str:
    """The text without soft hyphens and marks of direction, and with и + breve joined into й."""
    text = "".join(char for char in text if unicodedata.category(char) != "Cf")
    joined = unicodedata.normalize("NFC", text)
    if all(char in char_widths(bold) for char in joined) and width(joined, bold) <= width(
        text, bold
    ):
        return joined
    return text
