"""What every source of rows has in common."""

from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import Any, TypeAlias

from ...calc.results import Results

Source: TypeAlias = Callable[[Results], Sequence[Any]]

_CONTRACT_ORDER = attrgetter("zone", "seller", "buyer", "contract")


def under_contract(rows: Iterable[Any]) -> list[Any]:
    """Own consumption appears in no document (Регламент 16, п. 13.1.6)."""
    return sorted((row for row in rows if row.contract), key=_CONTRACT_ORDER)
