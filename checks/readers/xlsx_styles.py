"""The cell styles of an xlsx, with their colours worked out."""

import colorsys
from functools import cached_property

from .elements import Element
from .looks import (
    BLACK,
    NO_CHANGE,
    WHITE,
    Colour,
    Restyling,
    Style,
    builtin_formats,
    palette_colour,
)

# A colour's `theme` counts in this order, which is not that of the theme's own elements.
_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{number}" for number in range(1, 7)))
_SYSTEM_BACKGROUND = 65


def read_styles(root: Element, theme: Element | None) -> list[Style]:
    """The styles in the order by which cells name them."""
    colours = _Colours(root, theme)
    formats = builtin_formats()
    for each in root.iterfind("{*}numFmts/{*}numFmt"):
        formats[int(each.get("numFmtId", 0))] = each.get("formatCode") or "General"
    fonts = dict(enumerate(root.iterfind("{*}fonts/{*}font")))
    papers = dict(enumerate(map(colours.of_fill, root.iterfind("{*}fills/{*}fill"))))
    styles: list[Style] = []
    for each in root.iterfind("{*}cellXfs/{*}xf"):
        font = fonts.get(int(each.get("fontId", 0)))
        size = None if font is None else font.find("{*}sz")
        name = None if font is None else font.find("{*}name")
        alignment = (
            next((dict(found.attrib) for found in each.iterfind("{*}alignment")), None) or {}
        )
        style = Style(
            number_format=formats.get(int(each.get("numFmtId", 0)), "General"),
            ink=colours.of(None if font is None else font.find("{*}color")) or BLACK,
            paper=papers.get(int(each.get("fillId", 0)), WHITE),
            points=10 if size is None else float(size.get("val", 10)),
            typeface="" if name is None else name.get("val", ""),
            shrinks=alignment.get("shrinkToFit") in ("1", "true"),
            is_turned=alignment.get("textRotation", "0") != "0",
        )
        styles.append(style)
    return styles


class Restylings:
    """What a workbook's conditional formats change."""

    def __init__(self, styles: Element, theme: Element | None) -> None:
        self._styles, self._theme = styles, theme

    @cached_property
    def _colours(self) -> "_Colours":
        return _Colours(self._styles, self._theme)

    @cached_property
    def _shared(self) -> dict[str, Element]:
        changes = self._styles.iterfind("{*}dxfs/{*}dxf")
        return {str(index): each for index, each in enumerate(changes)}

    def of_scale(self, colour: Element) -> Restyling:
        return Restyling(paper=self._colours.of(colour))

    def of_rule(self, rule: Element) -> Restyling:
        change = self._shared.get(rule.get("dxfId", ""), rule.find("{*}dxf"))
        if change is None:
            return NO_CHANGE
        number, size = change.find("{*}numFmt"), change.find("{*}font/{*}sz")
        number_format = None
        if number is not None:
            builtin = builtin_formats().get(int(number.get("numFmtId", 0)))
            number_format = number.get("formatCode") or builtin
        return Restyling(
            number_format=number_format,
            ink=self._colours.of(change.find("{*}font/{*}color")),
            # Unlike a cell's, a rule's solid fill is in its background colour.
            paper=self._colours.of(change.find("{*}fill/{*}patternFill/{*}bgColor")),
            points=None if size is None else float(size.get("val", 0)),
        )


class _Colours:
    """A workbook's palette and theme."""

    def __init__(self, styles: Element, theme: Element | None) -> None:
        own = styles.iterfind("{*}colors/{*}indexedColors/{*}rgbColor")
        self._palette = {index: _from_hex(each.get("rgb", "")) for index, each in enumerate(own)}
        self._palette[_SYSTEM_BACKGROUND] = WHITE
        self._theme: dict[int, Colour | None] = {0: WHITE, 1: BLACK}
        for index, name in enumerate(_THEME_ORDER):
            found = None if theme is None else theme.find(f".//{{*}}clrScheme/{{*}}{name}/*")
            if found is not None:
                self._theme[index] = _from_hex(found.get("lastClr") or found.get("val", ""))

    def of(self, element: Element | None) -> Colour | None:
        """The colour that an element names, or None for an automatic one."""
        if element is None:
            return None
        if theme := element.get("theme"):
            colour = self._theme.get(int(theme))
        elif index := element.get("indexed"):
            colour = self._palette.get(int(index)) or palette_colour(int(index))
        else:
            colour = _from_hex(element.get("rgb", ""))
        return colour and _tinted(colour, float(element.get("tint", 0)))

    def of_fill(self, fill: Element) -> Colour | None:
        if fill.find("{*}gradientFill") is not None:
            return None
        pattern = fill.find("{*}patternFill")
        if pattern is None or pattern.get("patternType", "none") == "none":
            return WHITE
        if pattern.get("patternType") != "solid":
            return None
        colour = pattern.find("{*}fgColor")
        return BLACK if colour is None else self.of(colour)


def _from_hex(text: str) -> Colour | None:
    try:
        red, green, blue = bytes.fromhex(text[-6:])
    except ValueError:
        return None
    return red, green, blue


def _tinted(colour: Colour, tint: float) -> Colour:
    """The colour darkened by a tint down to -1, or lightened by one up to 1."""
    hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in colour))
    light = light * (1 + tint) if tint < 0 else light + (1 - light) * tint
    red, green, blue = (round(255 * part) for part in colorsys.hls_to_rgb(hue, light, saturation))
    return red, green, blue
