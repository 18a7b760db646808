"""Russian words on tables: notes for those who fill in a workbook, and captions of results."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from ...inputs.tables.cells import Choice, Number, Share
from ...inputs.tables.dates import read_date
from ...inputs.tables.table import Column, Table
from ...language import Text, current_language
from ...language.choice import RUSSIAN
from .tables import INPUT_TABLES

_RESULTS = "results"


def note_on(table: Table, column: Column) -> str:
    own, common = _notes().get(table.name, {}), _notes()["common"]
    about = own.get(column.name) or (common.get(column.name, "") if own else "")
    lines = [
        _with_sheets(about),
        " ".join(filter(None, [_format(column), _need(column)])),
        "" if current_language() == RUSSIAN else column.name,
    ]
    if column is table.columns[0] and "sheet" in own:
        lines.insert(0, f"Лист «{table.caption}»: {_with_sheets(own['sheet'])}\n")
    return "\n".join(filter(None, lines)) or "Можно не заполнять."


def result_caption(table: Table) -> str:
    """A table's Russian caption, whether it is declared with one or has one only for display."""
    return _result_captions().get(table.name, {}).get("table", table.caption)


def result_column_caption(table: Table, column: Column) -> str:
    """Likewise, or empty. No file is read by a caption that is only for display."""
    own, common = _result_captions().get(table.name, {}), _result_captions()["common"]
    return column.caption or own.get(column.name) or common.get(column.name, "")


def _with_sheets(note: str) -> str:
    """The note, with each table that it names in braces called as its sheet is."""
    sheets = {table.name: Text(table.name, f"«{table.caption}»") for table in INPUT_TABLES}
    return note.format_map(sheets)


def _format(column: Column) -> str:
    read = column.read
    if isinstance(read, Choice):
        return "Выберите из списка."
    if isinstance(read, Number) and not isinstance(read, Share):
        return f"Знаков после запятой: не больше {read.places}." if read.places else "Целое число."
    return "Дата, например 31.12.2018." if read is read_date else ""


def _need(column: Column) -> str:
    if column.required:
        return "Заполните обязательно."
    return "Пусто означает 0." if isinstance(column.read, Number) and column.default == 0 else ""


@cache
def _notes() -> dict[str, dict[str, str]]:
    """The notes by table and column."""
    return {name: own for file in _files() for name, own in file.items() if name != _RESULTS}


@cache
def _result_captions() -> dict[str, dict[str, str]]:
    return {name: own for file in _files() for name, own in file.get(_RESULTS, {}).items()}


@cache
def _files() -> list[dict[str, Any]]:
    """The .toml files that stand beside the kinds."""
    files = sorted(Path(__file__).parents[1].rglob("*.toml"))
    return [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]
