"""Confirming that the documents of a ledger all give each contract the same value in a field.

Hot path: it runs in one process over every cell of a market. So contracts are looked up once, and
then a column is compared whole with what the earlier lists have said.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import compress, count, repeat
from operator import is_not, itemgetter
from typing import TypeAlias, cast

from ..reading import Value
from .contract_lists import ContractList

_UNSTATED = cast("Value", object())

_Picker: TypeAlias = slice | Callable[[list[Value]], object]


class Unanimity:
    def __init__(self, lists: Iterable[ContractList] = ()) -> None:
        self.lists: list[ContractList] = []
        self.disputed: set[str] = set()
        """The fields in which two rows differ."""
        self._numbers: defaultdict[str, int] = defaultdict(count().__next__)
        self._stated: defaultdict[str, list[Value]] = defaultdict(list)  # By a contract's number.
        for each in lists:
            self.add(each)

    def add(self, listed: ContractList) -> None:
        self.lists.append(listed)
        numbers = list(map(self._numbers.__getitem__, listed.contracts))
        pick = _picker(numbers)
        for field in listed.columns.keys() - self.disputed - {"contract"}:
            stated = self._stated[field]
            stated += repeat(_UNSTATED, len(self._numbers) - len(stated))
            if not _agree(stated, list(listed.columns[field].values), numbers, pick):
                self.disputed.add(field)

    def by_contract(self, field: str) -> dict[str, Value]:
        """The values of an undisputed field, for the contracts that have it."""
        stated = self._stated[field]
        are_stated = map(is_not, stated, repeat(_UNSTATED))
        return dict(compress(zip(self._numbers, stated, strict=False), are_stated))


def _agree(stated: list[Value], own: list[Value], numbers: Sequence[int], pick: _Picker) -> bool:
    """Whether a column repeats what is stated of its contracts. What is not yet, it states."""
    if isinstance(pick, slice):
        known = stated[pick]
        if known == own:
            return True
        if known.count(_UNSTATED) == len(own):
            stated[pick] = own
            return True
    elif pick(stated) == tuple(own):
        return True
    for number, value in zip(numbers, own, strict=True):
        if stated[number] is _UNSTATED:
            stated[number] = value
        elif stated[number] != value:
            return False
    return True


def _picker(numbers: list[int]) -> _Picker:
    """What takes these contracts' values out of all. For a registry it is often a slice."""
    start = numbers[0] if numbers else 0
    stop = start + len(numbers)
    return slice(start, stop) if numbers == list(range(start, stop)) else itemgetter(*numbers)
