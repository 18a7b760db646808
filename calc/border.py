"""The Far East's hourly purchase at the price zone's border (Регламент 14, пп. 4.4.4, 7.2.1).

Only volumes: their cost is set by Регламент 8.
"""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from .context import Context
from .errors import Place
from .results import KindResults
from .sums import sums_by_key

_NO_KWH = Decimal(0)


class District(StrEnum):
    """An out-of-zone district (ВЭ). Until 2017 there is one, which we call Amur's."""

    AMUR = "amur"
    YAKUTIA = "yakutia"


class NodeHour(NamedTuple):
    """A node's planned kWh in СО's model, while it runs with the second price zone."""

    participant: str
    district: District
    node: str
    date: datetime.date
    hour: str
    planned: Decimal
    place: Place | None = None


class BorderFlow(NamedTuple):
    """The planned kWh from the second price zone, other than to those nodes, and their buyer."""

    participant: str
    date: datetime.date
    hour: str
    inflow: Decimal
    place: Place | None = None


class BorderPurchase(NamedTuple):
    participant: str
    district: District
    date: datetime.date
    hour: str
    planned: Decimal
    inflow: Decimal
    purchased: Decimal


class BorderRecords(NamedTuple):
    nodes: Sequence[NodeHour]
    flows: Sequence[BorderFlow]


@dataclass(frozen=True)
class BorderResults(KindResults):
    border_purchases: Sequence[BorderPurchase] = ()


def settle_border(records: BorderRecords, _: Context) -> BorderResults:
    """Each buyer's hours: the sum of its district's nodes, and for Amur's also the flow."""
    plans = sums_by_key(
        ((row.participant, row.district, row.date, row.hour), row.planned) for row in records.nodes
    )
    inflows = {
        (row.participant, District.AMUR, row.date, row.hour): row.inflow for row in records.flows
    }
    purchases: list[BorderPurchase] = []
    for key in sorted(plans.keys() | inflows.keys()):
        participant, district, day, hour = key
        planned, inflow = plans.get(key, _NO_KWH), inflows.get(key, _NO_KWH)
        purchases.append(
            BorderPurchase(
                participant=participant,
                district=district,
                date=day,
                hour=hour,
                planned=planned,
                inflow=inflow,
                purchased=planned + inflow,
            )
        )
    return BorderResults(border_purchases=purchases)
