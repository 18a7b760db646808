"""Adding amounts up by key."""

from collections.abc import Hashable, Iterable
from decimal import Decimal
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)


def sums_by_key(pairs: Iterable[tuple[Key, Decimal]]) -> dict[Key, Decimal]:
    sums: dict[Key, Decimal] = {}
    for key, amount in pairs:
        sums[key] = sums[key] + amount if key in sums else amount
    return sums
