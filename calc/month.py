"""Settling whatever a month's input holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from .capacity.records import CapacityMonth
from .capacity.settlement import settle_capacity
from .contracts import ContractBook
from .errors import Fault, InputError
from .market import Market, Stage
from .money import exactly
from .ncz.records import NonPriceMonth
from .ncz.settlement import settle_non_price_zones
from .payments import calendar_warnings
from .results import Balance, Payment, Results
from .top_ups import top_ups


@dataclass(frozen=True)
class Month:
    """A checked input."""

    market: Market
    stages: tuple[Stage, ...]
    capacity: CapacityMonth = field(default_factory=CapacityMonth)
    non_price: NonPriceMonth = field(default_factory=NonPriceMonth)
    payments: Sequence[Payment] = ()
    balances: Sequence[Balance] = ()
    warnings: Sequence[Fault] = ()


@exactly
def settle(month: Month) -> Results:
    book = ContractBook(month.market)
    results = Results(
        month.market,
        month.stages,
        payments=sorted(month.payments),
        balances=sorted(month.balances),
        warnings=[*month.warnings, *calendar_warnings(month.market.period, month.market.calendar)],
    )
    results = settle_capacity(results, month.capacity, book)
    results = settle_non_price_zones(results, month.non_price, book)
    if faults := book.faults():
        raise InputError(faults, results.warnings)
    finals = [*results.finals, *results.ncz_finals]
    return replace(results, settlements=top_ups(finals, [*results.advances, *results.ncz_advances]))
