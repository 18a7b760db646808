"""The names of tables and columns for a reader: their own in English, and captions in Russian."""

from functools import cache
from typing import NamedTuple

from ..inputs.settings import KEYS
from ..kinds.month.library import load_library
from ..kinds.month.notes import result_caption, result_column_caption
from ..kinds.month.questionnaires import answer_tables
from ..kinds.month.tables import (
    ADVANCE_PREFIX,
    ASSUMED,
    GONE_CONTRACTS,
    INPUT_PREFIX,
    INPUT_TABLES,
    ISSUED_PREFIX,
    ORIGIN,
    OUTPUTS,
    STAGES,
)
from ..language import Text

# A copy of a table goes by its name after one or two of these.
_COPIES = {
    ADVANCE_PREFIX: "этап аванса",
    INPUT_PREFIX: "исходные данные",
    ISSUED_PREFIX: "по выпущенным документам",
}


class _Captions(NamedTuple):
    table: str
    columns: dict[str, str]


def table_caption(name: str) -> Text:
    """An unknown table goes by its name."""
    captions = _captions_of(name)
    return Text(name, captions.table if captions else name)


def column_caption(table: str, name: str) -> Text:
    """An unknown column goes by its name. A setting counts as a column of `settings`."""
    captions = _captions_of(table)
    return Text(name, (captions.columns.get(name) if captions else "") or name)


def _captions_of(name: str) -> _Captions | None:
    if captions := _months_tables().get(name):
        return captions
    for prefix, remark in _COPIES.items():
        if name.startswith(prefix) and (original := _captions_of(name.removeprefix(prefix))):
            return original._replace(table=f"{original.table}, {remark}")
    return _forms_tables().get(name)


@cache
def _months_tables() -> dict[str, _Captions]:
    """Where an input and its results share a name, the columns of both."""
    stored = (*(each.table for each in OUTPUTS), STAGES, ASSUMED, ORIGIN, GONE_CONTRACTS)
    found: dict[str, _Captions] = {}
    for table in (*INPUT_TABLES, KEYS, *stored):
        captions = found.setdefault(table.name, _Captions(result_caption(table), {}))
        for column in table.columns:
            captions.columns.setdefault(column.name, result_column_caption(table, column))
    return found


@cache
def _forms_tables() -> dict[str, _Captions]:
    """Apart from the rest, so that the forms are loaded only if one is asked about."""
    tables = [each.table for each in answer_tables(load_library())]
    return {
        table.name: _Captions(table.caption, {each.name: each.caption for each in table.columns})
        for table in tables
    }
