"""The bundled font, Liberation Sans, and exact measures of text set in it."""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from ..forms.document import DocumentError
from ..language import tr

REGULAR_FONT = Path(__file__).parent / "fonts" / "LiberationSans-Regular.ttf"
BOLD_FONT = Path(__file__).parent / "fonts" / "LiberationSans-Bold.ttf"
FILES = {False: REGULAR_FONT, True: BOLD_FONT}
"""By whether the font is bold."""


@cache
def char_widths(bold: bool) -> dict[str, float]:
    """The width in ems of each character that the font has."""
    from fontTools.ttLib import TTFont

    font: Any = TTFont(FILES[bold])  # Its tables are untyped.
    with font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[name][0] / em for code, name in font.getBestCmap().items()}


@lru_cache(maxsize=2**14)
def width(text: str, bold: bool = False) -> float:
    """The width of text in ems, with no kerning."""
    widths = char_widths(bold)
    try:
        return sum(map(widths.__getitem__, text))
    except KeyError:
        pass
    try:
        return sum(map(widths.__getitem__, with_stand_ins(text, bold)))
    except KeyError as error:
        (char,) = error.args
        raise DocumentError(
            tr(
                "the PDF font has no glyph for {char!r} (U+{code:04X}) in {text!r}; spell it with"
                " other characters",
                char=char,
                code=ord(char),
                text=text,
            )
        ) from None


def with_stand_ins(text: str, bold: bool) -> str:
    """The text with what the font lacks respelt, where it then reads the same.

    Such characters come unseen with a name that is pasted from Word or a web page.
    """
    present = char_widths(bold)
    return "".join(char if char in present else _stand_in(char) for char in text)


def _stand_in(char: str) -> str:
    if char == "\N{NON-BREAKING HYPHEN}":
        return "-"
    if "\N{ROMAN NUMERAL ONE}" <= char <= "\N{SMALL ROMAN NUMERAL ONE THOUSAND}":
        return unicodedata.normalize("NFKC", char)
    return "" if unicodedata.category(char) == "Cf" else char


def wrapped(text: str, room: float, bold: bool = False) -> list[str]:
    """Lines no wider than `room` ems. A word is cut only if it is wider by itself."""
    room += 1e-6  # So that a rounding error does not wrap text that just fits.
    if width(text, bold) <= room:
        return [text]
    lines: list[str] = []
    space, used = width(" ", bold), 0.0
    for word in text.split(" "):
        length = width(word, bold)
        if lines and used + space + length <= room:
            lines[-1] += f" {word}"
            used += space + length
        else:
            lines += [word] if length <= room else _cut_word(word, room, bold)
            used = width(lines[-1], bold)
    return lines


def _cut_word(word: str, room: float, bold: bool) -> list[str]:
    pieces = [""]
    for char in word:
        if pieces[-1] and width(pieces[-1] + char, bold) > room:
            pieces.append("")
        pieces[-1] += char
    return pieces
