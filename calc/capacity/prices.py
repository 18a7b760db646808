"""The price of a megawatt with the seasonal coefficient, unrounded (Регламент 16, п. 13.1.4.1)."""

from decimal import Decimal
from typing import NamedTuple

from ..money import ONE, Price, product
from ..period import Period
from ..rule import RECOVERED, financial
from .records import GenerationPoint, PlantKind, Zone

_INDEXED = financial("п. 13.1.4.2", RECOVERED)


class Prices(NamedTuple):
    zone_price: Price
    seasonal: Decimal

    @property
    def purchase(self) -> Price:
        return product(self.zone_price, self.seasonal)

    def sale(self, point: GenerationPoint) -> Price:
        return self.purchase if point.price is None else product(point.price, self.seasonal)

    def advance_sale(self, point: GenerationPoint, is_surcharged: bool) -> Price:
        """The price of a point's advance (п. 13.1.3.1).

        Advances leave out the surcharge, which is within a point's own price.
        """
        if point.advance_price is not None:
            return product(point.advance_price, self.seasonal)
        if is_surcharged and point.kind is PlantKind.EXISTING:
            return self.purchase
        return self.sale(point)


def final_prices(zone: Zone) -> Prices:
    price = _INDEXED.figure("zone's price", product(zone.price, zone.price_index))
    return Prices(zone_price=price, seasonal=zone.seasonal)


def advance_prices(zone: Zone, period: Period) -> Prices:
    """The prices of advances. January's take neither the index nor the season (п. 13.1.3.1)."""
    return Prices(zone_price=zone.price, seasonal=ONE) if period.month == 1 else final_prices(zone)
