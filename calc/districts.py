"""Consumption of the out-of-zone districts (ВЭ) from net flows (Регламент 14, п. 11.5)."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from .context import Context
from .results import KindResults

YAKUTIA_FROM = datetime.date(2017, 1, 1)
_NO_KWH = Decimal(0)


class NetFlows(NamedTuple):
    """An hour's net flows in kWh. Each is negative if it runs opposite to what its name says."""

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
    net = flows.amur_to_siberia + (flows.yakutia_to_siberia or _NO_KWH)
    westward, eastward = max(_NO_KWH, net), max(_NO_KWH, -net)
    yakutia, amur = None, eastward
    if flows.date >= YAKUTIA_FROM:
        kept = (flows.into_yakutia or _NO_KWH) - (flows.yakutia_to_amur or _NO_KWH)
        yakutia = min(eastward, max(_NO_KWH, kept))
        amur = eastward - yakutia
    return DistrictHour(
        date=flows.date, hour=flows.hour, net_flow=net, siberia=westward, yakutia=yakutia, amur=amur
    )


@dataclass(frozen=True)
class DistrictResults(KindResults):
    district_hours: Sequence[DistrictHour] = ()


def settle_districts(flows: Sequence[NetFlows], _: Context) -> DistrictResults:
    return DistrictResults(district_hours=[district_hour(each) for each in sorted(flows)])
