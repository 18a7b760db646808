"""The difference of two runs as text and as data."""

from decimal import Decimal
from typing import Any

from ..terminal import count, text_table
from .comparing import Change, ChangedRow, Difference, net_changes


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
        return "No figure and no document differs."
    rows = sorted(difference.rows, key=lambda row: (not row.contract, row.contract))
    documents = [[d.recipient, d.action, d.form, d.path] for d in difference.documents]
    net = [[*key, change] for key, change in net_changes(rows).items()]
    recipients = {document.recipient for document in difference.documents}
    parts = [
        "\n".join(map(_row, rows)),
        text_table(["To", "What to do", "Form", "Document"], documents) if documents else "",
        text_table(["Under contracts", "Figure", "Net change"], net) if net else "",
        f"{count(len(difference.contracts), 'contract')} changed."
        f" {count(len(documents), 'document')} for {count(len(recipients), 'recipient')}.",
    ]
    return "\n\n".join(filter(None, parts))


def _row(row: ChangedRow) -> str:
    names = ", ".join(f"{name} {value}" for name, value in row.row.items())
    head = f"{row.contract} {row.table} ({names})".lstrip()
    status = "" if row.status == "changed" else f", {row.status}"
    return f"{head}{status}\n    " + "; ".join(map(_change, row.changes))


def _change(change: Change) -> str:
    before, after = (
        f"{x:f}" if isinstance(x, Decimal) else str(x or "–") for x in (change.before, change.after)
    )
    by = f" ({change.change:+f})" if change.change else ""
    return f"{change.column} {before} → {after}{by}"
