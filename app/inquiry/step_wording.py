"""An explanation's steps and cells in both languages. A trace knows only their English."""

import re
from collections.abc import Iterable, Mapping

from ...calc.figure_names import figure_name, of_others
from ...calc.rule import Footing
from ...calc.steps import Step
from ...calc.trace import Given
from ...kinds.month.tables import KEPT_TABLES
from ...language import Text, tr
from ..captions import column_caption
from ..wording import named

# What differs by language in a formula: a figure, a column, a number, and a comma of min or max.
_TERM = re.compile(r"\[(?P<figure>[^]]*)]|(?P<column>[a-z_]\w*\b(?!\())|(?P<number>\d[\d.]*)|,")
_SUM_OF_OTHERS = re.compile(r"(\w+) of (\d+) others?")  # Not a message.


def footing_name(footing: Footing) -> str:
    return named(
        footing,
        tr("stated", sense="footing"),
        tr("recovered", sense="footing"),
        tr("inferred", sense="footing"),
        tr("assumed", sense="footing"),
    )


def worded_steps(steps: Iterable[Step], cells: Iterable[Given]) -> list[Step]:
    """The steps, with their names and formulas as messages. `cells` are those that they take."""
    every_column = [(name, c.name) for name, table in KEPT_TABLES.items() for c in table.columns]
    taken = [(cell.table, cell.column) for cell in cells]
    columns = _operands(every_column) | _operands(taken)
    return [
        step._replace(
            name=figure_name(step.name),
            symbols=formula_text(step.symbols, columns),
            formula=formula_text(step.formula, columns),
        )
        for step in steps
    ]


def formula_text(english: str, columns: Mapping[str, str]) -> Text:
    """A formula or a lone number. `columns` has the Russian for the input's columns in it."""

    def in_russian(term: re.Match[str]) -> str:
        if figure := term["figure"]:
            return f"[{_figure(figure, columns).russian}]"
        if column := term["column"]:
            return columns.get(column, column)
        if number := term["number"]:
            whole, point, fraction = number.partition(".")
            return f"{int(whole):,}".replace(",", "\xa0") + ("," if point else "") + fraction
        return ";"

    return Text(english, _TERM.sub(in_russian, english))


def _figure(name: str, columns: Mapping[str, str]) -> Text:
    others = _SUM_OF_OTHERS.fullmatch(name)
    if others and others[1] in columns and not _is_figure(others[1]):
        return of_others(columns[others[1]], int(others[2]))
    return figure_name(name)


def _is_figure(name: str) -> bool:
    return figure_name(name).russian != name


def _operands(columns: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Captions without their units. A formula names no table, so of two the more general stays."""
    captions = [(name, column_caption(table, name).russian) for table, name in set(columns)]
    short = [(name, caption.partition(", ")[0]) for name, caption in captions]
    longest_first = sorted(short, key=lambda pair: (-len(pair[1]), pair[1]))
    return {name: f"«{caption}»" for name, caption in longest_first}
