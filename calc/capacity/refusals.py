"""Sums paid for refusing a contract (Регламент 16, п. 13.2.3 б, в, г)."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ...language import tr
from ..contracts import ContractBook
from ..errors import Fault, InputError
from ..focus import is_seller_wanted
from ..market import Market
from ..money import MONEY_PLACES, NO_MONEY, ONE, Megawatts, Money, money, product, rounded
from ..payments import payment_dates
from ..period import DECEMBER, Period
from ..rates import ASSUMED_REFUSAL_RATE, NGO_REFUSAL_PRICE, NGO_REFUSAL_RATE
from ..rule import INFERRED, RECOVERED, financial
from ..spread import spread
from ..trace import most
from .assumptions import REFUSAL_RATE, RESPONSE_REFUSAL
from .records import CapacityMonth, GenerationPoint, Refusal, ZoneMonth
from .results import Fine, RefusalKind, RefusalSum

INDEX_PLACES = 4
MONTHS_IN_YEAR = Decimal(12)
_KOM = financial("п. 13.2.3 б", INFERRED)
_INDEX = financial("п. 13.2.3 б", RECOVERED)
_NGO = financial("п. 13.2.3 г", RECOVERED)
_SHARING = {
    RefusalKind.KOM: _KOM,
    RefusalKind.NGO: _NGO,
    RefusalKind.DEMAND_RESPONSE: financial("п. 13.2.3 в", INFERRED),
}


def settle_refusals(
    capacity: CapacityMonth,
    month: ZoneMonth,
    buyers: Mapping[str, Megawatts],
    fines: Sequence[Fine],
    market: Market,
    book: ContractBook,
) -> Iterator[RefusalSum]:
    """The zone's refusal sums, each shared among the points that it is owed to.

    `buyers` are the consumption points that share a seller's sum, with their weights.
    """
    plants, owners = {point.gtp: point for point in month.generation}, month.owners
    zone, day = month.zone.zone, payment_dates(market.period, market.calendar).final
    for refusal in sorted(each for each in capacity.refusals if each.gtp in owners):
        plant = plants.get(refusal.gtp)
        if plant and not is_seller_wanted(plant.participant):
            continue
        if plant:
            kind = RefusalKind.NGO if plant.is_ngo else RefusalKind.KOM
            weights = buyers
        else:
            kind = RefusalKind.DEMAND_RESPONSE
            weights = _december_volumes(capacity, refusal.year, plants)
        amount = _amount(refusal, plant, capacity, fines, market)
        if amount and not any(weights.values()):
            message = (
                tr("has nobody to be paid to: nobody but ФСК bought capacity in its zone")
                if plant
                else tr("has nobody to be paid to: december_selected has no volume in its zone")
            )
            raise InputError([Fault(refusal.place, message)])
        shares = spread(amount, weights, MONEY_PLACES)
        for other, share in _SHARING[kind].figures("refusal sum", shares, refusal.gtp).items():
            gtp, buyer_gtp = (refusal.gtp, other) if plant else (other, refusal.gtp)
            if share:
                contract = book.number(zone, plants[gtp].lot, owners[buyer_gtp], year=refusal.year)
                yield RefusalSum(
                    zone=zone,
                    contract=contract,
                    seller=owners[gtp],
                    buyer=owners[buyer_gtp],
                    kind=kind,
                    year=refusal.year,
                    gtp=gtp,
                    buyer_gtp=buyer_gtp,
                    payment_date=day,
                    amount=share,
                )


def _amount(
    refusal: Refusal,
    plant: GenerationPoint | None,
    capacity: CapacityMonth,
    fines: Sequence[Fine],
    market: Market,
) -> Money:
    """A refusal's whole sum. `plant` is None if a buyer refuses demand response."""
    if refusal.amount is not None:
        return refusal.amount
    if plant and plant.is_ngo:
        own = [row.fine for row in fines if row.gtp == plant.gtp]
        volume = plant.selected if refusal.volume is None else refusal.volume
        amount = ngo_refusal(volume, sum(own, refusal.earlier_fines or NO_MONEY), market.period)
        return _NGO.figure("whole refusal sum", amount, refusal.gtp)
    if (rate := market.settings.refusal_rate) is None:
        rate = REFUSAL_RATE.figure("refusal rate", ASSUMED_REFUSAL_RATE)
    if plant:
        amount = kom_refusal(refusal, capacity.inflation, rate, market.period)
        return _KOM.figure("whole refusal sum", amount, refusal.gtp)
    amount = demand_response_refusal(refusal, rate)
    return RESPONSE_REFUSAL.figure("whole refusal sum", amount, refusal.gtp)


def kom_refusal(
    refusal: Refusal, inflation: Mapping[int, Decimal], rate: Decimal, period: Period
) -> Money:
    """The sum for refusing a КОМ contract, over the months of its year still to come."""
    assert refusal.price and refusal.volume is not None and refusal.auction_year
    months = Decimal(DECEMBER - period.month) if refusal.year == period.year else MONTHS_IN_YEAR
    index = refusal_index(refusal.auction_year, inflation, period)
    return money(rate, refusal.price, index, refusal.volume, _KOM.figure("months", months))


def indexed_years(auction_year: int, period: Period) -> range:
    return range(auction_year + 1, period.year)


def refusal_index(auction_year: int, inflation: Mapping[int, Decimal], period: Period) -> Decimal:
    factors = [(inflation[year] - ONE) / 100 for year in indexed_years(auction_year, period)]
    return _INDEX.figure("index", rounded(product(*factors), INDEX_PLACES) if factors else ONE)


def demand_response_refusal(refusal: Refusal, rate: Decimal) -> Money:
    assert refusal.price and refusal.volume is not None
    return money(rate, refusal.price, refusal.volume, MONTHS_IN_YEAR)


def ngo_refusal(volume: Megawatts, fines: Money, period: Period) -> Money:
    """The sum for refusing an НГО contract, less the fines already charged."""
    whole = money(NGO_REFUSAL_RATE, NGO_REFUSAL_PRICE.at(period), MONTHS_IN_YEAR, volume)
    return most(NO_MONEY, whole - fines)


def _december_volumes(
    capacity: CapacityMonth, year: int, plants: Mapping[str, GenerationPoint]
) -> dict[str, Megawatts]:
    return {
        gtp: volume
        for (own_year, gtp), volume in capacity.december_selected.items()
        if own_year == year and gtp in plants and not plants[gtp].is_ngo
    }
