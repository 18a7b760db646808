"""Rows that repeat the figures of other rows under a name that is no known word for a total."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import TypeAlias

from ...calc.errors import Place
from ...calc.money import EXACT
from ...language import tr
from ..report import Report
from . import cells
from .subtotal_names import is_proper_name, is_worded, names_a_part, names_a_repeat
from .subtotal_sums import Group, Values
from .table import Column, Table

_Row: TypeAlias = tuple[Place, Values]

# Other text may well read as a part or a total: a comment «в т.ч. НДС», or a line of a user's form.
_NAMING = {"station", "gtp_name", "buyer_gtp_name", "point", "creditor", "contract", "number"}
_PARTIES = ("participant", "creditor", "seller", "buyer")
# A figure with this many significant digits is hardly a sum of others by chance.
_TELLING_DIGITS = 7


def check_subtotals(rows: Sequence[_Row], table: Table, report: Report) -> None:
    """Refuses a row named as a part of another, and warns of one that looks like a subtotal."""
    amounts = [column.name for column in table.columns if column.is_amount]
    if table.is_stored or not amounts:
        return
    naming = [column.name for column in table.columns if _names_a_row(column)]
    # One meter may well read the sum of two others.
    is_hourly = any(column.name in ("hour", "point") for column in table.columns)
    for column in naming:
        names: set[str] = {name for _, values in rows if (name := values.get(column))}
        parts = set(filter(names_a_part, names))
        _refuse_parts(rows, column, parts, report)
        if is_hourly:
            continue
        repeats = {name for name in names - parts if names_a_repeat(name, names)}
        doubts = _sums(rows, column, names - parts, naming, amounts)
        for index, (place, values) in enumerate(rows if repeats or doubts else ()):
            if index in doubts:
                _warn(place, column, values, tr("equals the sum of other rows"), report)
            elif values.get(column) in repeats:
                _warn(place, column, values, tr("is named like a total or a part of a row"), report)
    if table.key == ("gtp",):  # A table of plants.
        warn_of_worded_points(rows, (), report)


def warn_of_worded_points(rows: Iterable[_Row], fsk: Collection[object], report: Report) -> None:
    """Warns of a point named by Russian words, unless one of the codes `fsk` owns it."""
    for place, values in rows:
        name, owner = values.get("gtp") or "", values.get("participant")
        if owner and owner not in fsk and is_worded(name) and not names_a_part(name):
            doubt = tr("is not a point's code (only the regions of ФСК, role fsk, go by name)")
            _warn(place, "gtp", values, doubt, report)


def _warn(place: Place, column: str, values: Values, doubt: str, report: Report) -> None:
    if not any(warning.place == place.at(column) for warning in report.warnings):
        report.warn(
            place.at(column),
            tr(
                "{name!r} {doubt}, and counts as one more row; if it is a subtotal, delete it",
                name=values[column],
                doubt=doubt,
            ),
            kind=f"{place.file}, {place.sheet}: {doubt}",
        )


def _names_a_row(column: Column) -> bool:
    is_text = column.read in (cells.identifier, cells.text)
    return column.read is cells.point_code or (is_text and column.name in _NAMING)


def _refuse_parts(rows: Sequence[_Row], column: str, parts: set[str], report: Report) -> None:
    for place, values in rows if parts else ():
        if values.get(column) in parts:
            report.fault(
                place.at(column),
                tr(
                    "{name!r} names a part of another row, which would count twice; delete this"
                    " row, or give it its own name if no other row includes it",
                    name=values[column],
                ),
            )


def _sums(
    rows: Sequence[_Row], column: str, names: set[str], naming: list[str], amounts: list[str]
) -> set[int]:
    """The indexes of the rows that add up others, of those whose name may be a subtotal's."""
    worded = set(filter(is_worded, names))
    as_party = _named_as_party(rows, column, names)
    if not worded and not as_party:
        return set()
    # Regions of 10, 20 and 30 MW are ordinary, and so are such debts to three companies.
    odd = {name for name in worded if not is_proper_name(name)}
    telling = {
        index
        for index, (_, values) in enumerate(rows)
        if values.get(column) in worded
        and _is_telling([values[name] for name in amounts if values.get(name)])
    }

    def is_subtotal(index: int, parts: list[Values]) -> bool:
        part_names = {part.get(column) for part in parts}
        if rows[index][1][column] in part_names:
            return False
        if index in as_party:
            return True
        return len(parts) > 1 and (index in telling or worded.isdisjoint(part_names))

    found: set[int] = set()
    for indexes in _groups(rows, [name for name in naming if name != column]):
        group = Group([rows[index][1] for index in indexes], amounts)
        for position, index in enumerate(indexes):
            is_suspect = index in as_party or index in telling or rows[index][1].get(column) in odd
            if is_suspect and any(is_subtotal(index, parts) for parts in group.parts_of(position)):
                found.add(index)
    return found


def _named_as_party(rows: Sequence[_Row], column: str, names: set[str]) -> set[int]:
    """The indexes of the rows whose point or contract bears the code of the row's own party."""
    found: set[int] = set()
    folded = {name.casefold() for name in names}
    for party in _PARTIES:
        codes: set[str] = {code for _, values in rows if (code := values.get(party))}
        if party == column or folded.isdisjoint(code.casefold() for code in codes):
            continue
        for index, (_, values) in enumerate(rows):
            name = values.get(column)
            if name and name.casefold() == str(values.get(party)).casefold():
                found.add(index)
    return found


def _is_telling(figures: list[Decimal]) -> bool:
    """Whether it would be no chance if other rows added up to these."""
    digits = (len(EXACT.normalize(figure).as_tuple().digits) for figure in figures)
    return len(set(figures)) > 1 or max(digits, default=0) >= _TELLING_DIGITS


def _groups(rows: Sequence[_Row], naming: list[str]) -> Iterator[list[int]]:
    """The indexes of all rows, and of those that share a party or a name; also zone by zone."""
    groups: dict[tuple[object, ...], list[int]] = defaultdict(list)
    shared = {*_PARTIES, *naming}
    for index, (_, values) in enumerate(rows):
        keys = [(name, str(values[name]).casefold()) for name in shared if values.get(name)]
        for key in [(), *keys]:
            groups[key].append(index)
            if "zone" in values:
                groups[key, values["zone"]].append(index)
    return (group for group in groups.values() if len(group) > 1)
