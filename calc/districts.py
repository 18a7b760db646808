"""Consumption of the out-of-zone districts (ВЭ) from net flows (Регламент 14, п. 11.5)."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from .context import Context
from .results import KindResults

YAKUTIA_FROM = datetime.date(2017, 1, 1)
_NONE = Decimal(0)


class NetFlows(NamedTuple):
    """In kWh; each is negative when it runs against its name."""

    date: datetime.date
    hour: str
    amur_to_siberia: Decimal
    yakutia_to_siberia: Decimal | None = None
    into_yakutia: Decimal | None = None
    yakutia_to_amur: Decimal | None = None


class DistrictHour(NamedTuple):
    date: datetime.date
    hour: str
    net_flow: Decimal
    siberia: Decimal
    yakutia: Decimal | None
    amur: Decimal


def district_hour(flows: NetFlows) -> DistrictHour:
    net = flows.amur_to_siberia + (flows.yakutia_to_siberia or _NONE)
    westward, eastward = max(_NONE, net), max(_NONE, -net)
    if flows.date < YAKUTIA_FROM:
        return DistrictHour(flows.date, flows.hour, net, westward, None, eastward)
    kept = (flows.into_yakutia or _NONE) - (flows.yakutia_to_amur or _NONE)
    yakutia = min(eastward, max(_NONE, kept))
    return DistrictHour(flows.date, flows.hour, net, westward, yakutia, eastward - yakutia)


@dataclass(frozen=True)
class DistrictResults(KindResults):
    district_hours: Sequence[DistrictHour] = ()


def settle_districts(flows: Sequence[NetFlows], _: Context) -> DistrictResults:
    return DistrictResults([district_hour(each) for each in sorted(flows)])
