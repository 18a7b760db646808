"""What КО and the parties tell ЦФР."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ..errors import NOWHERE, Place
from ..market import Product, Side
from ..money import Money

FAR_EAST = "far_east"


class Position(NamedTuple):
    """A participant's totals. Volume is in MW for capacity and in kWh for energy."""

    zone: str
    product: Product
    participant: str
    side: Side
    advance_cost: Money
    volume: Decimal | None = None
    cost: Money | None = None
    place: Place = NOWHERE


class Schedule(NamedTuple):
    """The shares of a contract's advance that its parties agreed to pay on each date."""

    first: Decimal
    second: Decimal


class EnergyContract(NamedTuple):
    """A contract for energy, with КО's figures: of purchase to buy, of commission to sell."""

    zone: str
    number: str
    date: datetime.date
    participant: str
    side: Side
    first_advance: Money
    second_advance: Money
    volume: Decimal | None = None
    cost: Money | None = None
    place: Place = NOWHERE


@dataclass(frozen=True)
class NonPriceMonth:
    positions: Sequence[Position] = ()
    schedules: Mapping[str, Schedule] = field(default_factory=dict[str, Schedule])
    """By contract number."""
    energy_contracts: Sequence[EnergyContract] = ()
