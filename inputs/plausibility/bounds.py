"""What is plausible for the figures that several kinds of settlement share.

No regulation sets these bounds. They are wide, to catch a wrong unit and not an unusual month.
"""

from decimal import Decimal
from typing import NamedTuple

from ...language import tr_constant

KW_FOR_MW = tr_constant("kW for MW?")
GW_FOR_MW = tr_constant("GW for MW?")
WH_FOR_KWH = tr_constant("Wh for kWh?")
MWH_FOR_KWH = tr_constant("MWh for kWh?")
KOPECKS = tr_constant("kopecks?")
THOUSANDS = tr_constant("thousands of roubles?")
PER_CENT = tr_constant("per cent for a factor?")
NEEDLESS_PER_CENT = tr_constant("a factor with a per cent sign?")

KW_IN_MW = 1000
MOST_HOURS_IN_MONTH = 31 * 24


class Limit(NamedTuple):
    value: Decimal | int
    slip: str
    """What probably happened to a figure that is past it."""


class Bounds(NamedTuple):
    """The plausible range of a figure's size, ends included. Zero is the same in any unit."""

    least: Limit | None = None
    most: Limit | None = None
    unit: str = ""

    def passed_by(self, size: Decimal) -> Limit | None:
        """The limit that `size` lies beyond, if any."""
        if self.most and size > self.most.value:
            return self.most
        if self.least and size < self.least.value:
            return self.least
        return None


# About three times the largest station.
_MOST_POINT_MW = 20_000
# More than the whole country has installed.
_MOST_ZONE_MW = 300_000

POINT_MW = Bounds(most=Limit(_MOST_POINT_MW, KW_FOR_MW), unit=tr_constant("MW"))
ZONE_MW = Bounds(most=Limit(_MOST_ZONE_MW, KW_FOR_MW), unit=tr_constant("MW"))
POINT_HOUR_KWH = Bounds(most=Limit(_MOST_POINT_MW * KW_IN_MW, WH_FOR_KWH), unit=tr_constant("kWh"))
POINT_MONTH_KWH = Bounds(
    most=Limit(_MOST_POINT_MW * KW_IN_MW * MOST_HOURS_IN_MONTH, WH_FOR_KWH), unit=tr_constant("kWh")
)
ZONE_MONTH_KWH = Bounds(
    most=Limit(_MOST_ZONE_MW * KW_IN_MW * MOST_HOURS_IN_MONTH, WH_FOR_KWH), unit=tr_constant("kWh")
)

# An old plant may get 20,000 a month, and a new nuclear one a few million.
CAPACITY_PRICE = Bounds(
    least=Limit(10_000, tr_constant("thousands of roubles, or roubles for a kW?")),
    most=Limit(8_000_000, KOPECKS),
    unit=tr_constant("roubles a MW"),
)
CAPACITY_COST = Bounds(
    least=Limit(10_000, tr_constant("thousands of roubles, or kW for MW?")),
    most=Limit(8_000_000, tr_constant("kopecks, or GW for MW?")),
    unit=tr_constant("roubles a MW"),
)
# A hydro plant's energy costs kopecks, and a diesel plant's tens of roubles.
ENERGY_PRICE = Bounds(
    least=Limit(Decimal("0.01"), THOUSANDS),
    most=Limit(50, tr_constant("roubles for a MWh, not a kWh, or kopecks?")),
    unit=tr_constant("roubles a kWh"),
)
ENERGY_COST = Bounds(
    least=Limit(Decimal("0.01"), tr_constant("thousands of roubles, or Wh for kWh?")),
    most=Limit(50, tr_constant("kopecks, or MWh for kWh?")),
    unit=tr_constant("roubles a kWh"),
)
# A month of a very large station, all under one contract.
CONTRACT_SUM = Bounds(most=Limit(10_000_000_000, KOPECKS), unit=tr_constant("roubles"))
# Of the order of a month of the whole market.
LARGE_SUM = Bounds(most=Limit(100_000_000_000, KOPECKS), unit=tr_constant("roubles"))
# A share of a price or a payment, such as 0.25. Written as 0.25% it is a hundred times less.
SHARE = Bounds(least=Limit(Decimal("0.01"), NEEDLESS_PER_CENT), most=Limit(1, PER_CENT))

# Ratios. A part may pass its whole somewhat, but even 2% of it in kW is twenty times the whole.
PART_MW = Bounds(most=Limit(10, KW_FOR_MW))
# Two measures of one thing differ by a few times at most, and a slip makes that a thousand.
FAR_APART = 100
ALIKE_MW = Bounds(least=Limit(1 / Decimal(FAR_APART), GW_FOR_MW), most=Limit(FAR_APART, KW_FOR_MW))
# For two columns of one row, where either may be the wrong one.
TWIN_MW = Bounds(most=Limit(FAR_APART, tr_constant("kW for MW, or GW in the other?")))
# Kopecks make only a hundred times, so sums of money are held closer.
ALIKE_MONEY = Bounds(least=Limit(1 / Decimal(30), THOUSANDS), most=Limit(30, KOPECKS))
