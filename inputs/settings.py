"""The settings table: a key and a value in each row."""

from typing import Any

from ..calc.errors import Place
from ..calc.market import Settings
from ..language import joined, tr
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
            if guess:
                meant = keys.by_spelling[guess]
                misspelt.add(meant.name)
                problem = tr(
                    "{key!r} is not a setting; did you mean {meant}?",
                    key=row["key"],
                    meant=meant.title,
                )
            else:
                known = joined(", ", [column.title for column in keys.columns])
                problem = tr("{key!r} is not a setting; use {known}", key=row["key"], known=known)
            report.fault(place.at("key"), problem)
        elif places.setdefault(key.name, place) != place:
            report.fault(
                place.at("key"),
                tr("duplicate of row {row} ({key})", row=places[key.name].row, key=row["key"]),
            )
        else:
            try:
                value = read_cell(key, row["value"], notation_of([str(row["value"])]))
            except ValueError as error:
                report.fault(place.at("value"), joined(": ", [row["key"], error]))
                continue
            if value is not None:
                values[key.name] = value
    if rows.found and len(rows.whole()) == len(rows.rows):
        for key in keys.columns:
            if key.required and key.name not in places and key.name not in misspelt:
                report.fault(rows.place, tr("has no setting {key}; add it", key=key.title))
    return values


def settings_from(values: dict[str, Any]) -> Settings | None:
    return Settings(**values) if "period" in values else None
