"""Checking that a table's fines are all at one rate: fine = rate × fined volume × price.

The rate is a setting and no document shows it, so it is the one that fits the most rows.
If that is not the assumed rate, the reader is warned.
"""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ...calc.rates import ASSUMED_FINE_RATE
from ...forms.layout import PLACES
from ...language import tr
from ..findings import Findings, Rule
from ..phrases import in_full
from ..readers.values import shown
from ..reading import Listing, Value
from .formulas import formula_note

_CLAUSE = "Регламент 16, п. 13.2.3 а"
_FIELDS = ("fine", "fined_volume", "price")
# A row adds up fines that were rounded for each consumption point, and does not say how many.
# Each point has at least a kilowatt and may add half a kopeck, up to this many kopecks in all.
_MOST_ROUNDING = 90
# A price is rounded to its places, and a spreadsheet keeps only 15 of its digits.
_PRICE_ERROR = Fraction(1, 10**12)
_MOST_PLACES = 24


class _Row(NamedTuple):
    """What a fine would be at a rate of 1, in kopecks, and the rates that give the one shown."""

    position: int
    base: Fraction
    lowest: Fraction
    highest: Fraction

    def fits(self, rate: Fraction) -> bool:
        return self.lowest <= rate <= self.highest


def check_fine_rate(listing: Listing, findings: Findings) -> None:
    """Reports each fine that is not at the rate of the other rows, and warns of an unusual rate."""
    if not set(_FIELDS) <= listing.columns.keys():
        return
    fines, volumes, prices = (listing.columns[name] for name in _FIELDS)
    places = [PLACES.get(cells.kind, 0) for cells in (fines, volumes, prices)]
    scale = Fraction(10 ** places[0], 10 ** (places[1] + places[2]))

    def report(index: int, expected: int, rate: Decimal | None) -> None:
        if findings.count_if_full(Rule.FINE):
            return
        spots = {name: listing.columns[name].spot(index) for name in _FIELDS}
        factor = tr("rate", sense="of a fine") if rate is None else in_full(rate)
        words = ["fine", "=", factor, "*", "fined_volume", "*", "price"]
        findings.add(
            Rule.FINE,
            fines.spot(index),
            expected=shown(expected, fines.kind),
            found=shown(fines.values[index], fines.kind),
            note=formula_note(words, spots, "fine"),
            clause=_CLAUSE,
        )

    columns = list(zip(fines.values, volumes.values, prices.values, strict=True))
    if _are_all_at(Fraction(ASSUMED_FINE_RATE) * scale, columns):
        return
    rows: list[_Row] = []
    for index, (fine, volume, price) in enumerate(columns):
        if type(fine) is not int or type(volume) is not int or type(price) is not int:
            continue  # Reported as an empty or malformed cell.
        if volume > 0 and price > 0 and fine >= 0:
            rows.append(_row(index, fine, volume, base=volume * price * scale))
        elif fine > 0 and 0 in (volume, price):
            report(index, 0, None)
    if not rows:
        return
    rate = _common_rate(rows)
    exact_rate = Fraction(rate)
    if rate != ASSUMED_FINE_RATE:
        first = next((row for row in rows if row.fits(exact_rate)), rows[0])
        findings.add(
            Rule.FINE_RATE,
            fines.spot(first.position),
            expected=ASSUMED_FINE_RATE,
            found=in_full(rate),
            note=tr("the rate is a setting; confirm it with the sender"),
            clause=_CLAUSE,
        )
    for row in rows:
        if not row.fits(exact_rate):
            report(row.position, math.floor(exact_rate * row.base + Fraction(1, 2)), rate)


def _are_all_at(factor: Fraction, rows: Iterable[tuple[Value, Value, Value]]) -> bool:
    """Whether each fine is factor × volume × price, within the rounding that `_row` allows.

    Hot path: it clears a sound table in whole numbers, and fractions are left for the others.
    """
    numerator, denominator = factor.as_integer_ratio()
    for fine, volume, price in rows:
        if type(fine) is not int or type(volume) is not int or type(price) is not int:
            return False
        if volume <= 0 or price <= 0:
            if fine:
                return False
            continue
        error = abs(fine * denominator - volume * price * numerator)
        if 2 * error > min(volume, 2 * _MOST_ROUNDING) * denominator:
            return False
    return True


def _row(position: int, fine: int, kilowatts: int, base: Fraction) -> _Row:
    slack = min(Fraction(kilowatts, 2), _MOST_ROUNDING) + fine * _PRICE_ERROR
    return _Row(
        position=position,
        base=base,
        lowest=max(fine - slack, Fraction(0)) / base,
        highest=(fine + slack) / base,
    )


def _common_rate(rows: Sequence[_Row]) -> Decimal:
    """The rate that fits the most rows; of several, the assumed one or else the shortest."""
    # At one rate, rows begin to fit before others stop.
    edges = sorted([(row.lowest, -1) for row in rows] + [(row.highest, 1) for row in rows])
    fitting, start = 0, Fraction(0)
    spans: list[tuple[int, Fraction, Fraction]] = []
    for rate, step in edges:
        if step < 0:
            start = rate
        else:
            spans.append((fitting, start, rate))
        fitting -= step
    most = max(count for count, _, _ in spans)
    assumed = Fraction(ASSUMED_FINE_RATE)
    if any(count == most and low <= assumed <= high for count, low, high in spans):
        return ASSUMED_FINE_RATE
    rates = [_shortest_between(low, high) for count, low, high in spans if count == most]
    return min(rates, key=lambda rate: len(f"{rate:f}"))


def _shortest_between(low: Fraction, high: Fraction) -> Decimal:
    """The decimal with the fewest places in the range, or the nearest above if it is too narrow."""
    places, scale = 0, 1
    while math.ceil(low * scale) > high * scale and places < _MOST_PLACES:
        places, scale = places + 1, scale * 10
    return Decimal(math.ceil(low * scale)).scaleb(-places)
