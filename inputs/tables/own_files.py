"""Reading back, quickly, a table that we wrote and that is known to be unchanged.

Such a table was checked before it was written, and has no totals, footers or users' notations. A
whole market's results have a million cells, so this goes column by column, with no Python loop
over the rows.
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ..files.formulas import restored
from .cells import Number
from .numbers import Notation
from .rows import are_plain_identifiers, read_cell
from .table import Column, Table


def read_own_columns(content: bytes, table: Table) -> dict[str, Sequence[Any]] | None:
    """The values of each of the table's columns.

    None if the file has no rows, has quoted cells, or is not as this release writes one.
    """
    names = [column.name for column in table.columns]
    try:
        header, _, body = content.decode().partition("\n")
        if header.split(",") != names or not body.endswith("\n") or '"' in body or "\r" in body:
            return None
        cells = body[:-1].replace("\n", ",").split(",")
        if len(cells) != len(names) * body.count("\n"):
            return None
        return {
            column.name: _values(column, cells[index :: len(names)])
            for index, column in enumerate(table.columns)
        }
    except ValueError:
        return None


def _values(column: Column, cells: Sequence[str]) -> Sequence[Any]:
    if isinstance(column.read, Number) and type(column.read) is Number:
        return _figures(column, column.read.places, cells)
    distinct = set(cells)
    if are_plain_identifiers(column, distinct):
        return cells
    known = {
        cell: read_cell(column, restored(cell), Notation(), is_stored=True) for cell in distinct
    }
    return list(map(known.__getitem__, cells))


def _figures(column: Column, places: int, cells: Sequence[str]) -> Sequence[Any]:
    figure = rf"-?[0-9]++\.[0-9]{{{places}}}" if places else "-?[0-9]++"
    cell = figure if column.required else f"(?:{figure})?"
    if not re.fullmatch(f"(?:{cell},)*+", ",".join(cells) + ","):
        # For programmers: the caller falls back on the careful reader.
        raise ValueError(f"{column.name} holds more than figures of {places} places")
    if all(cells):
        return list(map(Decimal, cells))
    return [Decimal(cell) if cell else column.default for cell in cells]
