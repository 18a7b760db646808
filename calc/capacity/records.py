"""The month's data on zones and points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from ..errors import NOWHERE, Place
from ..market import Lot
from ..money import NO_MW, ONE, Megawatts, Money, Price
from .results import Surcharge


class PlantKind(StrEnum):
    EXISTING = "existing"
    NEW = "new"
    NGO = "ngo"


class Zone(NamedTuple):
    zone: str
    price: Price
    seasonal: Decimal
    price_index: Decimal = ONE
    place: Place = NOWHERE


class GenerationPoint(NamedTuple):
    """A plant's group of delivery points (ГТП генерации), with its month's volumes."""

    gtp: str
    participant: str
    zone: str
    kind: PlantKind
    selected: Megawatts
    limit: Megawatts
    price: Price | None = None
    own_needs: Megawatts = NO_MW
    regulated: Megawatts = NO_MW
    free: Megawatts = NO_MW
    delivered: Megawatts | None = None
    unfined: Megawatts = NO_MW
    hydro: bool = False
    advance_volume: Megawatts | None = None
    """If the input gives it, it is taken instead of being calculated."""
    place: Place = NOWHERE
    advance_free: Megawatts | None = None
    """Registered under free contracts, where that differs from what was delivered under them."""
    advance_price: Price | None = None
    withdrawn_on: date | None = None
    """When the mobile plant behind `unfined` was taken out of service."""
    station: str = ""
    dpm_obligation: Megawatts = NO_MW
    nuclear_hydro_obligation: Megawatts = NO_MW
    must_run_obligation: Megawatts = NO_MW
    """These three count only in sharing the station's own needs."""

    @property
    def lot(self) -> Lot:
        return Lot(self.participant, "" if self.kind is PlantKind.EXISTING else self.gtp)

    @property
    def is_ngo(self) -> bool:
        return self.kind is PlantKind.NGO


class ConsumptionPoint(NamedTuple):
    """A buyer's group of delivery points (ГТП потребления), with its month's volumes."""

    gtp: str
    participant: str
    zone: str
    advance_peak: Megawatts
    peak: Megawatts | None = None
    free: Megawatts = NO_MW
    demand_response: Megawatts = NO_MW
    unmet_response: Megawatts = NO_MW
    unmet_price: Price | None = None
    interstate: Megawatts = NO_MW
    place: Place = NOWHERE
    advance_free: Megawatts | None = None


@dataclass(frozen=True)
class ZoneMonth:
    """All that is needed to settle one zone."""

    zone: Zone
    generation: Sequence[GenerationPoint]
    consumption: Sequence[ConsumptionPoint]

    @property
    def owners(self) -> dict[str, str]:
        return {point.gtp: point.participant for point in (*self.generation, *self.consumption)}


class Flow(NamedTuple):
    """Capacity that goes from one price zone into the other.

    With `december_selected`, the volume is the auction's for the year; else the month's.
    """

    from_zone: str
    volume: Megawatts
    december_selected: Megawatts | None = None
    place: Place = NOWHERE


class GasConnection(NamedTuple):
    gtp: str
    start: date
    fee: Money
    limit: Megawatts
    """As attested in the first month of the year of delivery."""
    regional_tax: Decimal | None = None
    price: Price | None = None
    """If the input gives it, it is taken instead of being calculated."""
    place: Place = NOWHERE


class Refusal(NamedTuple):
    """A refusal of a contract for a year of delivery. The kind of its point picks the rule."""

    gtp: str
    year: int
    volume: Megawatts | None = None
    price: Price | None = None
    auction_year: int | None = None
    earlier_fines: Money | None = None
    amount: Money | None = None
    """If the input gives it, it is taken instead of being calculated."""
    place: Place = NOWHERE


@dataclass(frozen=True)
class CapacityMonth:
    zones: Sequence[ZoneMonth] = ()
    flow: Flow | None = None
    gas_connections: Sequence[GasConnection] = ()
    refusals: Sequence[Refusal] = ()
    inflation: Mapping[int, Decimal] = field(default_factory=dict[int, Decimal])
    """ИПЦ in per cent, by year."""
    december_selected: Mapping[tuple[int, str], Megawatts] = field(
        default_factory=dict[tuple[int, str], Megawatts]
    )
    """By year and generation point."""
    surcharges: Sequence[Surcharge] = ()
    station_needs: Mapping[str, Megawatts] = field(default_factory=dict[str, Megawatts])
    """The own needs of whole stations, to be shared among their points."""
