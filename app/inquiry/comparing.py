"""What changed between two runs: figures, and the documents to issue again."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ...calc.sums import sums_by_key
from ...forms.manifest import Entry, Manifest, read_manifest
from ...inputs.report import Report
from ...inputs.source import read_lone_table
from ...inputs.tables.cells import Number
from ...inputs.tables.table import Table
from ...kinds.month.tables import OUTPUTS
from ...language import tr
from ..runs.results_files import FOLDER

_AMOUNTS = ("total", "fine", "amount")


class Change(NamedTuple):
    column: str
    before: Any
    after: Any
    change: Decimal | None
    """For a number; a row that is absent counts as zero."""


class ChangedRow(NamedTuple):
    table: str
    contract: str
    row: Mapping[str, Any]
    """What tells it from the table's other rows."""
    status: str
    """`changed`, `added` or `removed`."""
    changes: Sequence[Change]


class Reissue(NamedTuple):
    recipient: str
    form: str
    path: str
    action: str
    """`reissue`, `issue` or `withdraw`."""


class Difference(NamedTuple):
    rows: Sequence[ChangedRow]
    documents: Sequence[Reissue]
    warnings: Sequence[str]

    @property
    def contracts(self) -> list[str]:
        return sorted({row.contract for row in self.rows if row.contract})


def compare(before: Path, after: Path) -> Difference:
    old, new = read_manifest(before), read_manifest(after)
    report = Report()
    tables = [each.table for each in OUTPUTS]
    rows = [row for table in tables for row in _changed_rows(table, before, after, report)]
    report.raise_faults()
    warnings: list[str] = []
    if old.period != new.period:
        warnings.append(
            tr("the runs are of different months, {old} and {new}", old=old.period, new=new.period)
        )
    return Difference(rows=rows, documents=sorted(_reissues(old, new)), warnings=warnings)


def net_changes(rows: Sequence[ChangedRow]) -> Mapping[tuple[str, str], Decimal]:
    """By how much the sums to be paid under contracts changed, by table and column."""
    return sums_by_key(
        ((row.table, change.column), change.change)
        for row in rows
        for change in row.changes
        if row.contract and change.change and change.column in _AMOUNTS
    )


def _changed_rows(table: Table, before: Path, after: Path, report: Report) -> Iterator[ChangedRow]:
    files = [folder / FOLDER / f"{table.name}.csv" for folder in (before, after)]
    contents = {file.read_bytes() if file.exists() else None for file in files}
    if len(contents) == 1 or not any(isinstance(column.read, Number) for column in table.columns):
        return
    values = [
        c.name for c in table.columns if isinstance(c.read, Number) or c.name == "payment_date"
    ]
    keys = [column.name for column in table.columns if column.name not in values]
    old, new = (_by_key(file, table, keys, report) for file in files)
    for key in dict.fromkeys([*new, *old]):
        was, now = old.get(key, {}), new.get(key, {})
        if changes := [
            _change(n, was.get(n), now.get(n)) for n in values if was.get(n) != now.get(n)
        ]:
            row = {name: value for name, value in zip(keys, key, strict=False) if value}
            contract = row.pop("contract", "")
            status = "changed" if was and now else "added" if now else "removed"
            yield ChangedRow(
                table=table.name, contract=contract, row=row, status=status, changes=changes
            )


def _by_key(
    file: Path, table: Table, keys: Sequence[str], report: Report
) -> dict[tuple[Any, ...], dict[str, Any]]:
    """A table's rows by key. Rows with one key, such as two payments on a day, go by order."""
    rows: dict[tuple[Any, ...], dict[str, Any]] = {}
    if not file.exists():
        return rows
    for _, row in read_lone_table(file, table, report, defused=True):
        key = tuple(map(row.get, keys))
        while key in rows:
            key += (None,)
        rows[key] = row
    return rows


def _change(column: str, before: Any, after: Any) -> Change:
    is_number = isinstance(before, Decimal) or isinstance(after, Decimal)
    change = Decimal((after or 0) - (before or 0)) if is_number else None
    return Change(column=column, before=before, after=after, change=change)


def _reissues(old: Manifest, new: Manifest) -> Iterator[Reissue]:
    def reissue(entry: Entry, action: str) -> Reissue:
        return Reissue(recipient=entry.recipient, form=entry.form, path=entry.path, action=action)

    earlier = {entry.identity: entry for entry in old.documents if entry.form}
    for entry in (entry for entry in new.documents if entry.form):
        if (was := earlier.pop(entry.identity, None)) is None:
            yield reissue(entry, "issue")
        elif was.sha256 != entry.sha256:
            yield reissue(entry, "reissue")
    yield from (reissue(entry, "withdraw") for entry in earlier.values())
