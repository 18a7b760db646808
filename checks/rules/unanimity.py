"""Confirming that the documents of a ledger all give each contract the same value in a field.

Hot path: it runs in one process over every cell of a market. So contracts are looked up once, and
then a column is compared whole with what the longer lists have said.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import count
from operator import itemgetter
from typing import cast

from ..reading import Value
from .contract_lists import ContractList

_UNSTATED = cast("Value", object())


class Unanimity:
    def __init__(self, lists: Sequence[ContractList]) -> None:
        self._numbers: defaultdict[str, int] = defaultdict(count().__next__)
        longest_first = sorted(lists, key=lambda each: -len(each.contracts))
        self._lists = [
            (each.columns, numbers, _picker(numbers))
            for each in longest_first
            for numbers in [list(map(self._numbers.__getitem__, each.contracts))]
        ]

    def values(self, field: str) -> list[Value] | None:
        """The field's value by a contract's number, or None if two rows differ."""
        stated = [_UNSTATED] * len(self._numbers)
        for columns, numbers, pick in self._lists:
            if field not in columns:
                continue
            own = list(columns[field].values)
            if isinstance(pick, slice):
                known = stated[pick]
                if known == own:
                    continue
                if known.count(_UNSTATED) == len(own):
                    stated[pick] = own
                    continue
            elif pick(stated) == tuple(own):
                continue
            for number, value in zip(numbers, own, strict=True):
                if stated[number] is _UNSTATED:
                    stated[number] = value
                elif stated[number] != value:
                    return None
        return stated

    def by_contract(self, values: list[Value]) -> dict[str, Value]:
        """What `values` gave, for the contracts that have the field."""
        pairs = zip(self._numbers, values, strict=True)
        return {contract: value for contract, value in pairs if value is not _UNSTATED}


def _picker(numbers: list[int]) -> slice | Callable[[list[Value]], object]:
    """What takes these contracts' values out of all. For a registry it is mostly a slice."""
    start = numbers[0] if numbers else 0
    stop = start + len(numbers)
    return slice(start, stop) if numbers == list(range(start, stop)) else itemgetter(*numbers)
