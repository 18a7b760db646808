"""Giving found cells their types. A figure becomes a whole number of its last place."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

from ...calc.money import from_units, rounded, to_units
from ...forms.layout import PLACES, Kind
from ...inputs.tables.dates import read_date
from ...inputs.tables.numbers import Notation, at_places, read_number
from ..findings import Findings, Rule
from ..reading import Cells
from .grids import as_text

# In a document, a comma or a point before three digits is always the decimal mark.
_NOTATION = Notation(decimal_marks=frozenset(".,"))
_LARGEST = 10**20
# Such a price has more digits than a cell holds, so its last ones cannot be judged.
_LONG_PRICE = 10_000


class Invalid(str):
    """A cell already reported, which other rules pass over. It keeps the cell's text."""

    __slots__ = ()


class _PrecisionError(ValueError):
    pass


def give_types(cells: Cells, optional: bool, typed: bool, findings: Findings) -> None:
    """Empty cells become None."""
    has_gaps = optional and "" in cells.values
    given = [value for value in cells.values if value != ""] if has_gaps else cells.values
    if (whole := _all_at_once(given, cells.kind, typed)) is not None:
        each = iter(whole)
        cells.values = (
            [None if v == "" else next(each) for v in cells.values] if has_gaps else whole
        )
        return
    values: list[Any] = []
    as_texts: list[int] = []
    for index, raw in enumerate(cells.values):
        if raw is None:  # Its whole line is missing, and has been reported.
            values.append(Invalid())
        elif isinstance(raw, str) and not raw.strip():
            values.append(None if optional else Invalid())
            if not optional:
                findings.add(Rule.EMPTY, cells.spot(index), _expectation(cells.kind), "")
        else:
            try:
                values.append(_value(raw, cells.kind))
                as_texts += [index] if isinstance(raw, str) else []
            except ValueError as error:
                rule = Rule.PRECISION if isinstance(error, _PrecisionError) else Rule.TYPE
                findings.add(rule, cells.spot(index), _expectation(cells.kind), as_text(raw))
                values.append(Invalid(as_text(raw)))
    if typed and as_texts and not cells.within_text and cells.kind not in (Kind.TEXT, Kind.CODE):
        note = f"{len(as_texts)} such in the column"
        found = cells.values[as_texts[0]]
        findings.add(
            Rule.STORED_AS_TEXT, cells.spot(as_texts[0]), _expectation(cells.kind), found, note
        )
    cells.values = values


def _all_at_once(values: Sequence[Any], kind: Kind, typed: bool) -> list[Any] | None:
    """A sound column, which nearly all are, needs no look at each cell."""
    types = set(map(type, values))
    if kind is Kind.DATE and types == {str} and not typed:
        try:
            days = {text: read_date(text) for text in set(values)}
        except ValueError:
            return None
        return list(map(days.__getitem__, values))
    if kind is Kind.DATE:
        return list(values) if types == {date} else None
    if kind not in PLACES:
        stripped = list(map(str.strip, values)) if types == {str} else [""]
        return stripped if all(stripped) else None
    if types == {str} and not typed:
        lines = "\n".join(values) + "\n"
        sound = _fixed_point_lines(PLACES[kind]).fullmatch(lines)
        units = lines.replace(".", "").split() if sound else []
        return list(map(int, units)) if len(units) == len(values) else None
    if not types <= {float, int} or not sum(map(abs, values)) < _LARGEST:
        return None
    scale = 10 ** PLACES[kind]
    units = [round(value * scale) for value in values]
    if kind is Kind.PRICE:
        sound = all(v > _LONG_PRICE or u / scale == v for u, v in zip(units, values, strict=True))
        return units if sound else None
    return units if [unit / scale for unit in units] == values else None


@cache
def _fixed_point_lines(places: int) -> re.Pattern[str]:
    fraction = rf"\.[0-9]{{{places}}}" if places else ""
    return re.compile(rf"(?:[0-9]{{1,19}}{fraction}\n)++")


@lru_cache(maxsize=2**12, typed=True)
def _value(raw: Any, kind: Kind) -> Any:
    if kind is Kind.DATE:
        if not isinstance(raw, str | date):
            raise ValueError("a number is not a date cell")
        return read_date(raw)
    if kind not in PLACES:
        if isinstance(raw, bool):
            raise ValueError("not text")
        return as_text(raw).strip()
    places = PLACES[kind]
    if isinstance(raw, str) and raw.isascii() and len(raw) < 30:
        whole, _, fraction = raw.partition(".")
        if len(fraction) == places and (whole + fraction).isdigit():
            return int(whole + fraction)
    number = read_number(raw, _NOTATION)
    if abs(number) >= _LARGEST:
        raise ValueError("too large")
    if kind is Kind.PRICE and isinstance(raw, float) and number > _LONG_PRICE:
        number = rounded(number, places)
    try:
        return to_units(at_places(number, places), places)
    except ValueError:
        raise _PrecisionError from None


def _expectation(kind: Kind) -> str:
    if kind in PLACES:
        return f"a number with up to {PLACES[kind]} decimals" if PLACES[kind] else "a whole number"
    return "a date" if kind is Kind.DATE else "text"


def plain(value: Any, kind: Kind) -> Decimal | date | str | None:
    """A typed cell as the rest of the product holds such a value."""
    return from_units(value, PLACES[kind]) if isinstance(value, int) else value


def shown(value: Any, kind: Kind) -> str:
    value = plain(value, kind)
    return f"{value:f}" if isinstance(value, Decimal) else "" if value is None else str(value)
