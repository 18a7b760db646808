"""Some of a source's rows, read column by column."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from operator import itemgetter
from typing import Any

from .figures import Figures, compacted
from .layout import ROW_NUMBER
from .lookup import Lookup


@dataclass(frozen=True)
class Rows:
    """A row stands in several documents, so each column of the source is made only once."""

    lookup: Lookup
    records: Sequence[Any]
    indexes: Sequence[int]
    _columns: dict[str, Sequence[Any]] = field(default_factory=dict[str, Sequence[Any]])

    @classmethod
    def of(cls, records: Sequence[Any], lookup: Lookup) -> "Rows":
        return cls(lookup, records, range(len(records)))

    def __len__(self) -> int:
        return len(self.indexes)

    def has(self, name: str) -> bool:
        return bool(self.records) and name in self.records[0]._fields

    def only(self, indexes: Iterable[int]) -> "Rows":
        return Rows(self.lookup, self.records, array("I", indexes), self._columns)

    def first(self, name: str) -> Any:
        return 1 if name == ROW_NUMBER else self._whole(name)[self.indexes[0]]

    def column(self, name: str) -> Sequence[Any]:
        return self.columns([name])[name]

    def columns(self, names: Iterable[str]) -> dict[str, Sequence[Any]]:
        count = len(self)
        pick = itemgetter(*self.indexes) if 1 < count < len(self.records) else None

        def column(name: str) -> Sequence[Any]:
            if name == ROW_NUMBER:
                return range(1, count + 1)
            if count < 2:
                return [self.first(name)] if count else []
            whole = self._whole(name)
            if pick is None:
                return whole
            return whole.picked(pick) if type(whole) is Figures else pick(whole)

        return {name: column(name) for name in names}

    def matching(self, where: Mapping[str, Any]) -> "Rows":
        """The rows in which each field has the given value, or one of a list of values."""
        rows = self
        for name, wanted in where.items():
            values: Any = wanted if isinstance(wanted, list) else [wanted]
            rows = rows.only(compress(rows.indexes, map(values.__contains__, rows.column(name))))
        return rows

    def _whole(self, name: str) -> Sequence[Any]:
        if name not in self._columns:
            self._columns[name] = compacted(self.lookup.column(self.records, name))
        return self._columns[name]
