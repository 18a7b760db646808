"""The parts of the bundled font that a PDF embeds.

A part has up to 256 characters, so each takes one byte of a page. The base part serves nearly every
document; any other character brings in its block of Unicode. What a part holds never depends on
a document, so a process cuts it once, and a file does not depend on those made before it.
"""

import hashlib
import io
from functools import cache
from typing import Any, NamedTuple

from ..typeface import FILES, char_widths

BASE_ENCODING = "cp1251"
_ASCII = "".join(map(chr, range(ord(" "), ord("~") + 1)))
_RUSSIAN = "".join(map(chr, range(ord("А"), ord("я") + 1))) + "Ёё"
BASE_CHARACTERS = _ASCII + _RUSSIAN + "\xa0«»„“”№–—·•"
_BLOCK_SIZE = 128
_FIRST_BLOCK_CODE = 128  # Above ASCII, so no code is a bracket or a backslash.
_KEPT_TABLES = {"head", "hhea", "maxp", "OS/2", "hmtx", "cmap", "loca", "glyf", "name", "post"}
_COPYRIGHT_AND_NAMES = [0, 1, 2, 6]
_PDF_EM = 1000


class Part(NamedTuple):
    bold: bool
    block: int | None = None
    """Its block of Unicode; None for the base part."""

    @property
    def name(self) -> str:
        """What a page calls it: R, B, R68."""
        return ("B" if self.bold else "R") + ("" if self.block is None else str(self.block))

    @classmethod
    def named(cls, name: str) -> "Part":
        return cls(bold=name[0] == "B", block=int(name[1:]) if name[1:] else None)

    def characters(self) -> dict[int, str]:
        """Its characters by their codes, in order."""
        if self.block is None:
            codes = BASE_CHARACTERS.encode(BASE_ENCODING)
            return dict(sorted(zip(codes, BASE_CHARACTERS, strict=True)))
        block = map(chr, range(self.block * _BLOCK_SIZE, (self.block + 1) * _BLOCK_SIZE))
        present = char_widths(self.bold)
        return {
            code: char
            for code, char in enumerate(block, start=_FIRST_BLOCK_CODE)
            if char in present
        }


class Subset(NamedTuple):
    """A part as a TrueType font, with its measures in thousandths of an em."""

    name: str
    program: bytes
    first_code: int
    widths: list[int]
    box: list[int]
    ascent: int
    descent: int
    cap_height: int
    to_unicode: bytes


def part_and_code(char: str, bold: bool) -> tuple[Part, int]:
    """Where a character beyond the base part is found."""
    block, place = divmod(ord(char), _BLOCK_SIZE)
    return Part(bold=bold, block=block), _FIRST_BLOCK_CODE + place


@cache
def subset_of(part: Part) -> Subset:
    characters = part.characters()
    font = _cut(part.bold, characters)
    program = io.BytesIO()
    font.save(program)

    def scaled(units: int) -> int:
        return round(units * _PDF_EM / font["head"].unitsPerEm)

    head, ems = font["head"], char_widths(part.bold)
    codes = range(min(characters), max(characters) + 1)
    # A subset's name starts with six capitals that tell it from other subsets of the font.
    tag = "".join(chr(ord("A") + n % 26) for n in hashlib.sha256(program.getvalue()).digest()[:6])
    return Subset(
        name=f"{tag}+{font['name'].getDebugName(6)}",
        program=program.getvalue(),
        first_code=codes[0],
        widths=[round(ems[characters[c]] * _PDF_EM) if c in characters else 0 for c in codes],
        box=[scaled(side) for side in (head.xMin, head.yMin, head.xMax, head.yMax)],
        ascent=scaled(font["hhea"].ascent),
        descent=scaled(font["hhea"].descent),
        cap_height=scaled(font["OS/2"].sCapHeight),
        to_unicode=_to_unicode(characters),
    )


def _cut(bold: bool, characters: dict[int, str]) -> Any:
    """The font with only these characters, found by their codes."""
    from fontTools import subset
    from fontTools.ttLib import TTFont

    file = io.BytesIO(FILES[bold].read_bytes())
    font: Any = TTFont(file, recalcTimestamp=False, recalcBBoxes=False)  # Its tables are untyped.
    for table in set(font.reader.keys()) - _KEPT_TABLES:
        del font[table]
    options = subset.Options(hinting=False, name_IDs=_COPYRIGHT_AND_NAMES, notdef_outline=True)
    options.prune_unicode_ranges = options.prune_codepage_ranges = False  # Slow, and unread.
    subsetter: Any = subset.Subsetter(options)
    subsetter.populate(text="".join(characters.values()))
    subsetter.subset(font)
    glyphs = font.getBestCmap()
    font["cmap"].tables = _symbol_maps({c: glyphs[ord(char)] for c, char in characters.items()})
    return font


def _symbol_maps(glyphs: dict[int, str]) -> list[Any]:
    """The two tables in which a viewer may look a code up (ISO 32000-1, 9.6.6.4)."""
    from fontTools.ttLib.tables._c_m_a_p import cmap_format_4, cmap_format_6

    macintosh: Any = cmap_format_6(6)
    macintosh.platformID, macintosh.platEncID, macintosh.language = 1, 0, 0
    macintosh.cmap = glyphs
    windows: Any = cmap_format_4(4)
    windows.platformID, windows.platEncID, windows.language = 3, 0, 0
    windows.cmap = {0xF000 + code: glyph for code, glyph in glyphs.items()}
    return [macintosh, windows]


def _to_unicode(characters: dict[int, str]) -> bytes:
    """The map by which text is searched and copied (ISO 32000-1, 9.10.3)."""
    pairs = [f"<{code:02X}> <{ord(char):04X}>" for code, char in characters.items()]
    # Not a message.
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange <00> <FF> endcodespacerange",
    ]
    for start in range(0, len(pairs), 100):  # A section holds no more.
        section = pairs[start : start + 100]
        lines += [f"{len(section)} beginbfchar", *section, "endbfchar"]
    # Not a message.
    lines.append("endcmap CMapName currentdict /CMap defineresource pop end end")
    return "\n".join(lines).encode()
