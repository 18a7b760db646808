"""Converting raw cells to their column's type.

A figure becomes an int, in units of its last decimal place: 12.30 roubles is 1230.
"""

import re
from collections.abc import Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cache, lru_cache
from math import hypot
from typing import cast

from ...calc.money import from_units, rounded, to_units
from ...forms.layout import PLACES, Kind
from ...inputs.tables.dates import read_date
from ...inputs.tables.numbers import Notation, at_places, read_number
from ...language import tr
from ..findings import Findings, Rule
from ..phrases import A_DATE, in_full
from ..reading import Cells, RawCell, Value
from .careful import Unusable
from .grids import as_text, quoted

# In a document, a comma or a point before three digits is always the decimal mark.
_NOTATION = Notation(decimal_marks=frozenset(".,"))
_LARGEST = 10**20
# A price above this has more digits than a cell holds, so its last ones cannot be judged.
_LONG_PRICE = 10_000


class Invalid(str):
    """A cell already reported, which other rules pass over. It keeps the cell's text."""

    __slots__ = ()


class _PrecisionError(ValueError):
    pass


def give_types(cells: Cells, optional: bool, typed: bool, findings: Findings) -> None:
    """Converts a column's values in place, and reports those that are not of its kind.

    An empty cell becomes None if the column is `optional`. A reported cell becomes `Invalid`.
    `typed` says whether the file's format has number and date cells.
    """
    has_gaps = optional and "" in cells.values
    present = [value for value in cells.values if value != ""] if has_gaps else cells.values
    converted = _convert_column(present, cells.kind, typed)
    if converted is None:
        cells.values = _convert_each_cell(cells, optional, typed, findings)
    elif has_gaps:
        remaining = iter(converted)
        cells.values = [None if raw == "" else next(remaining) for raw in cells.values]
    else:
        cells.values = converted


def _convert_each_cell(
    cells: Cells, optional: bool, typed: bool, findings: Findings
) -> list[Value]:
    values: list[Value] = []
    stored_as_text: list[int] = []
    for index, raw in enumerate(cells.values):
        # A missing line, an Excel error and an uncalculated formula have been reported.
        if raw is None or isinstance(raw, Unusable):
            values.append(Invalid())
        elif isinstance(raw, str) and not raw.strip():
            values.append(None if optional else Invalid())
            if not optional:
                findings.add(Rule.EMPTY, cells.spot(index), _description(cells.kind), "")
        else:
            try:
                values.append(_convert_cell(raw, cells.kind))
                if isinstance(raw, str):
                    stored_as_text.append(index)
            except ValueError as error:
                rule = Rule.PRECISION if isinstance(error, _PrecisionError) else Rule.TYPE
                findings.add(rule, cells.spot(index), _description(cells.kind), quoted(raw))
                values.append(Invalid(as_text(raw)))
    must_be_text = not typed or cells.within_text or cells.kind in (Kind.TEXT, Kind.CODE)
    if stored_as_text and not must_be_text:
        first, expected = stored_as_text[0], _description(cells.kind)
        note = tr("{number} such in the column", number=len(stored_as_text))
        findings.add(Rule.STORED_AS_TEXT, cells.spot(first), expected, cells.values[first], note)
    return values


def _convert_column(values: Sequence[Value], kind: Kind, typed: bool) -> Sequence[Value] | None:
    """A whole column converted at once, or None if some cell needs a closer look.

    Hot path: nearly every column is faultless, and is converted here without a call for each cell.
    """
    if kind in PLACES:
        types = set(map(type, values))
        if types <= {float, int}:
            return _units_from_numbers(cast("Sequence[float]", values), kind)
        is_of_texts = types == {str} and not typed
        return (
            _units_from_texts(cast("Sequence[str]", values), PLACES[kind]) if is_of_texts else None
        )
    # Equal values become one object, which is looked at once, and packed once.
    distinct: dict[Value, Value] = {}
    shared = list(map(distinct.setdefault, values, values))
    types = set(map(type, distinct))
    if kind is Kind.DATE and types == {date}:
        return shared
    if types != {str}:
        return None
    if kind is Kind.DATE:
        return None if typed else _dates_from_texts(cast("list[str]", shared))
    texts = cast("list[str]", list(distinct))
    is_tidy = "" not in distinct and list(map(str.strip, texts)) == texts
    return shared if is_tidy else None


def _dates_from_texts(texts: Sequence[str]) -> list[date] | None:
    try:
        days = {text: read_date(text) for text in set(texts)}
    except ValueError:
        return None
    return list(map(days.__getitem__, texts))


def _units_from_texts(texts: Sequence[str], places: int) -> list[int] | None:
    lines = "\n".join(texts) + "\n"
    if not _fixed_point_lines(places).fullmatch(lines):
        return None
    digits = lines.replace(".", "").split()
    return list(map(int, digits)) if len(digits) == len(texts) else None


def _units_from_numbers(numbers: Sequence[float], kind: Kind) -> list[int] | None:
    if not hypot(*numbers) < _LARGEST:  # The quickest bound of them all. It also catches NaN.
        return None
    scale = 10 ** PLACES[kind]
    units = [(number * scale).__round__() for number in numbers]  # Twice as quick as `round`.
    if kind is Kind.PRICE:
        pairs = zip(units, numbers, strict=True)
        is_exact = all(number > _LONG_PRICE or unit / scale == number for unit, number in pairs)
    else:
        is_exact = [unit / scale for unit in units] == numbers
    return units if is_exact else None


@cache
def _fixed_point_lines(places: int) -> re.Pattern[str]:
    """A pattern for lines that each hold an unsigned number with exactly so many decimals."""
    fraction = rf"\.[0-9]{{{places}}}" if places else ""
    return re.compile(rf"(?:[0-9]{{1,19}}{fraction}\n)++")


@lru_cache(maxsize=2**12, typed=True)
def _convert_cell(raw: RawCell, kind: Kind) -> int | date | str:
    """One cell as a value of its kind. Raises ValueError if it is none."""
    if kind is Kind.DATE:
        if not isinstance(raw, str | date):
            raise ValueError("a number is not a date cell")  # For programmers.
        return read_date(raw)
    if kind not in PLACES:
        if isinstance(raw, bool):
            raise ValueError("not text")  # For programmers.
        return as_text(raw).strip()
    places = PLACES[kind]
    if isinstance(raw, str) and raw.isascii() and len(raw) < 30:  # Hot path: no Decimal.
        whole, _, fraction = raw.partition(".")
        if len(fraction) == places and (whole + fraction).isdigit():
            return int(whole + fraction)
    if isinstance(raw, time | timedelta):
        raise ValueError("a time is not a number")  # For programmers.
    number = read_number(raw, _NOTATION)
    if abs(number) >= _LARGEST:
        raise ValueError("too large")  # For programmers.
    if kind is Kind.PRICE and isinstance(raw, float) and number > _LONG_PRICE:
        number = rounded(number, places)
    try:
        return to_units(at_places(number, places), places)
    except ValueError:
        raise _PrecisionError from None


@cache
def _description(kind: Kind) -> str:
    """What a cell of this kind should hold, in a finding's words."""
    if places := PLACES.get(kind):
        return tr("a number with up to {places} decimals", places=places)
    if kind in PLACES:
        return tr("a whole number", sense="expected")
    return A_DATE if kind is Kind.DATE else tr("text", sense="expected")


def are_all_figures(values: Sequence[Value]) -> bool:
    """Whether a converted column has only numbers: no gap and nothing `Invalid`."""
    try:
        sum(cast("Sequence[int]", values))  # Hot path: several times as quick as `map(type, …)`.
    except TypeError:
        return False
    return True


def plain(value: Value, kind: Kind) -> Decimal | date | str | None:
    """A converted cell as the rest of the product holds it: a figure becomes a Decimal."""
    if isinstance(value, int):
        return from_units(value, PLACES[kind])
    return cast("date | str | None", value)


def shown(value: Value, kind: Kind) -> str:
    """A converted cell as a finding quotes it."""
    held = plain(value, kind)
    if held is None:
        return ""
    return in_full(held) if isinstance(held, Decimal) else quoted(held)
