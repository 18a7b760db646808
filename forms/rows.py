"""Some of a source's rows, read column by column."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress, repeat
from operator import eq, itemgetter
from typing import Any

from .figures import Figures, compacted
from .layout import ROW_NUMBER, Conditions
from .lookup import Lookup


@dataclass(frozen=True)
class Rows:
    """The `records` at `indexes`.

    A row stands in several documents, so all selections of one source share its columns, and each
    column is made only once.
    """

    lookup: Lookup
    records: Sequence[Any]
    indexes: Sequence[int]
    _columns: dict[str, Sequence[Any]] = field(default_factory=dict[str, Sequence[Any]])

    @classmethod
    def of(cls, records: Sequence[Any], lookup: Lookup) -> "Rows":
        """All of a source's rows."""
        return cls(lookup=lookup, records=records, indexes=range(len(records)))

    def __len__(self) -> int:
        return len(self.indexes)

    def has(self, name: str) -> bool:
        """Whether the rows have this field themselves, without the lookup."""
        return bool(self.records) and name in self.records[0]._fields

    def only(self, indexes: Iterable[int]) -> "Rows":
        """The rows at these indexes of the whole source."""
        return Rows(
            lookup=self.lookup,
            records=self.records,
            indexes=_compact_indexes(list(indexes)),
            _columns=self._columns,
        )

    def first(self, name: str) -> Any:
        """The field's value in the first row."""
        return 1 if name == ROW_NUMBER else self._source_column(name)[self.indexes[0]]

    def column(self, name: str) -> Sequence[Any]:
        return self.columns([name])[name]

    def columns(self, names: Iterable[str]) -> dict[str, Sequence[Any]]:
        """Each field's values in these rows."""
        count = len(self)
        # Every cell of every document passes here, and `itemgetter` picks them without a loop.
        indexes = self.indexes
        pick = itemgetter(*indexes) if count > 1 and not isinstance(indexes, range) else None

        def column(name: str) -> Sequence[Any]:
            if name == ROW_NUMBER:
                return range(1, count + 1)
            if count < 2:
                return [self.first(name)] if count else []
            whole = self._source_column(name)
            if pick is None:
                return whole if count == len(whole) else whole[indexes[0] : indexes[0] + count]
            return whole.picked(pick) if type(whole) is Figures else pick(whole)

        return {name: column(name) for name in names}

    def matching(self, where: Conditions) -> "Rows":
        """The rows in which each field has the given value, or one of a list of values."""
        rows = self
        for name, wanted in where.items():
            values = wanted if isinstance(wanted, list) else [wanted]
            column = rows.column(name)
            distinct = set(column)
            matches = {value for value in distinct if value in values}
            if not matches:
                rows = rows.only(())
            elif matches != distinct:
                rows = rows.only(compress(rows.indexes, map(matches.__contains__, column)))
        return rows

    def source_indexes(self, name: str, value: object) -> set[int]:
        """Where in the whole source, and not only in these rows, a field has this value."""
        matches = map(eq, self._source_column(name), repeat(value))
        return set(compress(range(len(self.records)), matches))

    def _source_column(self, name: str) -> Sequence[Any]:
        if name not in self._columns:
            self._columns[name] = compacted(self.lookup.column(self.records, name))
        return self._columns[name]


def _compact_indexes(indexes: list[int]) -> Sequence[int]:
    """A range if the rows follow each other, as a seller's do: slicing is quicker than picking."""
    if indexes and indexes[-1] - indexes[0] == len(indexes) - 1:
        stretch = range(indexes[0], indexes[-1] + 1)
        if indexes == list(stretch):
            return stretch
    return array("I", indexes)
