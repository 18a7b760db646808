"""Reading form 76 as the first release wrote it, with its columns (+) and (−) exchanged."""

from decimal import Decimal
from typing import Any

from ..reading import Listing

_FORMER_FIELDS = {"excess": "increase", "deficit": "decrease"}


def with_former_fields(row: dict[str, Any]) -> dict[str, Any]:
    """A row of today's form with the two fields that programs know from the first release."""
    if not (isinstance(row.get("excess"), Decimal) and "deficit" in row):
        return row
    return row | {"increase": row["deficit"], "decrease": 0 - row["excess"]}


def rename_former_columns(listing: Listing) -> None:
    """Gives the two columns their former fields, if every row is filled in the former way.

    That is an increase under (+) and a negative decrease under (−). The wording is the same,
    so only the figures tell.
    """
    names = ("imbalance", *_FORMER_FIELDS)
    if not all(name in listing.columns for name in names):
        return
    rows = list(zip(*(listing.columns[name].values for name in names), strict=True))
    is_former = all(
        type(change) is int and (plus, minus) == (max(change, 0), min(change, 0))
        for change, plus, minus in rows
    )
    if is_former and any(change for change, _, _ in rows):
        listing.columns = {_FORMER_FIELDS.get(n, n): cells for n, cells in listing.columns.items()}
        listing.sums = [
            s._replace(field=_FORMER_FIELDS.get(s.field, s.field)) for s in listing.sums
        ]
