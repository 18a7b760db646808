"""What tells a table's row from the others, such as «gtp PLESSB01, zone 1», for a reader."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date

from ...kinds.month.tables import ADVANCE_PREFIX, ISSUED_PREFIX, KEPT_TABLES, OUTPUTS
from ...kinds.naming import value_name
from ...language import Text, joined, text_of
from ..captions import column_caption

_TABLES = [
    *((prefix + name, t) for name, t in KEPT_TABLES.items() for prefix in ("", ADVANCE_PREFIX)),
    *((prefix + each.name, each.table) for each in OUTPUTS for prefix in ("", ISSUED_PREFIX)),
]
_COLUMNS = {(name, column.name): column for name, table in _TABLES for column in table.columns}
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def row_name(table: str, values: Mapping[str, object]) -> Text:
    return joined(", ", [_cell_name(table, name, value) for name, value in values.items()])


def reworded_row_name(table: str, name: str) -> Text:
    """`row_name` for a row that a trace has named already, in English alone."""
    columns = "|".join(column for owner, column in _COLUMNS if owner == table)
    before, *parts = re.split(f"(?:^|, )({columns}) ", name)
    if before or isinstance(name, Text):
        return text_of(name)
    values = dict(zip(parts[::2], map(_day_or_text, parts[1::2]), strict=True))
    return Text(name, row_name(table, values).russian)


def _day_or_text(text: str) -> date | str:
    with suppress(ValueError):  # A contract's number may look like a date.
        if _ISO_DAY.fullmatch(text):
            return date.fromisoformat(text)
    return text


def _cell_name(table: str, name: str, value: object) -> Text:
    column = _COLUMNS.get((table, name))
    shown = value_name(column, value) if column else text_of(value)
    return joined(Text(" ", ": "), [column_caption(table, name), shown])
