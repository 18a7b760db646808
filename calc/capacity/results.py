"""What a month of capacity yields."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from ..charges import (
    ADVANCE,
    FINAL,
    Charge,
    ChargesByType,
    ChargeType,
    Nature,
    advance_charges,
    final_charges,
)
from ..contract_rows import Advance, Final
from ..market import Market, Side
from ..money import Megawatts, Money, Price
from ..payments import payment_dates
from ..results import KindResults

FLOW = ChargeType("Flow", "Переток между зонами без НДС", Nature.DELIVERY)
FINE = ChargeType("Fines", "Штрафы", Nature.PENALTY)
# Not a message: the type holds both wordings.
REFUSAL_SUM = ChargeType("Refusal sums", "Денежные суммы за отказ", Nature.PENALTY)


class PointTotal(NamedTuple):
    """A point's sale or purchase. The last three are None until the month is final."""

    zone: str
    gtp: str
    participant: str
    advance_volume: Megawatts
    advance_cost: Money
    volume: Megawatts | None = None
    preliminary_cost: Money | None = None
    cost: Money | None = None


class UnmetResponse(NamedTuple):
    """The part of a point's purchase that is demand response promised and not given."""

    zone: str
    gtp: str
    volume: Megawatts


class Fine(NamedTuple):
    """What one generation point owes one consumption point for capacity it did not deliver."""

    zone: str
    contract: str
    seller: str
    buyer: str
    gtp: str
    buyer_gtp: str
    unfined_volume: Megawatts
    fined_volume: Megawatts
    price: Price
    fine: Money


class ZoneFlow(NamedTuple):
    from_zone: str
    volume: Megawatts


class FlowPoint(NamedTuple):
    """What a point sells into the flow between the zones, or buys from it."""

    zone: str
    side: Side
    gtp: str
    participant: str
    volume: Megawatts
    cost: Money


class NgoPrice(NamedTuple):
    zone: str
    gtp: str
    participant: str
    auction_price: Price | None
    connection_price: Price
    price: Price | None
    """None for a plant that sells at its zone's price."""


class RefusalKind(StrEnum):
    KOM = "kom"
    NGO = "ngo"
    DEMAND_RESPONSE = "demand_response"


class RefusalSum(NamedTuple):
    """What one point owes another for refusing a contract.

    The buyer pays for refusing demand response; otherwise the seller pays.
    """

    zone: str
    contract: str
    seller: str
    buyer: str
    kind: RefusalKind
    year: int
    gtp: str
    buyer_gtp: str
    payment_date: date
    amount: Money


class Surcharge(NamedTuple):
    """The part of the Far East surcharge that falls on a zone, and the seller that collects it."""

    zone: str
    participant: str
    amount: Money


@dataclass(frozen=True)
class CapacityResults(KindResults):
    ngo_prices: Sequence[NgoPrice] = ()
    sales: Sequence[PointTotal] = ()
    purchases: Sequence[PointTotal] = ()
    advances: Sequence[Advance] = ()
    finals: Sequence[Final] = ()
    fines: Sequence[Fine] = ()
    flow: Sequence[ZoneFlow] = ()
    flow_points: Sequence[FlowPoint] = ()
    flow_finals: Sequence[Final] = ()
    refusal_sums: Sequence[RefusalSum] = ()
    surcharges: Sequence[Surcharge] = ()
    unmet_responses: Sequence[UnmetResponse] = ()

    def charges(self, market: Market) -> ChargesByType:
        return {
            ADVANCE: advance_charges(self.advances),
            FINAL: final_charges(self.finals),
            FLOW: final_charges(self.flow_finals, FLOW),
            FINE: self._fine_charges(market),
            REFUSAL_SUM: self._refusal_charges(),
        }

    def _fine_charges(self, market: Market) -> Iterator[Charge]:
        if not self.fines:
            return
        due = payment_dates(market.period, market.calendar).final
        for row in self.fines:
            if row.contract:
                yield Charge(
                    type=FINE,
                    zone=row.zone,
                    contract=row.contract,
                    seller=row.seller,
                    buyer=row.buyer,
                    due=due,
                    cost=row.fine,
                    vat=None,
                    total=row.fine,
                    is_paid_by_seller=True,
                )

    def _refusal_charges(self) -> Iterator[Charge]:
        for row in self.refusal_sums:
            if row.contract:
                yield Charge(
                    type=REFUSAL_SUM,
                    zone=row.zone,
                    contract=row.contract,
                    seller=row.seller,
                    buyer=row.buyer,
                    due=row.payment_date,
                    cost=row.amount,
                    vat=None,
                    total=row.amount,
                    is_paid_by_seller=row.kind is not RefusalKind.DEMAND_RESPONSE,
                )
