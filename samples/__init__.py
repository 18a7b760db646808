"""Invented inputs. Every party and figure in them is made up."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from ..calc.period import Period
from .applications import invent_applications
from .capacity import invent_capacity
from .capacity_terms import invent_full_capacity
from .debtor import invent_debtor
from .lost_revenue import invent_lost_revenue
from .metering import invent_metering
from .ncz import invent_non_price
from .parties import Tables


class Recipe(NamedTuple):
    invent: Callable[[Period, int, Random], Tables]
    period: Period
    participants: int
    fewest: int


KINDS = {
    "capacity": Recipe(invent_capacity, Period(2018, 7), participants=400, fewest=4),
    "capacity-full": Recipe(invent_full_capacity, Period(2018, 7), participants=40, fewest=16),
    "lost-revenue": Recipe(invent_lost_revenue, Period(2018, 7), participants=8, fewest=8),
    "applications": Recipe(invent_applications, Period(2019, 8), participants=6, fewest=4),
    "metering": Recipe(invent_metering, Period(2019, 8), participants=3, fewest=1),
    "debtor": Recipe(invent_debtor, Period(2018, 7), participants=9, fewest=1),
    "ncz": Recipe(invent_non_price, Period(2019, 1), participants=36, fewest=4),
}
