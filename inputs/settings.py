"""The settings table: a key and a value in each row."""

from typing import Any

from ..calc.errors import Place
from ..calc.market import Settings
from .report import Report, nearest
from .tables import cells
from .tables.dates import read_date, read_period
from .tables.numbers import notation_of
from .tables.rows import Rows, read_cell
from .tables.table import Column, Table, caption_key

SETTINGS = Table(
    "settings",
    "Настройки",
    (
        Column("key", "Параметр|Ключ|Настройка", cells.text),
        Column("value", "Значение", lambda raw: raw, default=""),
    ),
)

KEYS = Table(
    "settings",
    "Настройки",
    (
        Column("period", "Расчетный период|Период", read_period),
        Column("issued_on", "Дата документов|Дата выпуска", read_date, default=None),
        Column("fine_rate", "Ставка штрафа", cells.RATE, default=None),
        Column("refusal_rate", "Ставка денежной суммы", cells.RATE, default=None),
        Column("ats_email", "Почта АТС", cells.email, default=None),
        Column("cfr_email", "Почта ЦФР", cells.email, default=None),
    ),
)


def read_settings(rows: Rows, report: Report, keys: Table = KEYS) -> dict[str, Any]:
    """The values that are given and sound, by key."""
    values: dict[str, Any] = {}
    places: dict[str, Place] = {}
    misspelt: set[str] = set()
    for place, row in rows.whole():
        key = keys.column_for(row["key"])
        if key is None:
            guess = nearest(caption_key(row["key"]), keys.by_spelling)
            known = ", ".join(column.name for column in keys.columns)
            advice = f"did you mean {keys.by_spelling[guess].name}?" if guess else f"use {known}"
            report.fault(place.at("key"), f"{row['key']!r} is not a setting; {advice}")
            if guess:
                misspelt.add(keys.by_spelling[guess].name)
        elif places.setdefault(key.name, place) != place:
            report.fault(place.at("key"), f"duplicate of row {places[key.name].row} ({key.name})")
        else:
            try:
                value = read_cell(key, row["value"], notation_of([str(row["value"])]))
            except ValueError as error:
                report.fault(place.at("value"), f"{key.name}: {error}")
                continue
            if value is not None:
                values[key.name] = value
    if rows.found and len(rows.whole()) == len(rows.rows):
        for key in keys.columns:
            if key.required and key.name not in places and key.name not in misspelt:
                report.fault(rows.place, f"has no setting {key.name}; add it")
    return values


def settings_from(values: dict[str, Any]) -> Settings | None:
    return Settings(**values) if "period" in values else None
