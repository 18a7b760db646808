"""What is left to pay, or to refund, after the advances (Регламент 16, п. 13.1.6; прил. 56)."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from operator import attrgetter

from .results import Advance, Final, Settlement
from .rule import RECOVERED, financial

_TOP_UP = financial("п. 13.1.6; прил. 56, п. 6.2", RECOVERED)
_OWN_CELL = attrgetter("zone", "seller", "gtp", "product")


def top_ups(finals: Sequence[Final], advances: Sequence[Advance]) -> Iterator[Settlement]:
    paid: defaultdict[Hashable, list[Advance]] = defaultdict(list)
    for row in advances:
        paid[row.contract or _OWN_CELL(row)].append(row)
    for final in finals:
        yield top_up(final, paid.pop(final.contract or _OWN_CELL(final), ()))


def top_up(final: Final, advances: Sequence[Advance]) -> Settlement:
    vat, total = final.vat, final.total
    for advance in advances:
        total -= advance.total
        vat = vat - advance.vat if vat is not None and advance.vat else vat
    vat = None if vat is None else _TOP_UP.figure("VAT of the top-up", vat)
    return Settlement(*final[:5], vat, _TOP_UP.figure("top-up", total))
