"""Exact amounts and their rounding, half up (Регламент 16, п. 13.1.6)."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from functools import reduce, wraps
from typing import ParamSpec, TypeAlias, TypeVar

from .trace import Operation, derived

Arguments = ParamSpec("Arguments")
T = TypeVar("T")

Money: TypeAlias = Decimal
Megawatts: TypeAlias = Decimal
Price: TypeAlias = Decimal

MONEY_PLACES = 2
MW_PLACES = 3
PRICE_PLACES = 11

NO_MONEY = Decimal("0.00")
NO_MW = Decimal("0.000")
NO_PRICE = Decimal("0.00000000000")
ONE = Decimal(1)
KOPECK = Decimal("0.01")

# Wide enough that no product of inputs is rounded before its end.
EXACT = Context(prec=120, rounding=ROUND_HALF_UP)
_UNITS = [ONE.scaleb(-places) for places in range(20)]
_ROUNDING = Operation.ROUNDING


def rounded(value: Decimal, places: int) -> Decimal:
    result = EXACT.quantize(value, _UNITS[places])
    return derived(result or result.copy_abs(), _ROUNDING, value)  # Never "-0.00".


def product(*factors: Decimal) -> Decimal:
    """The product with every digit kept."""
    return derived(reduce(EXACT.multiply, factors), Operation.PRODUCT, *factors)


def money(*factors: Decimal) -> Money:
    """A product, rounded once to kopecks."""
    result = EXACT.quantize(reduce(EXACT.multiply, factors), KOPECK)
    return derived(result or NO_MONEY, _ROUNDING, *factors)


def unit_price(cost: Money, volume: Decimal) -> Price:
    """Cost per unit; zero where nothing was delivered."""
    if not volume:
        return NO_PRICE
    quotient = derived(EXACT.divide(cost, volume), Operation.QUOTIENT, cost, volume)
    return rounded(quotient, PRICE_PLACES)


def price_gives_cost(price: Price, volume: Decimal, cost: Money) -> bool:
    """Allows for either having been rounded from the other."""
    return abs(product(price, volume) - cost) <= (KOPECK + volume * _UNITS[PRICE_PLACES]) / 2


def to_units(value: Decimal, places: int) -> int:
    """An amount as a whole number of kopecks, kW or the like."""
    scaled = EXACT.scaleb(value, places)
    units = int(scaled)
    if units != scaled:
        raise ValueError(f"{value} has more than {places} decimal places")
    return units


def from_units(units: int, places: int) -> Decimal:
    return EXACT.multiply(units, _UNITS[places])


def exactly(function: Callable[Arguments, T]) -> Callable[Arguments, T]:
    """Marks an entry point, so that the caller's decimal context cannot touch the figures."""

    @wraps(function)
    def wrapper(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> T:
        with localcontext(EXACT):
            return function(*arguments, **keywords)

    return wrapper
