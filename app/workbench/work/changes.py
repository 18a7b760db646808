"""The difference of two runs, cut down to what a page can show."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ... import archive_delivered
from ...captions import column_caption, table_caption
from ...inquiry.comparing import ChangedRow, Difference, Reissue, net_changes
from ...inquiry.contract_list import party_names
from ...month_states import documents_of, identity_of
from ...tables.table_files import write_table
from ..folder import WorkFolder

MOST_ROWS = 100
_MOST_LINES_IN_A_WORKBOOK = 20_000  # More would keep the person waiting, and go into a CSV.


class Changes(NamedTuple):
    contracts: int
    sums: Mapping[tuple[str, str], Decimal]
    """The net change under contracts, by table and column."""
    largest: Sequence[ChangedRow]
    rows: int
    documents: Mapping[str, Sequence[Reissue]]
    """By recipient."""
    sent: set[Reissue]
    """Those whose present version has been delivered."""
    names: Mapping[str, str]
    file: str
    """The name of the file with every changed figure."""


def changes_of(difference: Difference, home: WorkFolder, month: str, folder: Path) -> Changes:
    """What a page shows of the difference. All its figures go into a file in `folder`."""
    documents: dict[str, list[Reissue]] = {}
    for document in difference.documents:
        documents.setdefault(document.recipient, []).append(document)
    delivered = archive_delivered(home.archive)
    held = documents_of(home.out(month))
    sent = {entry.identity for entry in held if (entry.recipient, entry.sha256) in delivered}
    return Changes(
        contracts=len(difference.contracts),
        sums=net_changes(difference.rows),
        largest=sorted(difference.rows, key=_largest_change, reverse=True)[:MOST_ROWS],
        rows=len(difference.rows),
        documents=documents,
        sent={each for each in difference.documents if identity_of(each.path) in sent},
        names=party_names(home.out(month)),
        file=_write_all(difference.rows, folder).name,
    )


def _largest_change(row: ChangedRow) -> tuple[bool, Decimal]:
    return bool(row.contract), max(abs(each.change or Decimal(0)) for each in row.changes)


def _write_all(rows: Sequence[ChangedRow], folder: Path) -> Path:
    header = ["Таблица", "Договор", "Строка", "Показатель", "Было", "Стало", "Изменение"]
    lines = [
        [
            table_caption(row.table).russian,
            row.contract,
            ", ".join(map(str, row.row.values())),
            column_caption(row.table, change.column).russian,
            change.before,
            change.after,
            change.change,
        ]
        for row in rows
        for change in row.changes
    ]
    file = folder / (
        "Изменения.csv" if len(lines) > _MOST_LINES_IN_A_WORKBOOK else "Изменения.xlsx"
    )
    write_table(file, header, lines)
    return file
