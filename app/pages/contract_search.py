"""Which contracts each document lists, small enough to go into a page."""

import base64
import struct
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from ...forms.orders import Order


class ContractSearch(NamedTuple):
    numbers: Sequence[str]
    lists: Sequence[str]
    """Indexes into `numbers`, as 32-bit integers in base64. Many documents share a list."""
    list_of: Mapping[str, int]
    """By the document's path."""


def contract_search(orders: Iterable[Order]) -> ContractSearch:
    numbers: dict[str, int] = {}
    lists: dict[Sequence[str], int] = {}
    list_of: dict[str, int] = {}
    for order in orders:
        if order.rows.has("contract") and order.layout.shows("contract"):
            list_of[order.path] = lists.setdefault(tuple(order.rows.column("contract")), len(lists))
    numbers.update(zip(sorted(set[str]().union(*lists)), count()))
    packed = (struct.pack(f"<{len(own)}L", *map(numbers.__getitem__, own)) for own in lists)
    return ContractSearch(
        list(numbers), [base64.b64encode(each).decode() for each in packed], list_of
    )
