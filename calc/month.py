"""Settling whatever a month's input holds."""

from collections.abc import Sequence
from dataclasses import dataclass

from .capacity.records import ZoneMonth
from .capacity.settlement import settle_capacity
from .contracts import ContractBook
from .errors import Fault, InputError
from .market import Market, Stage
from .money import exactly
from .payments import calendar_warnings
from .results import Results


@dataclass(frozen=True)
class Month:
    """A checked input."""

    market: Market
    stages: tuple[Stage, ...]
    capacity: Sequence[ZoneMonth] = ()
    warnings: Sequence[Fault] = ()


@exactly
def settle(month: Month) -> Results:
    book = ContractBook(month.market)
    warnings = [*month.warnings, *calendar_warnings(month.market)]
    results = Results(month.market, month.stages, warnings=warnings)
    results = settle_capacity(results, month.capacity, book)
    if faults := book.faults():
        raise InputError(faults, results.warnings)
    return results
