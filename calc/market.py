"""What every kind of settlement starts from: the period, the parties and their contracts."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from ..language import Text, tr
from .errors import NOWHERE, Place
from .period import Period
from .workdays import Calendar

ATS = "ATS"
CFR = "CFR"
COUNCIL = "SOVET"
SYSTEM_OPERATOR = "SO.EES"  # A participant may have the code SO, but none has a dot.

PRICE_ZONES = ("1", "2")
NON_PRICE_ZONE_NAMES = {
    "arkhangelsk": "Архангельская область",
    "kaliningrad": "Калининградская область",
    "komi": "Республика Коми",
    "far_east": "Дальний Восток",
}
NON_PRICE_ZONES = tuple(NON_PRICE_ZONE_NAMES)


def zone_text(zone: str) -> Text:
    """A zone as a message names it after the word «зона»: by its number or by its region."""
    return Text(zone, f"«{NON_PRICE_ZONE_NAMES[zone]}»" if zone in NON_PRICE_ZONE_NAMES else zone)


class Stage(StrEnum):
    ADVANCE = "advance"
    FINAL = "final"


class Role(StrEnum):
    ORDINARY = ""
    FSK = "fsk"
    SINGLE_BUYER = "single_buyer"


class Side(StrEnum):
    SELL = "sell"
    BUY = "buy"


class Product(StrEnum):
    CAPACITY = "capacity"
    ENERGY = "energy"
    FLOW = "flow"


class Settings(NamedTuple):
    period: Period
    issued_on: datetime.date | None = None
    fine_rate: Decimal | None = None
    refusal_rate: Decimal | None = None
    ats_email: str = ""
    cfr_email: str = ""


class Participant(NamedTuple):
    code: str
    name: str
    role: Role = Role.ORDINARY
    bankrupt: bool = False
    no_advance: bool = False
    email: str = ""
    full_name: str = ""
    inn: str = ""
    kpp: str = ""
    address: str = ""
    addressee: str = ""
    """The full name in the genitive, as it stands after «Руководителю»."""
    signer: str = ""
    edo_id: str = ""
    place: Place = NOWHERE
    ogrn: str = ""


class Lot(NamedTuple):
    """What one contract sells: a single point, or with no `gtp` all the seller's existing ones."""

    seller: str
    gtp: str = ""

    def __str__(self) -> str:
        if not self.gtp:
            return self.seller
        return tr("{seller} (point {gtp})", seller=self.seller, gtp=self.gtp)


class Contract(NamedTuple):
    number: str
    date: datetime.date
    zone: str
    seller: str
    buyer: str
    gtp: str = ""
    product: Product = Product.CAPACITY
    year: int | None = None
    """The year of delivery, for a contract that is for one year only."""
    until: datetime.date | None = None
    place: Place = NOWHERE

    def has_ended(self, period: Period) -> bool:
        return self.until is not None and self.until < period.first_day

    def is_in_force(self, period: Period) -> bool:
        return self.date <= period.last_day and not self.has_ended(period)


@dataclass(frozen=True)
class Market:
    settings: Settings
    participants: Mapping[str, Participant]
    contracts: Mapping[str, Contract]
    calendar: Calendar = field(default_factory=Calendar)
    contracts_place: Place = NOWHERE

    @property
    def period(self) -> Period:
        return self.settings.period

    def holder_of(self, role: Role) -> str | None:
        return next((code for code, party in self.participants.items() if party.role is role), None)
