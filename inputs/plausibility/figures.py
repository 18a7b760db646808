"""The ways to judge a table's figures: by bounds, by another figure, and by a price."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import TypeVar

from ...language import Text, joined, tr, tr_plural
from ..naming import column_named
from ..report import Report
from ..tables.rows import Row, Rows
from .bounds import Bounds, Limit

Key = TypeVar("Key")

Measure = Callable[[Row], Decimal | None]
"""What to compare a row's figure with; None or zero if there is nothing."""


class Figures:
    """A table's figures. A cell is doubted once at most, and is then no measure of others."""

    def __init__(
        self, name: str, rows: list[Row], report: Report, doubted: set[tuple[int, str]]
    ) -> None:
        self.rows = rows
        self._name, self._report, self._doubted = name, report, doubted

    def part(self, rows: Iterable[Row]) -> "Figures":
        """Some rows of this table, to be judged by themselves."""
        return Figures(self._name, list(rows), self._report, self._doubted)

    def grouped(self, *columns: str) -> dict[tuple[object, ...], "Figures"]:
        """The parts of the table that agree in `columns`."""
        groups: dict[tuple[object, ...], list[Row]] = {}
        for row in self.rows:
            groups.setdefault(tuple(map(row.values.get, columns)), []).append(row)
        return {key: self.part(rows) for key, rows in groups.items()}

    def size(self, row: Row, column: str) -> Decimal | None:
        """A figure without its sign; None if it is absent, faulty, zero or doubted."""
        value = row.values.get(column)
        if not value or (self._doubted and (row.place.row, column) in self._doubted):
            return None
        return abs(value)

    def sizes(self, column: str) -> Iterator[tuple[Row, Decimal]]:
        """Each row that has a size in `column`, with that size."""
        for row in self.rows:
            if size := self.size(row, column):
                yield row, size

    def largest_of(self, *columns: str) -> Measure:
        """The measure that is the largest of a row's sizes in `columns`."""
        return lambda row: max(filter(None, [self.size(row, c) for c in columns]), default=None)

    def any_doubted(self, *columns: str) -> bool:
        return any((row.place.row, c) in self._doubted for row in self.rows for c in columns)

    def doubt(self, row: Row, column: str, finding: str, slip: str) -> None:
        """Warn of a cell. The warnings of one slip in one table fold into a line."""
        self._doubted.add((row.place.row, column))
        message = tr(
            "{figure} {finding}; {slip}",
            figure=plain(row.values[column]),
            finding=finding,
            slip=slip,
        )
        self._report.warn(row.place.at(column), message, kind=self._kind(slip))

    def _doubt_again(self, row: Row, column: str, slip: str) -> bool:
        """Count a cell under a slip that has its line. A whole column may be in a wrong unit."""
        self._doubted.add((row.place.row, column))
        return self._report.warn_again(row.place.at(column), self._kind(slip))

    def _kind(self, slip: str) -> str:
        return ": ".join((self._name, slip))

    def within(self, bounds: Bounds, *columns: str) -> None:
        """Doubt each figure that is outside `bounds`."""
        for column in columns:
            for row, size in self.sizes(column):
                limit = bounds.passed_by(size)
                if limit and not self._doubt_again(row, column, limit.slip):
                    self.doubt(
                        row, column, tr("is {beyond}", beyond=beyond(limit, bounds)), limit.slip
                    )

    def against(self, measure: Measure, named: str, ratios: Bounds, *columns: str) -> None:
        """Doubt each figure whose ratio to `measure` is outside `ratios`.

        `named` is a column's name, which is shown as the file spells it, or a nominative phrase.
        """
        for column in columns:
            for row, size in self.sizes(column):
                if (other := measure(row)) and (limit := ratios.passed_by(size / other)):
                    if self._doubt_again(row, column, limit.slip):
                        continue
                    finding = tr(
                        "is {times} {named} ({other})",
                        times=times(size, other),
                        named=column_named(row.place, named),
                        other=plain(other),
                    )
                    self.doubt(row, column, finding, limit.slip)

    def twins(self, ratios: Bounds, first: str, second: str) -> None:
        """Judge each of two columns against the other."""
        self.against(self.largest_of(second), second, ratios, first)
        self.against(self.largest_of(first), first, ratios, second)

    def per(self, measure: Measure, named: str, bounds: Bounds, *columns: str) -> None:
        """Doubt each figure that, divided by `measure`, is outside `bounds`."""
        for column in columns:
            for row, size in self.sizes(column):
                if (other := measure(row)) and (limit := bounds.passed_by(size / other)):
                    if self._doubt_again(row, column, limit.slip):
                        continue
                    finding = tr(
                        "divided by {named} ({other}) is {quotient:,f}, {beyond}",
                        named=_quoted(column_named(row.place, named)),
                        other=plain(other),
                        quotient=_roughly(size / other),
                        beyond=beyond(limit, bounds),
                    )
                    self.doubt(row, column, finding, limit.slip)


class Review:
    """The figures of every table, by its name. An absent table has no rows."""

    def __init__(self, tables: Mapping[str, Rows], report: Report) -> None:
        self.report = report
        self._tables = {name: Figures(name, t.rows, report, set()) for name, t in tables.items()}

    def __getitem__(self, name: str) -> Figures:
        return self._tables.get(name) or Figures(name, [], self.report, set())


def looked_up(sizes: Mapping[Key, Decimal | None], column: str) -> Measure:
    """The measure that is the entry of `sizes` which a row names in `column`."""
    return lambda row: sizes.get(row.values[column]) if column in row.values else None


def fixed(size: Decimal | None) -> Measure:
    """The measure that is the same for every row."""
    return lambda _: size


def plain(figure: Decimal) -> str:
    """A figure as it would be typed, with no trailing zeros."""
    return tr("{figure:f}", figure=figure.normalize())


def beyond(limit: Limit, bounds: Bounds) -> str:
    """A phrase such as "above the plausible 20,000 MW", «больше правдоподобного предела …»."""
    figure = tr("{figure:,f}", figure=Decimal(limit.value))
    size = joined(" ", [figure, bounds.unit]) if bounds.unit else figure
    if limit is bounds.most:
        return tr("above the plausible {size}", size=size)
    return tr("below the plausible {size}", size=size)


def times(size: Decimal, other: Decimal) -> str:
    """A phrase such as "1,000 times" or "30 times less than".

    In Russian it is «в 1 000 раз больше, чем», so a nominative follows it.
    """
    ratio = _roughly(max(size, other) / min(size, other))
    count = int(ratio)
    if size > other:
        if ratio == count:
            return tr_plural("{count:,} times", "{count:,} times", count)
        return tr("{ratio:f} times", ratio=ratio)
    if ratio == count:
        return tr_plural("{count:,} times less than", "{count:,} times less than", count)
    return tr("{ratio:f} times less than", ratio=ratio)


def _roughly(figure: Decimal) -> Decimal:
    return Decimal(f"{figure:.0f}") if figure >= 100 else Decimal(f"{figure:.3g}").normalize()


def _quoted(name: Text) -> Text:
    """A column or a phrase in «», in which Russian keeps the nominative."""
    return name if name.russian.startswith("«") else Text(name.english, f"«{name.russian}»")
