"""What is left to pay, or to refund, after the advances (Регламент 16, п. 13.1.6; прил. 56)."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter

from .assumptions import NCZ_UNDELIVERED
from .market import Lot, Market, Product
from .matrix import nothing_delivered
from .money import NO_MONEY, NO_MW, NO_PRICE, Megawatts, rounded
from .payments import Tax, payment_dates
from .results import Advance, Final, MonthlyAdvance, Results, Settlement
from .rule import INFERRED, STATED, Rule, financial
from .sums import sums_by_key

_TOP_UP = financial("п. 13.1.6; прил. 56, п. 6.2", INFERRED)
_LISTED = financial("п. 13.1.7", STATED)
_AGREED = financial("п. 13.1.6", INFERRED)
_OWN_CELL = attrgetter("zone", "seller", "gtp", "product")
_MATRIX_ORDER = attrgetter("zone", "product", "seller", "gtp", "buyer")


def top_ups(finals: Sequence[Final], advances: Sequence[Advance]) -> Iterator[Settlement]:
    paid: defaultdict[Hashable, list[Advance]] = defaultdict(list)
    for row in advances:
        paid[_cell(row)].append(row)
    for final in finals:
        yield top_up(final, paid.pop(_cell(final), ()))


def top_up(final: Final, advances: Sequence[Advance]) -> Settlement:
    """The final less its advances. A seller may have gone bankrupt in between."""
    vat, total = final.vat, final.total
    for advance in advances:
        total -= advance.total
        if advance.vat is not None:
            vat = (NO_MONEY if vat is None else vat) - advance.vat
    vat = None if vat is None else _TOP_UP.figure("VAT of the top-up", vat)
    return Settlement(*final[:5], vat, _TOP_UP.figure("top-up", total))


def with_undelivered(results: Results, lots: Mapping[str, Lot]) -> Results:
    """`results` with a final of zeros for each contract that had an advance and no delivery.

    That is how its advance comes to be refunded (п. 13.1.7). `lots` are by generation point.
    """
    capacity = _zero_finals(results.finals, results.advances, results.market, _LISTED)
    advanced = [*results.ncz_matrix, *results.ncz_advances]
    non_price = _zero_finals(results.ncz_finals, advanced, results.market, NCZ_UNDELIVERED)
    if non_price:
        NCZ_UNDELIVERED.note()
    not_ready: dict[Hashable, Megawatts] = sums_by_key(
        (
            fine.contract or (fine.zone, fine.seller, lots[fine.gtp].gtp, Product.CAPACITY),
            fine.fined_volume + fine.unfined_volume,
        )
        for fine in (results.fines if capacity else ())
    )
    agreed: list[Final] = []
    for final in capacity:
        volume = final.volume
        if lacking := not_ready.get(_cell(final)):
            volume = _AGREED.figure("agreed volume", volume + lacking)
        agreed.append(final._replace(agreed_volume=volume))
    return replace(
        results,
        finals=_merged(results.finals, agreed),
        ncz_finals=_merged(results.ncz_finals, non_price),
    )


def _cell(row: Advance | MonthlyAdvance | Final) -> Hashable:
    """What ties a final to its advances: the contract, or for own consumption the lot."""
    return row.contract or _OWN_CELL(row)


def _zero_finals(
    finals: Sequence[Final],
    advances: Sequence[Advance | MonthlyAdvance],
    market: Market,
    rule: Rule,
) -> list[Final]:
    delivered = set(map(_cell, finals))
    undelivered = {_cell(row): row for row in advances if _cell(row) not in delivered}
    if not undelivered:
        return []
    tax, day = Tax(market), payment_dates(market.period, market.calendar).final
    zeros: list[Final] = []
    for advance in undelivered.values():
        no_volume = rounded(NO_MW, 0) if advance.product is Product.ENERGY else NO_MW
        volume, cost = nothing_delivered(no_volume, rule)
        vat, total = tax.vat_and_total(advance.seller, cost)
        zeros.append(
            Final(
                zone=advance.zone,
                contract=advance.contract,
                seller=advance.seller,
                buyer=advance.buyer,
                payment_date=day,
                volume=volume,
                price=rule.figure("price, in an empty cell", NO_PRICE),
                cost=cost,
                vat=vat,
                total=total,
                gtp=advance.gtp,
                product=advance.product,
            )
        )
    return zeros


def _merged(finals: Sequence[Final], more: Sequence[Final]) -> Sequence[Final]:
    return sorted([*finals, *more], key=_MATRIX_ORDER) if more else finals
