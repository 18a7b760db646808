"""How a message names a place, a cell's value or a few of many."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, cast

from ..calc.errors import Place
from ..inputs.market import ANY_ZONE
from ..inputs.tables.cells import Choice
from ..inputs.tables.table import Column, Table
from ..language import Text, joined, text_of, tr
from ..language.choice import ENGLISH

Item = TypeVar("Item")

_MOST_NAMED = 5


def column_of(table: Table, name: str) -> Column:
    return {column.name: column for column in table.columns}[name]


def labels_of(column: Column) -> Mapping[Any, str]:
    """The Russian label of each value that the column may take; empty if it is not a choice."""
    read: object = column.read
    return cast("Choice[Any]", read).labels if isinstance(read, Choice) else {}


def value_name(column: Column, value: object) -> Text:
    if label := labels_of(column).get(value):
        return Text(str(value), label if label.isdigit() else f"«{label}»")
    return Text(value, value) if isinstance(value, str) else text_of(value)


def zone_name(zone: object) -> Text:
    return value_name(ANY_ZONE, zone)


def place_in(table: Table, column: str = "") -> Place:
    """A table or its column where no file is at hand, as when documents are made from results."""
    return Place(
        file=Text(table.name, f"таблица «{table.caption}»", ENGLISH),
        column=column and Text(column, column_of(table, column).caption, ENGLISH),
    )


def first_few(items: Sequence[Item], name: Callable[[Item], str] = str) -> Text:
    names = joined(", ", map(name, items[:_MOST_NAMED]))
    return tr("{names} and more", names=names) if len(items) > _MOST_NAMED else names
