"""The price of a plant selected by КОМ НГО (Регламент 16, прил. 129)."""

from decimal import Decimal

from ..money import MONEY_PLACES, NO_MONEY, ONE, Megawatts, Price, rounded
from ..period import Period
from ..rates import CONNECTION_MONTHS, DEFAULT_PROFIT_TAX, FEDERAL_PROFIT_TAX, RETURN_ON_CAPITAL
from ..rule import INFERRED, STATED, financial
from ..trace import least
from .assumptions import ANNUITY
from .records import GasConnection, GenerationPoint
from .results import NgoPrice

_PRICE = financial("прил. 129, пп. 1, 2", INFERRED)
_TAX = financial("прил. 129, п. 4", STATED)


def ngo_price(point: GenerationPoint, gas: GasConnection | None, period: Period) -> NgoPrice:
    """The plant's auction price plus the price of its gas connection."""
    extra = connection_price(gas, point.selected, period) if gas else NO_MONEY
    price = point.price
    if price and extra:
        price = _PRICE.figure("price with the connection", price + extra, point.gtp)
    return NgoPrice(
        zone=point.zone,
        gtp=point.gtp,
        participant=point.participant,
        auction_price=point.price,
        connection_price=extra,
        price=price,
    )


def connection_price(gas: GasConnection, selected: Megawatts, period: Period) -> Price:
    """Roubles for a MW each month: equal payments that return the fee after profit tax."""
    volume = least(selected, gas.limit)
    if not volume or not 0 <= period.months_since(gas.start) < CONNECTION_MONTHS:
        return NO_MONEY
    if gas.price is not None:
        return gas.price
    monthly = ANNUITY.figure("rate of return", RETURN_ON_CAPITAL) / 12
    annuity = monthly / (ONE - (ONE + monthly) ** -CONNECTION_MONTHS)
    annuity = ANNUITY.figure("annuity", annuity)
    tax = _TAX.figure("profit tax", profit_tax(gas, period), gas.gtp)
    price = rounded(gas.fee * annuity / (ONE - tax) / volume, MONEY_PLACES)
    return ANNUITY.figure("connection price", price, gas.gtp)


def profit_tax(gas: GasConnection, period: Period) -> Decimal:
    """The profit tax rate, as of the first month of the current year of delivery (пп. 2, 4)."""
    if gas.regional_tax is None:
        return DEFAULT_PROFIT_TAX
    year_began = period.day(1, months_later=-(period.months_since(gas.start) % 12))
    return gas.regional_tax + FEDERAL_PROFIT_TAX.at(Period.of(year_began))
