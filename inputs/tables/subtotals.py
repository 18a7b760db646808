"""Rows that repeat the figures of other rows under a name that is no known word for a total."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, combinations
from typing import Any, TypeAlias

from ...calc.errors import Place
from ...calc.money import EXACT
from ..report import Report
from . import cells
from .table import Column, Table

_Row: TypeAlias = tuple[Place, Mapping[str, Any]]

_PART = re.compile(r"\W*(?:в\s+том\s+числе|в\s*т\W*ч|из\s+н(?:их|его|е[её]))\b", re.IGNORECASE)
# Other text may well open so: a comment «в т.ч. НДС», or a line of a user's own form.
_NAMING = {"station", "gtp_name", "buyer_gtp_name", "point", "creditor", "contract", "number"}
_RUSSIAN_WORD = re.compile("[а-яё]{3}", re.IGNORECASE)
_REGION = re.compile(
    r"\b(?:область|обл|край|республика|респ|автономный|ао|москва|петербург|севастополь)\b",
    re.IGNORECASE,
)
_LONGEST_RUN = 1_000
# Among more rows than this, some choice of them adds up to almost any figure.
_MOST_ROWS_TO_COMBINE = 8


def check_subtotals(rows: Sequence[_Row], table: Table, report: Report) -> None:
    """Refuses a row named as a part of another, and warns of a point that is a sum of others."""
    amounts = [column.name for column in table.columns if column.is_amount]
    if table.is_stored or not amounts:
        return
    for column in filter(_names_a_row, table.columns):
        _refuse_parts(rows, column.name, report)
        has_one_row_for_a_point = set(table.key) <= {column.name, "zone", "participant"}
        if column.read is cells.point_code and has_one_row_for_a_point:
            _warn_of_sums(rows, column.name, amounts, report)


def _names_a_row(column: Column) -> bool:
    is_text = column.read in (cells.identifier, cells.text)
    return column.read is cells.point_code or (is_text and column.name in _NAMING)


def _refuse_parts(rows: Sequence[_Row], column: str, report: Report) -> None:
    names = {values.get(column) for _, values in rows}
    parts = {name for name in names if name and _PART.match(name)}
    if not parts:
        return
    for place, values in rows:
        if values.get(column) in parts:
            report.fault(
                place.at(column),
                f"{values[column]!r} names a part of another row, which would count twice; delete"
                " this row, or give it its own name if no other row includes it",
            )


def _warn_of_sums(rows: Sequence[_Row], column: str, amounts: list[str], report: Report) -> None:
    for group in _groups(rows):
        named = [i for i, (_, row) in enumerate(group) if _RUSSIAN_WORD.search(row.get(column, ""))]
        if not named:
            continue
        whole = {name: _sum(group, name) for name in amounts}
        for index in named:
            place, values = group[index]
            stated = {name: values[name] for name in amounts if values.get(name)}
            # Regions of 10, 20 and 30 MW are ordinary, so one figure alone proves nothing of them.
            figures_needed = 2 if _REGION.search(values[column]) else 1
            if len(set(stated.values())) >= figures_needed and _is_sum(stated, index, group, whole):
                report.warn(
                    place.at(column),
                    f"{values[column]!r} equals the sum of other rows of {values['participant']},"
                    " and is settled as one more point; if it is a subtotal, delete it",
                    kind=f"{place.file}, {place.sheet}: subtotal",
                )


def _groups(rows: Sequence[_Row]) -> list[list[_Row]]:
    """Each participant's rows, and its rows in each zone, if there are enough to hold a sum."""
    groups: dict[tuple[object, ...], list[_Row]] = defaultdict(list)
    for row in rows:
        _, values = row
        if participant := values.get("participant", "").casefold():
            groups[participant,].append(row)
            groups[participant, values.get("zone")].append(row)
    return [group for group in groups.values() if len(group) > 2]


def _is_sum(
    stated: dict[str, Decimal], index: int, group: list[_Row], whole: dict[str, Decimal]
) -> bool:
    """Whether two or more rows add up to the row at `index`, in each amount that it states."""
    choices: list[Iterable[Sequence[_Row]]] = [
        [_run(stated, group[max(index - _LONGEST_RUN, 0) : index][::-1])],
        [_run(stated, group[index + 1 : index + 1 + _LONGEST_RUN])],
    ]
    if len(group) <= _MOST_ROWS_TO_COMBINE:
        choices.append(_combinations(group[:index] + group[index + 1 :]))
    elif all(whole[name] == EXACT.add(figure, figure) for name, figure in stated.items()):
        choices.append([group[:index] + group[index + 1 :]])
    return any(_add_up_to(stated, parts) for parts in chain.from_iterable(choices))


def _run(stated: dict[str, Decimal], neighbours: list[_Row]) -> list[_Row]:
    """The nearest rows, as many as it takes to reach the first stated amount."""
    name, rest = next(iter(stated.items()))
    for count, (_, values) in enumerate(neighbours, start=1):
        rest = EXACT.subtract(rest, values.get(name) or 0)
        if rest <= 0:
            return neighbours[:count]
    return []


def _combinations(rows: list[_Row]) -> Iterator[Sequence[_Row]]:
    for count in range(2, len(rows) + 1):
        yield from combinations(rows, count)


def _add_up_to(stated: dict[str, Decimal], parts: Sequence[_Row]) -> bool:
    if any(_sum(parts, name) != figure for name, figure in stated.items()):
        return False
    return sum(1 for _, values in parts if any(map(values.get, stated))) >= 2


def _sum(rows: Sequence[_Row], name: str) -> Decimal:
    total = Decimal(0)
    for _, values in rows:
        total = EXACT.add(total, values.get(name) or 0)
    return total
