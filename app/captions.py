"""The names of tables and columns for a reader: their own in English, and captions in Russian."""

from functools import cache

from ..inputs.tables.table import Table
from ..kinds.month.tables import INPUT_TABLES, OUTPUTS
from ..language import Text


@cache
def _tables() -> dict[str, Table]:
    return {table.name: table for table in (*INPUT_TABLES, *(each.table for each in OUTPUTS))}


def table_caption(name: str) -> Text:
    table = _tables().get(name)
    return Text(name, table.caption if table else name)


def column_caption(table: str, name: str) -> Text:
    columns = _tables()[table].columns if table in _tables() else ()
    return Text(name, next((each.caption for each in columns if each.name == name), "") or name)
