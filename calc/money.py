"""Exact amounts and their rounding, half up (Регламент 16, п. 13.1.6)."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from functools import reduce, wraps
from typing import ParamSpec, TypeAlias, TypeVar

from .trace import Operation, Traced, derived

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
_multiply, _quantize = EXACT.multiply, EXACT.quantize  # A context is slow to look a method up in.


def rounded(value: Decimal, places: int) -> Decimal:
    result = _quantize(value, _UNITS[places])
    result = result or result.copy_abs()  # Never "-0.00".
    return derived(result, _ROUNDING, value) if type(value) is Traced else result


def product(*factors: Decimal) -> Decimal:
    """The product with every digit kept."""
    return derived(reduce(EXACT.multiply, factors), Operation.PRODUCT, *factors)


def money(*factors: Decimal) -> Money:
    """A product, rounded once to kopecks."""
    result = _quantize(reduce(_multiply, factors), KOPECK)
    for factor in factors:  # A hot path: `derived` is called only if there is a trace to keep.
        if type(factor) is Traced:
            return derived(result or NO_MONEY, _ROUNDING, *factors)
    return result or NO_MONEY


def unit_price(cost: Money, volume: Decimal) -> Price:
    """Cost per unit; zero where nothing was delivered."""
    if not volume:
        return NO_PRICE
    quotient = EXACT.divide(cost, volume)
    if type(cost) is Traced or type(volume) is Traced:  # A hot path, as in `money`.
        quotient = derived(quotient, Operation.QUOTIENT, cost, volume)
    return rounded(quotient, PRICE_PLACES)


def price_gives_cost(price: Price, volume: Decimal, cost: Money) -> bool:
    """Whether price times volume is the cost, allowing for the rounding of either."""
    return abs(product(price, volume) - cost) <= (KOPECK + volume * _UNITS[PRICE_PLACES]) / 2


def to_units(value: Decimal, places: int) -> int:
    """An amount as a whole number of kopecks, kW or the like."""
    scaled = EXACT.scaleb(value, places)
    units = int(scaled)
    if units != scaled:
        # For programmers.
        raise ValueError(f"{value} has more than {places} decimal places")
    return units


def from_units(units: int, places: int) -> Decimal:
    return _multiply(units, _UNITS[places])


def exactly(function: Callable[Arguments, T]) -> Callable[Arguments, T]:
    """Run `function` in the exact decimal context, whatever context its caller has set."""

    @wraps(function)
    def wrapper(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> T:
        with localcontext(EXACT):
            return function(*arguments, **keywords)

    return wrapper
