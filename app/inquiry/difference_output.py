"""The difference of two runs as text and as data."""

from decimal import Decimal
from typing import Any

from ...language import Text, text_of, tr, tr_plural
from ..captions import column_caption, table_caption
from ..terminal import text_table
from ..wording import documents_counted, named
from .comparing import Change, ChangedRow, Difference, net_changes
from .row_names import row_name


def as_data(difference: Difference) -> dict[str, Any]:
    return {
        "contracts": difference.contracts,
        "rows": [
            row._asdict() | {"changes": [change._asdict() for change in row.changes]}
            for row in difference.rows
        ],
        "documents": [document._asdict() for document in difference.documents],
    }


def as_text(difference: Difference) -> str:
    """The changed rows, the documents, and last the sums, which so stay on the screen."""
    if not (difference.rows or difference.documents):
        return tr("No figure and no document differs.")
    rows = sorted(difference.rows, key=lambda row: (not row.contract, row.contract))
    actions = tr("issue", sense="diff"), tr("reissue", sense="diff"), tr("withdraw", sense="diff")
    documents = [
        [d.recipient, named(d.action, *actions), d.form, d.path] for d in difference.documents
    ]
    net = [
        [table_caption(table), column_caption(table, column), change]
        for (table, column), change in net_changes(rows).items()
    ]
    parts = [
        "\n".join(map(_row, rows)),
        text_table([tr("To"), tr("What to do"), tr("Form"), tr("Document")], documents)
        if documents
        else "",
        text_table([tr("Under contracts"), tr("Figure"), tr("Net change")], net) if net else "",
        _counts(difference),
    ]
    return "\n\n".join(filter(None, parts))


def _counts(difference: Difference) -> str:
    recipients = {document.recipient for document in difference.documents}
    changed = tr_plural(
        "{count:,} contract changed.", "{count:,} contracts changed.", len(difference.contracts)
    )
    to_send = tr_plural(
        "{documents} for {count:,} recipient.",
        "{documents} for {count:,} recipients.",
        len(recipients),
        documents=documents_counted(len(difference.documents)),
    )
    return f"{changed} {to_send}"


def _row(row: ChangedRow) -> str:
    head = f"{row.contract} {table_caption(row.table)} ({row_name(row.table, row.row)})".lstrip()
    if row.status != "changed":
        head += ", " + named(row.status, tr("added", sense="diff"), tr("removed", sense="diff"))
    return f"{head}\n    " + "; ".join(_change(row.table, change) for change in row.changes)


def _change(table: str, change: Change) -> str:
    before, after = _value(change.before), _value(change.after)
    by = f" ({'+' if change.change > 0 else ''}{_value(change.change)})" if change.change else ""
    return f"{column_caption(table, change.column)} {before} → {after}{by}"


def _value(value: object) -> str:
    if isinstance(value, Decimal):
        return Text(f"{value:f}", text_of(value).russian)
    return text_of(value or "–")
