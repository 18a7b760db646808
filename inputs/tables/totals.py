"""Rows of totals, which are checked against the rows that they add up and then left out."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import accumulate, chain
from typing import Any, TypeAlias

from ...calc.errors import Place
from ...calc.money import EXACT, rounded
from ...language import joined, tr
from ..files.sheet import BrokenCell, Raw, is_blank
from ..naming import column_named
from ..report import Report
from . import cells
from .lines import Line, cell_at
from .numbers import Notation, read_number
from .table import Column

_Sums: TypeAlias = tuple[Decimal, ...]

# «Итого», «Всего по зоне 1», and «LESSBYT0 Итог», as Excel's own subtotals are named.
_WORD = r"(?:итог[ои]?|всего|подытог|подитог|(?:sub|grand )?total)"
_LABEL = re.compile(rf"(?:^|\s){_WORD}(?:$|[\s:.,(])|^(?:сумма|σ|∑)(?::?$| по )")
_MAX_LABEL_LENGTH = 200
# Every label holds one of these, which are far quicker to look for.
_STEMS = ("тог", "всего", "total", "сумма", "σ", "∑")


def split_totals(
    lines: list[Line], columns: dict[int, Column], is_stored: bool
) -> tuple[list[Line], list[Line]]:
    """The lines of data, and the lines of totals."""
    distinct = set(chain.from_iterable(row for _, row in lines))
    texts = [cell for cell in distinct if isinstance(cell, str) and len(cell) <= _MAX_LABEL_LENGTH]
    all_text = " ".join(texts).casefold()
    if not any(stem in all_text for stem in _STEMS):
        return lines, []
    labels = {text for text in texts if _LABEL.search(text.casefold())}
    if not labels:
        return lines, []
    data: list[Line] = []
    totals: list[Line] = []
    for line in lines:
        _, row = line
        is_total = not labels.isdisjoint(row) and _is_total(row, labels, columns, is_stored)
        (totals if is_total else data).append(line)
    return data, totals


def _is_total(
    row: Sequence[Raw], labels: set[str], columns: dict[int, Column], is_stored: bool
) -> bool:
    """Whether a row with such a word is a total, and not one of ООО «Итог» or with a comment."""
    naming = {
        index: (column, cell_at(row, index))
        for index, column in columns.items()
        if not isinstance(column.read, cells.Number)
    }
    required = [raw for column, raw in naming.values() if column.required]
    is_complete = not any(is_blank([raw]) or cells.is_dash(raw) for raw in required)
    if not any(column.is_amount for column in columns.values()):
        first = next(cell for cell in row if not is_blank([cell]))
        return not is_complete and _LABEL.match(str(first).strip().casefold()) is not None
    for column, raw in naming.values():
        if raw not in labels:
            continue
        try:
            column.read(raw)
        except ValueError:
            return True
        if column.read in (cells.point_code, cells.identifier) and not is_stored:
            return True
        is_bare = re.fullmatch(rf"{_WORD}(?::| по .*)?", str(raw).strip().casefold())
        if column.read is cells.text and column.required and is_bare and not is_stored:
            return True
    keys = [raw for _, raw in naming.values() if raw not in labels and not is_blank([raw])]
    # A row with a comment that lacks only one cell is a faulty row, and is reported as such.
    return not is_complete and (len(keys) < len(required) - 1 or _opens_with(row, labels))


def _opens_with(row: Sequence[Raw], labels: set[str]) -> bool:
    return next(cell for cell in row if not is_blank([cell])) in labels


def check_totals(
    totals: Sequence[Line],
    rows: Sequence[tuple[Place, Mapping[str, Any]]],
    columns: dict[int, Column],
    notation: Notation,
    place: Place,
    report: Report,
) -> None:
    """Reports each total that is the sum of no rows, since a row may be lost or mistyped."""
    amounts = {index: column for index, column in columns.items() if column.is_amount}
    if not totals or any(c.name not in row for _, row in rows for c in amounts.values()):
        return
    names = [c.name for c in columns.values() if not isinstance(c.read, cells.Number)]
    known: dict[tuple[str, ...], _PossibleSums] = {}
    for number, line in totals:
        stated: dict[str, Decimal] = {}
        for index, column in amounts.items():
            raw = cell_at(line, index)
            if is_blank([raw]) or isinstance(raw, BrokenCell):
                continue
            assert isinstance(column.read, cells.Number)
            try:
                stated[column.name] = rounded(read_number(raw, notation), column.read.places)
            except (ValueError, ArithmeticError):
                continue  # A dash, an «х» or the label itself.
        summed = tuple(stated)
        if summed not in known:
            known[summed] = _PossibleSums(rows, summed, names)
        if stated and not known[summed].has(tuple(stated.values()), number):
            shown = joined(
                ", ",
                [
                    tr("{column} {value:f}", column=column_named(place, name), value=value)
                    for name, value in stated.items()
                ],
            )
            report.fault(
                place._replace(row=number),
                tr(
                    "is named as a total, but the rows do not add up to it ({shown}); correct the"
                    " figures, or delete this row",
                    shown=shown,
                ),
            )


class _PossibleSums:
    """What a total may be: the sum of the rows next to it, or of all that share a value."""

    def __init__(
        self,
        rows: Sequence[tuple[Place, Mapping[str, Any]]],
        summed: Sequence[str],
        grouping: Sequence[str],
    ) -> None:
        self._rows, self._grouping = rows, grouping
        self._numbers = [place.row for place, _ in rows]
        self._zero = tuple(Decimal(0) for _ in summed)
        self._figures = [tuple(row[name] or Decimal(0) for name in summed) for _, row in rows]
        self._running = list(accumulate(self._figures, _added, initial=self._zero))
        self._reached = set(self._running)

    def has(self, total: _Sums, row_number: int) -> bool:
        here = self._running[bisect_left(self._numbers, row_number)]
        start, end = tuple(map(EXACT.subtract, here, total)), _added(here, total)
        return start in self._reached or end in self._reached or total in self._of_groups

    @cached_property
    def _of_groups(self) -> set[_Sums]:
        sums: dict[tuple[str, object], _Sums] = defaultdict(lambda: self._zero)
        for (_, row), figures in zip(self._rows, self._figures, strict=True):
            for name in self._grouping:
                sums[name, row.get(name)] = _added(sums[name, row.get(name)], figures)
        return {self._running[-1], *sums.values()}


def _added(first: _Sums, second: _Sums) -> _Sums:
    return tuple(map(EXACT.add, first, second))
