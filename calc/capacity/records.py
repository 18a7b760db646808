"""The month's data on zones and points."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from ..errors import NOWHERE, Place
from ..market import Lot
from ..money import NO_MW, ONE, Megawatts, Price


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
    place: Place = NOWHERE

    @property
    def lot(self) -> Lot:
        return Lot(self.participant, "" if self.kind is PlantKind.EXISTING else self.gtp)

    @property
    def is_ngo(self) -> bool:
        return self.kind is PlantKind.NGO


class ConsumptionPoint(NamedTuple):
    gtp: str
    participant: str
    zone: str
    advance_peak: Megawatts
    peak: Megawatts | None = None
    free: Megawatts = NO_MW
    place: Place = NOWHERE


@dataclass(frozen=True)
class ZoneMonth:
    """All that is needed to settle one zone."""

    zone: Zone
    generation: Sequence[GenerationPoint]
    consumption: Sequence[ConsumptionPoint]

    @property
    def has_final_data(self) -> bool:
        return all(point.delivered is not None for point in self.generation) and all(
            point.peak is not None for point in self.consumption
        )
