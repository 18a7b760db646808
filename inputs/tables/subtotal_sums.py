"""Whether a row's amounts are the sums of other rows of a group."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import combinations
from typing import Any, TypeAlias

from ...calc.money import EXACT

Values: TypeAlias = Mapping[str, Any]

_LONGEST_RUN = 1_000
# Among more rows than this, some choice of them adds up to almost any figure.
_MOST_ROWS_TO_COMBINE = 8


class Group:
    """Rows that a subtotal may add up, such as those of one participant."""

    def __init__(self, rows: list[Values], amounts: Sequence[str]) -> None:
        self._rows, self._amounts = rows, amounts
        # Of several participants' rows, only all together make a subtotal.
        self._is_mixed = len({row.get("participant", "").casefold() for row in rows}) > 1

    def parts_of(self, index: int) -> Iterator[list[Values]]:
        """Each choice of other rows that adds up to a row, in all its amounts other than 0."""
        row = self._rows[index]
        stated = {name: row[name] for name in self._amounts if row.get(name)}
        for parts in self._choices(index, stated) if stated else ():
            if all(_sum(parts, name) == figure for name, figure in stated.items()):
                yield [part for part in parts if any(map(part.get, stated))]

    def _choices(self, index: int, stated: dict[str, Decimal]) -> Iterator[Sequence[Values]]:
        rows = self._rows
        name, figure = next(iter(stated.items()))
        if self._whole[name] == EXACT.add(figure, figure):
            yield rows[:index] + rows[index + 1 :]
        if self._is_mixed:
            return
        yield _run(name, figure, rows[max(index - _LONGEST_RUN, 0) : index][::-1])
        yield _run(name, figure, rows[index + 1 : index + 1 + _LONGEST_RUN])
        if len(rows) <= _MOST_ROWS_TO_COMBINE:
            others = rows[:index] + rows[index + 1 :]
            if figure in _all_sums(others, name):
                for count in range(1, len(rows)):
                    yield from combinations(others, count)

    @cached_property
    def _whole(self) -> dict[str, Decimal]:
        return {name: _sum(self._rows, name) for name in self._amounts}


def _run(name: str, figure: Decimal, neighbours: list[Values]) -> list[Values]:
    """The nearest rows whose amounts come to exactly `figure`, or none."""
    rest = figure
    for count, values in enumerate(neighbours, start=1):
        rest = EXACT.subtract(rest, values.get(name) or 0)
        if rest <= 0:
            return [] if rest else neighbours[:count]
    return []


def _all_sums(rows: Sequence[Values], name: str) -> list[Decimal]:
    sums = [Decimal(0)]
    for values in rows:
        figure = values.get(name) or 0
        sums += [EXACT.add(each, figure) for each in sums]
    return sums


def _sum(rows: Sequence[Values], name: str) -> Decimal:
    total = Decimal(0)
    for values in rows:
        total = EXACT.add(total, values.get(name) or 0)
    return total
