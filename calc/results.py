"""What a settlement yields. Each kind of row is one file of the `results` folder."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from .creditors import CreditorClaim, Inquiry
from .districts import DistrictHour
from .errors import Fault
from .lost_revenue.records import CapacityClaim, CapacityLoss, FreeContractLoss, HourLoss
from .market import Market, Product, Side, Stage
from .metering import MeterHour, SectionHour
from .money import Megawatts, Money, Price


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


class Advance(NamedTuple):
    """One instalment under one contract; `contract` is empty for own consumption."""

    zone: str
    contract: str
    seller: str
    buyer: str
    payment_date: date
    instalment: int
    cost: Money
    vat: Money | None
    total: Money
    gtp: str = ""
    product: Product = Product.CAPACITY


class Final(NamedTuple):
    """The month's delivery under one contract."""

    zone: str
    contract: str
    seller: str
    buyer: str
    payment_date: date
    volume: Decimal
    price: Price
    cost: Money
    vat: Money | None
    total: Money
    gtp: str = ""
    agreed_volume: Megawatts | None = None
    product: Product = Product.CAPACITY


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


class Settlement(NamedTuple):
    """A top-up; a refund is negative."""

    zone: str
    contract: str
    seller: str
    buyer: str
    payment_date: date
    vat: Money | None
    total: Money


class Bilateral(NamedTuple):
    """A station's energy under a bilateral contract, in kWh."""

    zone: str
    zone_number: int
    contract: str
    contract_date: date
    seller: str
    buyer: str
    station: str
    station_name: str
    volume: Decimal
    price: Price
    cost: Money
    vat: Money | None
    total: Money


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
    """Between two points. The buyer pays for refusing demand response, else the seller does."""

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


class MustRun(NamedTuple):
    zone: str
    contract: str
    contract_date: date
    seller: str
    buyer: str
    gtp_name: str
    buyer_gtp_name: str
    volume: Megawatts
    cost: Money
    price: Price
    vat: Money | None
    total: Money
    payment_date: date


class Payment(NamedTuple):
    """Money that the buyer paid, with VAT; negative if the seller returned it."""

    contract: str
    date: date
    amount: Money
    document: str = ""


class Balance(NamedTuple):
    """The buyer's debt when the period began; negative if it had overpaid."""

    contract: str
    amount: Money


class Assumed(NamedTuple):
    """An assumed rule that bore on the figures."""

    rule: str


@dataclass(frozen=True)
class Results:
    market: Market
    stages: tuple[Stage, ...]
    """The stages whose documents are due."""
    sales: Sequence[PointTotal] = ()
    purchases: Sequence[PointTotal] = ()
    advances: Sequence[Advance] = ()
    finals: Sequence[Final] = ()
    fines: Sequence[Fine] = ()
    flow: Sequence[ZoneFlow] = ()
    flow_points: Sequence[FlowPoint] = ()
    flow_finals: Sequence[Final] = ()
    ngo_prices: Sequence[NgoPrice] = ()
    refusal_sums: Sequence[RefusalSum] = ()
    surcharges: Sequence[Surcharge] = ()
    must_run: Sequence[MustRun] = ()
    ncz_matrix: Sequence[MonthlyAdvance] = ()
    ncz_advances: Sequence[Advance] = ()
    ncz_finals: Sequence[Final] = ()
    settlements: Sequence[Settlement] = ()
    bilateral: Sequence[Bilateral] = ()
    payments: Sequence[Payment] = ()
    balances: Sequence[Balance] = ()
    capacity_claims: Sequence[CapacityClaim] = ()
    capacity_losses: Sequence[CapacityLoss] = ()
    free_contract_losses: Sequence[FreeContractLoss] = ()
    hour_losses: Sequence[HourLoss] = ()
    meter_hours: Sequence[MeterHour] = ()
    section_hours: Sequence[SectionHour] = ()
    district_hours: Sequence[DistrictHour] = ()
    inquiries: Sequence[Inquiry] = ()
    creditor_claims: Sequence[CreditorClaim] = ()
    answers: Mapping[str, Sequence[Any]] = field(default_factory=dict[str, Sequence[Any]])
    """The rows of the tables that forms are filled from as they are, by table."""
    given: Mapping[str, Sequence[Mapping[str, Any]]] = field(
        default_factory=dict[str, Any], compare=False
    )
    """The input's rows that the contracts' figures come from, by table."""
    assumptions: Sequence[Assumed] = ()
    warnings: Sequence[Fault] = ()
    issued_advances: "Results | None" = None
    """The earlier run whose advances these results took as a fact, without its finals."""
    advances_folder: str = ""
    """The name of that run's folder, if it is not the one that these results went into."""
    gone_contracts: Sequence[str] = ()
    """Those that had an advance and are no longer in the input."""

    @property
    def all_finals(self) -> list[Final]:
        return [*self.finals, *self.flow_finals, *self.ncz_finals]

    def of_stage(self, stage: Stage | None) -> "Results":
        """What a stage's documents are made from: for issued advances, the run that issued them."""
        return self.issued_advances if self.issued_advances and stage is Stage.ADVANCE else self

    def plus(self, **rows: Iterable[Any]) -> "Results":
        """A copy with rows added to the named tables."""
        return replace(self, **{name: [*getattr(self, name), *more] for name, more in rows.items()})
