"""Reading form 76 as the first release wrote it, with its columns (+) and (−) exchanged."""

from decimal import Decimal
from typing import Any

from ..reading import Listing

_FORMER_FIELDS = {"excess": "increase", "deficit": "decrease"}


def with_former_fields(row: dict[str, Any]) -> dict[str, Any]:
    """The row with `increase` and `decrease` added, for programs made for the first release."""
    if not (isinstance(row.get("excess"), Decimal) and "deficit" in row):
        return row
    return row | {"increase": row["deficit"], "decrease": 0 - row["excess"]}


def rename_former_columns(listing: Listing) -> None:
    """Gives the two columns their former fields, if every row is filled in the former way.

    That is an increase under (+) and a negative decrease under (−). The wording is the same,
    so only the figures tell.
    """
    if not all(name in listing.columns for name in ("imbalance", *_FORMER_FIELDS)):
        return
    imbalances = listing.columns["imbalance"].values
    under_plus, under_minus = listing.columns["excess"].values, listing.columns["deficit"].values
    is_former = all(
        type(imbalance) is int and plus == max(imbalance, 0) and minus == min(imbalance, 0)
        for imbalance, plus, minus in zip(imbalances, under_plus, under_minus, strict=True)
    )
    if is_former and any(imbalances):
        listing.columns = {_former(name): cells for name, cells in listing.columns.items()}
        listing.sums = [total._replace(field=_former(total.field)) for total in listing.sums]


def _former(field: str) -> str:
    return _FORMER_FIELDS.get(field, field)
