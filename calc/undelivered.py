"""Contracts that had an advance and no delivery. Listing them with zeros gets it refunded."""

from collections.abc import Hashable, Sequence
from operator import attrgetter
from typing import Protocol

from .contract_rows import Final
from .market import Market, Product
from .matrix import nothing_delivered
from .money import NO_MW, NO_PRICE, rounded
from .payments import Tax, payment_dates
from .rule import Rule

_MATRIX_ORDER = attrgetter("zone", "product", "seller", "gtp", "buyer")


class Advanced(Protocol):
    """A row that stands for a cell of a matrix."""

    @property
    def zone(self) -> str: ...
    @property
    def contract(self) -> str: ...
    @property
    def seller(self) -> str: ...
    @property
    def buyer(self) -> str: ...
    @property
    def gtp(self) -> str: ...
    @property
    def product(self) -> Product: ...


def cell_of(row: Advanced) -> Hashable:
    """What ties a final to its advances: the contract, or for own consumption the lot."""
    return row.contract or (row.zone, row.seller, row.gtp, row.product)


def zero_finals(
    finals: Sequence[Final],
    advances: Sequence[Advanced],
    market: Market,
    rule: Rule,
) -> list[Final]:
    """A final of zeros for each cell that had an advance and no delivery."""
    delivered = set(map(cell_of, finals))
    undelivered = {cell_of(row): row for row in advances if cell_of(row) not in delivered}
    if not undelivered:
        return []
    tax, day = Tax(market), payment_dates(market.period, market.calendar).final
    zeros: list[Final] = []
    for advance in undelivered.values():
        no_volume = rounded(NO_MW, 0) if advance.product is Product.ENERGY else NO_MW
        nothing = nothing_delivered(no_volume, rule)
        vat, total = tax.vat_and_total(advance.seller, nothing.cost)
        zeros.append(
            Final(
                zone=advance.zone,
                contract=advance.contract,
                seller=advance.seller,
                buyer=advance.buyer,
                payment_date=day,
                volume=nothing.volume,
                price=rule.figure("price, in an empty cell", NO_PRICE),
                cost=nothing.cost,
                vat=vat,
                total=total,
                gtp=advance.gtp,
                product=advance.product,
            )
        )
    return zeros


def in_matrix_order(finals: Sequence[Final], zeros: Sequence[Final]) -> Sequence[Final]:
    """`finals`, which are in that order, with `zeros` put in their places."""
    return sorted([*finals, *zeros], key=_MATRIX_ORDER) if zeros else finals
