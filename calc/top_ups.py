"""What is left to pay, or to refund, after the advances (Регламент 16, п. 13.1.6; прил. 56)."""

from collections.abc import Sequence
from operator import attrgetter

from .money import NO_MONEY
from .results import Advance, Final, Settlement
from .sums import sums_by_key

_CELL = attrgetter("zone", "contract", "seller", "buyer", "gtp", "product")


def top_ups(finals: Sequence[Final], advances: Sequence[Advance]) -> list[Settlement]:
    cells = list(map(_CELL, advances))
    paid = sums_by_key(zip(cells, (row.total for row in advances), strict=True))
    paid_vat = sums_by_key(zip(cells, (row.vat or NO_MONEY for row in advances), strict=True))
    return [
        Settlement(
            *final[:5],
            None if final.vat is None else final.vat - paid_vat.get(cell, NO_MONEY),
            final.total - paid.get(cell, NO_MONEY),
        )
        for final, cell in zip(finals, map(_CELL, finals), strict=True)
    ]
