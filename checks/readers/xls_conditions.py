"""The conditional formats of an xls sheet, from its CONDFMT and CF records."""

import struct
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from ...inputs.files.sheet import Merge
from .looks import COMPARISONS, Colour, Condition, ConditionalFormat, Restyling

_CONDFMT, _CF = 0x01B0, 0x01B1
_CF12 = 0x087A  # A rule that only Excel 2007 and later apply.
CONDITION_RECORDS = frozenset({_CONDFMT, _CF, _CF12})
_BY_VALUE = 1
# Which blocks a rule has, in their order, and the sizes of those that are all alike.
_NUMBER_FORMAT, _FONT, _ALIGNMENT, _BORDER, _FILL = (1 << bit for bit in range(25, 30))
_FONT_SIZE, _ALIGNMENT_SIZE, _BORDER_SIZE = 118, 8, 8
_KEEPS_BACKGROUND, _KEEPS_NUMBER_FORMAT = 1 << 18, 1 << 19
_TWIPS = 20
# A formula of one token, by the token's type: a truth value, a whole number or any number.
_CONSTANTS = {0x1D: struct.Struct("<xB"), 0x1E: struct.Struct("<xH"), 0x1F: struct.Struct("<xd")}


class Lookups(NamedTuple):
    """What a workbook's records name by number."""

    formats: Mapping[int, str]
    colour: Callable[[int], Colour | None]


def read_conditional_formats(
    records: Iterable[tuple[int, bytes]], lookups: Lookups
) -> Iterator[ConditionalFormat]:
    """Yields the rules in their order. Of one group, only the first that holds applies."""
    areas: list[Merge] = []
    for kind, body in records:
        if kind == _CONDFMT:
            (count,) = struct.unpack_from("<H", body, 12)
            areas = [
                Merge(top=top, bottom=bottom, left=left, right=right)
                for top, bottom, left, right in struct.iter_unpack("<4H", body[14 : 14 + 8 * count])
            ]
        elif kind == _CF:
            yield ConditionalFormat(areas, _condition(body), _restyling(body, lookups), stops=True)


def has_later_rules(records: Iterable[tuple[int, bytes]]) -> bool:
    """Whether there are rules of Excel 2007, which are not read."""
    return any(kind == _CF12 for kind, _ in records)


def _condition(body: bytes) -> Condition:
    kind, comparison, first_size, second_size = struct.unpack_from("<2B2H", body)
    middle = len(body) - second_size  # The two formulas end the record.
    first, second = body[middle - first_size : middle], body[middle:]
    if kind != _BY_VALUE:
        return Condition.of_formula(_constant(first))
    name = dict(enumerate(COMPARISONS, start=1)).get(comparison, "")
    return Condition.comparing(name, [_constant(each) for each in (first, second) if each])


def _constant(formula: bytes) -> float | None:
    token = _CONSTANTS.get(formula[0]) if formula else None
    return float(token.unpack(formula)[0]) if token and token.size == len(formula) else None


def _restyling(body: bytes, lookups: Lookups) -> Restyling:
    flags, more_flags = struct.unpack_from("<IH", body, 6)
    position = 12
    number_format = ink = paper = points = None
    if flags & _NUMBER_FORMAT:
        if more_flags & 1:  # It is spelled out.
            size, length, is_wide = struct.unpack_from("<2HB", body, position)
            text = body[position + 5 :].decode("utf-16-le" if is_wide & 1 else "latin-1", "replace")
            number_format = text[:length]
        else:
            size, number_format = 2, lookups.formats.get(body[position + 1])
        position += size
    if flags & _FONT:
        twips, colour = struct.unpack_from("<64xi12xi", body, position)
        ink, points = lookups.colour(colour), twips / _TWIPS if twips > 0 else None
        position += _FONT_SIZE
    if flags & _ALIGNMENT:
        position += _ALIGNMENT_SIZE
    if flags & _BORDER:
        position += _BORDER_SIZE
    if flags & _FILL and not flags & _KEEPS_BACKGROUND:
        (colours,) = struct.unpack_from("<2xH", body, position)
        paper = lookups.colour(colours >> 7 & 0x7F)
    if flags & _KEEPS_NUMBER_FORMAT:
        number_format = None
    return Restyling(number_format=number_format, ink=ink, paper=paper, points=points)
