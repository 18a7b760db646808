"""Where a PDF puts its texts and rules, by the widths and the maps to Unicode that it holds."""

import io
import re
from functools import cache
from typing import NamedTuple

import pypdf

_TOKEN = re.compile(rb"\((?:\\.|[^\\()])*\)|[^\s()]+", re.DOTALL)
_ESCAPE = re.compile(rb"\\([0-7]{3}|.)", re.DOTALL)
_ASCENT, _DESCENT = 0.905, 0.212  # Of Liberation Sans, in ems.


class Mark(NamedTuple):
    """A line of text, or a rule if `text` is empty."""

    bottom: float
    top: float
    left: float
    right: float
    text: str = ""


@cache
def characters(to_unicode):
    sections = b"".join(re.findall(rb"beginbfchar(.*?)endbfchar", to_unicode, re.DOTALL))
    pairs = re.findall(rb"<(\w\w)> <(\w+)>", sections)
    return {int(code, 16): chr(int(char, 16)) for code, char in pairs}


def pages_of_marks(content):
    """Each page's width, height and marks, in the order of painting."""
    pages = pypdf.PdfReader(io.BytesIO(content), strict=True).pages
    fonts = {
        name.encode(): (
            characters(font["/ToUnicode"].get_data()),
            dict(enumerate(font["/Widths"], start=font["/FirstChar"])),
        )
        for name, font in fonts_of(pages[0]).items()
    }
    return [(*page.mediabox[2:], _marks(page.get_contents().get_data(), fonts)) for page in pages]


def fonts_of(page):
    return {name: font.get_object() for name, font in page["/Resources"]["/Font"].items()}


def _marks(operators, fonts):
    marks, operands, lifts = [], [], [0.0]
    for token in _TOKEN.findall(operators):
        if not token.isalpha():
            operands.append(token)
            continue
        if token == b"q":
            lifts.append(lifts[-1])
        elif token == b"Q":
            lifts.pop()
        elif token == b"cm":
            assert operands[:5] == [b"1", b"0", b"0", b"1", b"0"]
            lifts[-1] += float(operands[5])
        elif token == b"Tf":
            (chars, widths), size = fonts[operands[0]], float(operands[1])
        elif token in (b"Tm", b"m"):
            x, y = float(operands[-2]), float(operands[-1]) + lifts[-1]
            if token == b"Tm":
                marks.append(Mark(y - _DESCENT * size, y + _ASCENT * size, x, x))
        elif token == b"Tj":
            codes, line = _ESCAPE.sub(_unescaped, operands[0][1:-1]), marks[-1]
            marks[-1] = line._replace(
                right=line.right + sum(map(widths.__getitem__, codes)) * size / 1000,
                text=line.text + "".join(map(chars.__getitem__, codes)),
            )
        elif token == b"l":
            ys, xs = (y, float(operands[1]) + lifts[-1]), (x, float(operands[0]))
            marks.append(Mark(*sorted(ys), *sorted(xs)))
        elif token == b"re":
            left, bottom, width, height = map(float, operands)
            right, bottom, top = left + width, bottom + lifts[-1], bottom + lifts[-1] + height
            marks += [Mark(level, level, left, right) for level in (bottom, top)]
            marks += [Mark(bottom, top, side, side) for side in (left, right)]
        else:
            assert token in b"BT ET B S w J g G".split()
        operands = []
    return marks


def _unescaped(match):
    return bytes([int(match[1], 8)]) if len(match[1]) == 3 else match[1]


def collisions(marks):
    """The pairs in which a text touches another text or a rule."""
    found, reaching = [], []
    for mark in sorted(marks):
        reaching = [lower for lower in reaching if lower.top > mark.bottom]
        found += [
            (lower, mark)
            for lower in reaching
            if lower.left < mark.right and mark.left < lower.right and (lower.text or mark.text)
        ]
        reaching.append(mark)
    return found
