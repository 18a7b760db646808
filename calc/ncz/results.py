"""What a month of the non-price zones yields."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ..charges import ADVANCE, FINAL, ChargesByType, advance_charges, final_charges
from ..contract_rows import Advance, Final
from ..market import Market, Product, Side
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


class EnergyAdvance(NamedTuple):
    """The advances of the 14th and the 28th under a purchase or commission contract."""

    zone: str
    side: Side
    participant: str
    energy_contract: str
    concluded_on: date
    first_cost: Money
    second_cost: Money


class EnergyFinal(NamedTuple):
    """The month's kWh and their cost under a purchase or commission contract."""

    zone: str
    side: Side
    participant: str
    energy_contract: str
    concluded_on: date
    volume: Decimal
    cost: Money


@dataclass(frozen=True)
class NonPriceResults(KindResults):
    ncz_matrix: Sequence[MonthlyAdvance] = ()
    ncz_advances: Sequence[Advance] = ()
    ncz_finals: Sequence[Final] = ()
    ncz_energy_advances: Sequence[EnergyAdvance] = ()
    ncz_energy_finals: Sequence[EnergyFinal] = ()

    def charges(self, market: Market) -> ChargesByType:
        return {ADVANCE: advance_charges(self.ncz_advances), FINAL: final_charges(self.ncz_finals)}
