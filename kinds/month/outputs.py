"""Going between results and the tables that they are stored as."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...calc.results import KindResults, Results
from .. import KINDS
from ..kind import Output


def tables_of(results: Results) -> Iterator[tuple[Output, Sequence[Any]]]:
    """Every kind's outputs, each with its rows."""
    for kind in KINDS:
        part = results.of(kind.results)
        for output in kind.outputs:
            yield output, getattr(part, output.name)


def rows_by_table(results: Results) -> dict[str, Sequence[Any]]:
    return {output.name: rows for output, rows in tables_of(results)}


def parts_from(tables: Mapping[str, Sequence[Any]]) -> dict[type[KindResults], KindResults]:
    """Every kind's results, from rows by the name of their table. An absent table has none."""
    return {
        kind.results: kind.results(
            **{each.name: tables.get(each.name, ()) for each in kind.outputs}
        )
        for kind in KINDS
    }
