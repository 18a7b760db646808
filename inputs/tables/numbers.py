"""Numbers as people and spreadsheets write them, read exactly or not at all."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from ...calc.money import EXACT, rounded
from ...language import tr, tr_plural
from ..files.sheet import Raw, shown_cell

# The significant digits that a spreadsheet's binary number holds for certain.
CELL_DIGITS = 15

_GROUP_MARK = re.compile(r"[\s\u200b\u2060'’]")
_SPACED = re.compile(r"[+-]?[0-9]{1,3}(?: [0-9]{3})+(?:[.,][0-9]*)?")
_PLAIN = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,2})?")
# An accountant's negatives: (1 200,50) and 1 200,50-.
_NEGATIVE = re.compile(r"\(([0-9., ]+)\)|([0-9][0-9., ]*)-")
# 1,234 or 1.234: either a fraction or thousands.
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
# 1,234,567.89 and 1.234.567,89, by their decimal mark.
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?"),
}


class Notation(NamedTuple):
    """The marks that a table's numbers use, by which `1,234` and `1.234` are read."""

    decimal_marks: frozenset[str] = frozenset()
    group_marks: frozenset[str] = frozenset()


def notation_of(cells: Iterable[str], delimiter: str = "") -> Notation:
    """The notation that a table's unambiguous numbers, and its delimiter, show."""
    decimal_marks: set[str] = set()
    group_marks: set[str] = set()
    dot_seen = False
    for text in map(_tidied, cells):
        dot_seen = dot_seen or "." in text
        if _AMBIGUOUS.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text) or _SPACED.fullmatch(text):
            decimal_marks.update(mark for mark in ".," if mark in text)
        for mark, pattern in _GROUPED.items():
            if pattern.fullmatch(text) and not text.lstrip("+-").isdigit():
                decimal_marks.add(mark)
                group_marks.update({".", ","} - {mark})
    # Spreadsheets put semicolons between cells just when the comma is the decimal mark.
    if delimiter == ";" and not dot_seen:
        decimal_marks.add(",")
    return Notation(decimal_marks=frozenset(decimal_marks), group_marks=frozenset(group_marks))


def read_number(raw: Raw, notation: Notation) -> Decimal:
    """The exact number in a cell. Raises ValueError if it is none, or could mean two."""
    if isinstance(raw, bool) or not isinstance(raw, str | int | float):
        raise ValueError(
            tr(
                "{value} is not a number; if Excel made a date of it, type it again",
                value=shown_cell(raw),
            )
        )
    if not isinstance(raw, str):
        value = Decimal(f"{raw:.{CELL_DIGITS}g}")
        if not value.is_finite():
            raise ValueError(tr("{raw} is not a number", raw=raw))
        return value

    text = _tidied(raw)
    if match := _AMBIGUOUS.fullmatch(text):
        return _read_ambiguous(text, match[1], notation)
    if _PLAIN.fullmatch(text) or _SPACED.fullmatch(text):
        return Decimal(text.replace(" ", "").replace(",", "."))
    for mark, pattern in _GROUPED.items():
        if pattern.fullmatch(text):
            return Decimal(re.sub(rf"[^0-9+\-{mark}]", "", text).replace(",", "."))
    raise ValueError(tr("{raw!r} is not a number; write it as 1234.56 or 1 234,56", raw=raw))


def at_places(value: Decimal, places: int) -> Decimal:
    """The value with exactly `places` decimals. Only binary noise is rounded away."""
    result = rounded(value, places)
    noise = min(Decimal("1e-9"), Decimal(1).scaleb(-places - 3)) + abs(value).scaleb(-CELL_DIGITS)
    if abs(EXACT.subtract(value, result)) > noise:
        if not places:
            raise ValueError(tr("{value:f} has a fractional part; round it", value=value))
        raise ValueError(
            tr_plural(
                "{value:f} has more than {count} decimal places; round it",
                "{value:f} has more than {count} decimal places; round it",
                places,
                value=value,
            )
        )
    return result


def without_noise(value: Decimal) -> Decimal:
    """The value without a binary tail that an export kept: 0.3 for 0.30000000000000004."""
    if len(value.as_tuple().digits) <= CELL_DIGITS:
        return value
    short = Decimal(f"{value:.{CELL_DIGITS}g}").normalize(EXACT)
    return short if len(short.as_tuple().digits) <= CELL_DIGITS - 3 else value


def _tidied(text: str) -> str:
    """The text with plain spaces between groups of digits, and a plain minus."""
    text = _GROUP_MARK.sub(" ", text).strip().replace("−", "-").replace("–", "-")
    if text.endswith((")", "-")) and (negative := _NEGATIVE.fullmatch(text)):
        return "-" + (negative[1] or negative[2]).strip()
    return text


def _read_ambiguous(text: str, mark: str, notation: Notation) -> Decimal:
    """A number such as 1,234, read as the table's other numbers use its mark."""
    as_fraction, as_thousands = text.replace(",", "."), text.replace(mark, "")
    is_unopposed_dot = mark == "." and "," not in notation.decimal_marks
    is_decimal = mark in notation.decimal_marks or is_unopposed_dot
    if mark in notation.group_marks and not is_decimal:
        return Decimal(as_thousands)
    if is_decimal and mark not in notation.group_marks:
        return Decimal(as_fraction)
    raise ValueError(
        tr(
            "{text!r} is ambiguous: it may be {thousands} or a little over {whole}, and"
            " the table's other numbers do not tell. Write {thousands} or {text}0",
            text=text,
            thousands=as_thousands,
            whole=text.split(mark)[0],
        )
    )
