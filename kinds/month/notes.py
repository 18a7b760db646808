"""What to write in a column, in Russian, for those who fill in a workbook."""

import tomllib
from functools import cache
from pathlib import Path

from ...inputs.tables.cells import Choice, Number, Share
from ...inputs.tables.dates import read_date
from ...inputs.tables.table import Column, Table


def note_on(table: Table, column: Column) -> str:
    own, common = _notes().get(table.name, {}), _notes()["common"]
    about = own.get(column.name) or (common.get(column.name, "") if own else "")
    lines = [about, " ".join(filter(None, [_format(column), _need(column)])), column.name]
    if column is table.columns[0] and "sheet" in own:
        lines.insert(0, f"Лист «{table.caption}»: {own['sheet']}\n")
    return "\n".join(filter(None, lines))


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
    """The notes by table and column, from the .toml file that stands beside each kind."""
    notes: dict[str, dict[str, str]] = {}
    for file in sorted(Path(__file__).parents[1].rglob("*.toml")):
        notes |= tomllib.loads(file.read_text(encoding="utf-8"))
    return notes
