"""A header of several rows, as one caption for each column."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..files.sheet import Raw
from .cells import folded
from .table import Column, Table

# Words of a group's title that change what the columns under it mean.
_QUALIFIER = re.compile(r"\b(?:[кмг]вт|[kmg]w|тыс|млн|млрд|коп\b|аванс|с ндс)")


class JoinedCaptions(NamedTuple):
    captions: list[str]
    spelt: list[str]
    """Each with its words in the order of the rows, which a caption may reverse."""
    known: int
    """How many of the table's columns they name."""


def joined_captions(tiers: Sequence[Sequence[Raw]], table: Table) -> JoinedCaptions:
    """The captions that the rows of a header give together. The highest row is first."""
    captions: list[str] = []
    spelt: list[str] = []
    named: set[str] = set()
    left: list[str] = []
    for index in range(max(map(len, tiers))):
        parts = [str(row[index]).strip() if index < len(row) else "" for row in tiers]
        # A group's title is written once, over the first of its columns.
        for level, title in enumerate(left):
            if parts[level] or not any(parts[level + 1 :]) or not any(left[level + 1 :]):
                break
            parts[level] = title
        caption, in_order, column = _caption(list(dict.fromkeys(filter(None, parts))), table)
        captions.append(caption)
        spelt.append(in_order)
        if column:
            named.add(column.name)
        left = parts
    return JoinedCaptions(captions=captions, spelt=spelt, known=len(named))


def _caption(parts: Sequence[str], table: Table) -> tuple[str, str, Column | None]:
    """The longest ending of `parts` that names a column, or else all; it as spelt; that column.

    A title that changes the column's meaning stays in the caption, so that it is refused.
    """
    for start in range(len(parts)):
        titles, own = parts[:start], parts[start:]
        for caption in (" ".join(own), " ".join(reversed(own))):
            if column := table.column_for(caption):
                qualifiers = _QUALIFIER.findall(folded(" ".join(titles)))
                if column.is_amount and any(q not in folded(column.captions) for q in qualifiers):
                    return ", ".join([caption, *titles]), " ".join(parts), column
                return caption, " ".join(own), column
    return ", ".join(parts), ", ".join(parts), None
