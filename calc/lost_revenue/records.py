"""What the participant claims, what КО knows, and what comes of them."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from ..money import NO_MONEY, NO_MW, Megawatts, Money, Price
from ..period import Period

NO_KWH = Decimal(0)


class ContractKind(StrEnum):
    DPM = "dpm"
    NUCLEAR_HYDRO = "nuclear_hydro"
    MUST_RUN = "must_run"
    KOM = "kom"


class CapacityClaim(NamedTuple):
    """A row of приложение 2: the volumes that there would have been."""

    participant: str
    gtp: str
    month: Period
    delivered: Megawatts
    limit: Megawatts


class OtherCapacity(NamedTuple):
    """A point's month under a contract whose own rules we do not hold."""

    gtp: str
    participant: str
    kind: ContractKind
    obligation: Megawatts
    limit: Megawatts
    delivered: Megawatts
    price: Price
    fine_rate: Decimal
    regulated: Megawatts = NO_MW
    zone: str = ""
    """Needed only to price a shortfall under regulated contracts."""


class FreeContract(NamedTuple):
    gtp: str
    buyer: str
    volume: Megawatts


class HourClaim(NamedTuple):
    """A row of приложение 3."""

    participant: str
    station: str
    gtp: str
    date: datetime.date
    hour: str
    assumed: Decimal


class MarketHour(NamedTuple):
    """A point's hour on the market, in kWh, with the day-ahead price in roubles for a MWh."""

    installed: Decimal
    regulated: Decimal
    planned: Decimal
    price: Price
    decrease: Decimal = NO_KWH
    decrease_cost: Money = NO_MONEY
    state_regulation: bool = False
    """Whether its price zone was under the second stage of state regulation."""


class Imbalances(NamedTuple):
    """A point's share of a month's imbalances, and the kWh that each was shared by."""

    day_ahead: Money
    day_ahead_base: Decimal
    balancing: Money
    balancing_base: Decimal


@dataclass(frozen=True)
class Claims:
    capacity: Sequence[CapacityClaim] = ()
    other_capacity: Sequence[OtherCapacity] = ()
    free_contracts: Sequence[FreeContract] = ()
    hours: Sequence[tuple[HourClaim, MarketHour, Imbalances]] = ()


class CapacityLoss(NamedTuple):
    """The loss on one point's capacity; under КОМ, on all the participant's, with no `gtp`."""

    participant: str
    kind: ContractKind
    gtp: str
    volume: Megawatts
    assumed_volume: Megawatts
    cost: Money
    assumed_cost: Money
    lost_revenue: Money
    bought: Megawatts
    assumed_bought: Megawatts
    purchase: Money
    assumed_purchase: Money
    fine: Money
    assumed_fine: Money
    extra_obligations: Money
    shortfall: Megawatts = NO_MW
    """Of a point outside КОМ. It is bought under КОМ, so that row holds its volume and cost."""


class FreeContractLoss(NamedTuple):
    participant: str
    gtp: str
    buyer: str
    reduction: Megawatts


class HourLoss(NamedTuple):
    participant: str
    station: str
    gtp: str
    date: datetime.date
    hour: str
    claimed: Decimal
    regulated: Decimal
    planned: Decimal
    assumed: Decimal
    purchase: Money
    assumed_purchase: Money
    extra_purchase: Money
    decrease: Decimal
    decrease_cost: Money
    balancing_imbalance: Money
    extra_balancing: Money
    sale: Money
    assumed_sale: Money
    day_ahead_imbalance: Money
    lost_revenue: Money
