"""Whether a spreadsheet's number format shows a value as it is."""

import operator
import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache

from ..readers.looks import Colour, palette_colour
from ..reading import RawCell

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|general|e[+-]|.', re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_COLOUR_NAMES = ("black", "white", "red", "green", "blue", "yellow", "magenta", "cyan")
_NUMBERED_COLOUR = re.compile(r"\[color\s*(\d{1,2})\]")
_RED = (255, 0, 0)
_CHANGES_A_FIGURE = re.compile(r"\d|тыс|млн|млрд")
_MINUS = re.compile(r"[-−–(]")
_LITERAL = "~"  # In a section's shape, it stands for wording that is shown as it is.
_DIGITS = re.compile(r"~*(?P<whole>[0#?,]*)(?:\.(?P<fraction>[0#?]*))?(?P<exponent>e[+-][0#]+)?~*")
_ALL_PLACES = 30


@dataclass
class Section:
    """One of the parts of a format that semicolons divide."""

    shape: str = ""
    """Its placeholders, without spaces. General is written as @."""
    wording: str = ""
    leading_wording: str = ""
    colour: Colour | None = None
    condition: tuple[str, float] | None = None
    is_for_text: bool = False


@lru_cache(maxsize=2**10)
def sections(number_format: str) -> list[Section]:
    parts = [Section()]
    for token in _TOKEN.findall(number_format.lower() or "general"):
        part = parts[-1]
        if token == ";":
            parts.append(Section())
        elif condition := _CONDITION.fullmatch(token):
            part.condition = condition[1], float(condition[2])
        elif numbered := _NUMBERED_COLOUR.fullmatch(token):
            part.colour = palette_colour(int(numbered[1]) + 7)
        elif token[0] == "[" and token[1:-1] in _COLOUR_NAMES:
            part.colour = palette_colour(_COLOUR_NAMES.index(token[1:-1]))
        elif token in ("general", "@"):
            part.shape += "@"
            part.is_for_text = token == "@"
        elif token in ("e+", "e-") or token in "0#?.,%/dmyhs":
            part.shape += token
        elif wording := _wording(token).strip():
            part.wording += wording
            if not part.shape.strip(_LITERAL):
                part.leading_wording += wording
            part.shape += _LITERAL
    return parts


def _wording(token: str) -> str:
    if token.startswith("[$"):  # A currency's sign, and then a locale.
        return token[2:-1].partition("-")[0]
    if token[0] in "[_":
        return ""
    return token[1:].rstrip('"') if token[0] in '"\\*' else token


def section_for(number_format: str, value: RawCell) -> Section:
    """The section that shows this value."""
    parts = sections(number_format)
    if isinstance(value, str):
        return parts[-1] if len(parts) > 3 or parts[-1].is_for_text else Section(shape="@")
    if not isinstance(value, int | float):
        return parts[0]
    if len(parts) > 1 and parts[-1].is_for_text:
        parts = parts[:-1]
    usual = [(">" if len(parts) > 2 else ">=", 0.0), ("<", 0.0)]
    for part, default in zip(parts[:-1], usual, strict=False):
        comparison, bound = part.condition or default
        if _COMPARISONS[comparison](value, bound):
            return part
    return parts[:3][-1]


def shows_truly(number_format: str, value: RawCell) -> bool:
    """Whether a reader of the cell would take it for the value that it holds."""
    part = section_for(number_format, value)
    if isinstance(value, str):
        return "@" in part.shape and not any(map(str.isalnum, part.wording))
    if isinstance(value, date):
        has_all_parts = re.search("(?<!d)dd?(?!d)", part.shape) and {"m", "y"} <= set(part.shape)
        return bool(has_all_parts) and not _CHANGES_A_FIGURE.search(part.wording)
    if not isinstance(value, int | float):
        return True
    if value == 0:  # A dash or nothing is a usual way to show it.
        return not re.search("[1-9]", part.wording)
    places = _places(part)
    if places is None or not _shows_sign(number_format, part, value):
        return False
    number = Decimal(f"{value:.15g}").normalize()  # A spreadsheet keeps 15 digits.
    if "e" in part.shape:
        return len(number.as_tuple().digits) <= places + 1
    shifted = number.scaleb(places)
    return shifted == shifted.to_integral_value()


def plain_places(number_format: str) -> int | None:
    """How many decimals of any positive number the format shows truly; None if that depends."""
    parts = sections(number_format)
    if any(part.condition for part in parts) or "e" in parts[0].shape:
        return None
    return _places(parts[0]) if _shows_sign(number_format, parts[0], 1) else None


def _places(part: Section) -> int | None:
    """How many decimals a section shows. None if it scales a number or shows something else."""
    if _CHANGES_A_FIGURE.search(part.wording):
        return None
    shape = re.sub(r"~\.", _LITERAL, part.shape) if part.shape.endswith("~.") else part.shape
    if shape.strip(_LITERAL) == "@":
        return _ALL_PLACES
    digits = _DIGITS.fullmatch(shape)
    if not digits or digits["whole"].endswith(",") or not (digits["whole"] or digits["fraction"]):
        return None
    return len(digits["fraction"] or "")


def _shows_sign(number_format: str, part: Section, value: float) -> bool:
    has_minus = bool(_MINUS.search(part.leading_wording))
    if value > 0:
        return not has_minus
    is_first = part is sections(number_format)[0]  # Only there is the minus added unasked.
    return is_first or has_minus or part.wording.endswith("-") or part.colour == _RED
