"""The tables of a `results` folder, with a short cut for the long ones that are unchanged."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import repeat
from pathlib import Path
from typing import Any

from ...calc.errors import Place
from ...calc.market import Contract
from ...inputs.market import CONTRACTS
from ...inputs.report import Report
from ...inputs.source import Source
from ...inputs.tables.own_files import read_own_columns
from ...inputs.tables.rows import Rows
from ...inputs.tables.table import Table
from .tables import OUTPUTS, as_issued

_CONTRACT_TABLES = (CONTRACTS.name, as_issued(CONTRACTS).name)
_RECORDS = {output.name: output.record for output in OUTPUTS}


class StoredSource(Source):
    """Reads every table as one of results, also those that an input has too."""

    def __init__(
        self, path: Path, tables: Iterable[Table], report: Report, unchanged: Collection[str] = ()
    ) -> None:
        """`unchanged` names the files that are known to be as a run left them."""
        self._unchanged = unchanged
        self._files: dict[str, str] = {}
        self.ready: dict[str, Sequence[Any]] = {}
        """By table, the records of unchanged files, which need no checks. `read` omits them."""
        super().__init__(path, tables, report, defused=True)

    def has(self, table: Table) -> bool:
        return table.name in self.ready or super().has(table)

    def read(self, table: Table, required: bool = True) -> Rows:
        if table.name in self.ready:
            return Rows(table, Place(self._files[table.name]))
        return super().read(replace(table, is_stored=True), required)

    def _add_file(self, file: Path) -> None:
        table = self.table_named(file)
        if table and file.name in self._unchanged and (records := _records_in(file, table)):
            self.ready[table.name], self._files[table.name] = records, str(file)
        else:
            super()._add_file(file)


def _records_in(file: Path, table: Table) -> Sequence[Any] | None:
    """The records of a table of figures or of contracts; None if it must be read with care."""
    record = Contract if table.name in _CONTRACT_TABLES else _RECORDS.get(table.name)
    columns = record and read_own_columns(file.read_bytes(), table)
    if not columns or None in columns.get("instalment", ()):
        return None
    count = len(columns[table.columns[0].name])
    if record is Contract:
        name = str(file)
        columns["place"] = [Place(name, "", row) for row in range(2, count + 2)]
    return _records(record, columns, count)


def _records(record: Any, columns: Mapping[str, Sequence[Any]], count: int) -> list[Any]:
    """A named tuple for each row. A hot path: this is `_make` without a Python call for each."""
    defaults = record._field_defaults
    fields = [columns.get(name) or repeat(defaults[name], count) for name in record._fields]
    new: Any = vars(tuple)["__new__"]
    return list(map(new, repeat(record), zip(*fields, strict=True)))
