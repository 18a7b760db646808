"""How wide a font's digits are beside those of another."""

from functools import lru_cache

# A digit's width as a share of the font's size. Fonts of one line have the same metrics.
_DIGITS = {  # Not a message.
    typeface: width
    for width, typefaces in [
        (0.456, ["arial narrow", "liberation sans narrow"]),
        (0.5, ["times new roman", "liberation serif"]),
        (0.507, ["calibri", "carlito"]),
        (0.556, ["arial", "helvetica", "liberation sans"]),
        (0.6, ["courier new", "liberation mono"]),
        (0.636, ["dejavu sans"]),
    ]
    for typeface in typefaces
}
_PIXELS_IN_A_POINT = 96 / 72
# The least share of its estimated width that a figure takes, if its typeface is known and if not.
_KNOWN, _UNKNOWN = 0.95, 0.75


@lru_cache(maxsize=2**10)
def least_digit(typeface: str, points: float, usual_typeface: str, usual_points: float) -> float:
    """The least width of a font's digit, in digits of the usual font."""
    own, usual = _digit(typeface), _digit(usual_typeface)
    if own is None or usual is None:
        return points / usual_points * (_KNOWN if typeface == usual_typeface else _UNKNOWN)
    own, usual = own * points * _PIXELS_IN_A_POINT, usual * usual_points * _PIXELS_IN_A_POINT
    # On a screen, Excel gives each digit a whole number of pixels.
    return min(own / usual, round(own) / round(usual)) * _KNOWN


def _digit(typeface: str) -> float | None:
    return _DIGITS.get(typeface.casefold().removesuffix(" cyr"))
