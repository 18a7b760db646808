"""What a month of the non-price zones yields."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..charges import ADVANCE, FINAL, ChargesByType, advance_charges, final_charges
from ..contract_rows import Advance, Final
from ..market import Market, Product
from ..money import Money
from ..results import KindResults


class MonthlyAdvance(NamedTuple):
    """A cell of the advance matrix, before any agreed schedule."""

    zone: str
    contract: str
    seller: str
    buyer: str
    cost: Money
    vat: Money | None
    total: Money
    product: Product

    @property
    def gtp(self) -> str:
        """A contract of a non-price zone names no point."""
        return ""


@dataclass(frozen=True)
class NonPriceResults(KindResults):
    ncz_matrix: Sequence[MonthlyAdvance] = ()
    ncz_advances: Sequence[Advance] = ()
    ncz_finals: Sequence[Final] = ()

    def charges(self, market: Market) -> ChargesByType:
        return {ADVANCE: advance_charges(self.ncz_advances), FINAL: final_charges(self.ncz_finals)}
