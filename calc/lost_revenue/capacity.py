"""Losses on capacity: the month as it was, against the month as claimed (Методика, пп. 2, 3)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ...language import tr
from ..capacity.month import settle_capacity
from ..capacity.prices import final_prices
from ..capacity.records import CapacityMonth, GenerationPoint
from ..capacity.results import CapacityResults
from ..context import Context
from ..contracts import ContractBook
from ..errors import SettlementError
from ..market import PRICE_ZONES, Market, Stage
from ..money import MONEY_PLACES, MW_PLACES, NO_MONEY, NO_MW, Megawatts, Money, money, rounded
from ..results import Results
from ..spread import spread_within
from ..sums import sums_by_key
from .records import (
    CapacityClaim,
    CapacityLoss,
    Claims,
    ContractKind,
    FreeContractLoss,
    OtherCapacity,
)


class _Outcome(NamedTuple):
    """What a seller sold, bought to cover regulated contracts, and paid in fines."""

    volume: Megawatts = NO_MW
    cost: Money = NO_MONEY
    bought: Megawatts = NO_MW
    purchase: Money = NO_MONEY
    fine: Money = NO_MONEY


def capacity_losses(
    claims: Claims, month: CapacityMonth, actual: CapacityResults, market: Market
) -> Iterator[CapacityLoss]:
    """A loss for each point outside КОМ, and one for each participant's points under КОМ.

    Each participant's claims are settled as if no other had any.
    """
    others = {point.gtp: point for point in claims.other_capacity}
    free = sums_by_key((each.gtp, each.volume) for each in claims.free_contracts)
    under_kom: dict[str, dict[str, CapacityClaim]] = {}
    short: dict[str, list[OtherCapacity]] = {}
    short_as_claimed: dict[str, list[OtherCapacity]] = {}
    for claim in sorted(claims.capacity):
        point = others.get(claim.gtp)
        if point is None:
            under_kom.setdefault(claim.participant, {})[claim.gtp] = claim
            continue
        claimed = point._replace(delivered=claim.delivered, limit=claim.limit)
        was = _by_given_terms(point, free.get(point.gtp, NO_MW))
        would_be = _by_given_terms(claimed, free.get(point.gtp, NO_MW))
        loss = _loss(claim.participant, point.kind, claim.gtp, actual=was, assumed=would_be)
        yield loss._replace(shortfall=_shortfall(point))
        if _shortfall(point):
            short.setdefault(claim.participant, []).append(point)
            short_as_claimed.setdefault(claim.participant, []).append(claimed)

    for seller in sorted(under_kom.keys() | short.keys()):
        own = under_kom.get(seller)
        assumed = _settled_as_claimed(month, own, free, market) if own else actual
        was = _with_shortfalls(_under_kom(seller, actual), short.get(seller, ()), month)
        would_be = _with_shortfalls(
            _under_kom(seller, assumed), short_as_claimed.get(seller, ()), month
        )
        yield _loss(seller, ContractKind.KOM, "", actual=was, assumed=would_be)


def free_contract_losses(claims: Claims, month: CapacityMonth) -> Iterator[FreeContractLoss]:
    """The volume that each buyer under a free contract did not get (п. 2.3).

    Free contracts get what is delivered beyond the regulated ones.
    """
    plants = [*(point for zone in month.zones for point in zone.generation), *claims.other_capacity]
    points = {point.gtp: point for point in plants}
    for claim in sorted(claims.capacity):
        volumes = {
            each.buyer: each.volume for each in claims.free_contracts if each.gtp == claim.gtp
        }
        reduction = _free_reduction(points[claim.gtp], claim, sum(volumes.values(), NO_MW))
        for buyer, share in spread_within(reduction, volumes, MW_PLACES).items():
            yield FreeContractLoss(
                participant=claim.participant, gtp=claim.gtp, buyer=buyer, reduction=share
            )


def _beyond_regulated(point: GenerationPoint | OtherCapacity) -> Megawatts:
    return max(NO_MW, (point.delivered or NO_MW) - point.regulated)


def _shortfall(point: OtherCapacity) -> Megawatts:
    return max(NO_MW, point.regulated - point.delivered)


def _free_reduction(
    point: GenerationPoint | OtherCapacity, claim: CapacityClaim, contracted: Megawatts
) -> Megawatts:
    actual = min(contracted, _beyond_regulated(point))
    assumed = min(contracted, _beyond_regulated(point._replace(delivered=claim.delivered)))
    return max(NO_MW, assumed - actual)


def _settled_as_claimed(
    month: CapacityMonth,
    claims: Mapping[str, CapacityClaim],
    free: Mapping[str, Megawatts],
    market: Market,
) -> CapacityResults:
    """The month settled again, with the claimed volumes in place of the actual ones."""

    def as_claimed(point: GenerationPoint) -> GenerationPoint:
        claim = claims.get(point.gtp)
        if claim is None:
            return point
        # A megawatt is sold once: what the free contracts lost would not have gone to КОМ.
        supplied = min(point.free, _beyond_regulated(point))
        restored = supplied + _free_reduction(point, claim, free.get(point.gtp, NO_MW))
        return point._replace(
            delivered=claim.delivered, limit=claim.limit, free=max(point.free, restored)
        )

    zones = [replace(z, generation=[as_claimed(p) for p in z.generation]) for z in month.zones]
    # An estimate needs no contract for a trade that never took place, so this book is not asked.
    context = Context(Results(market, (Stage.FINAL,)), ContractBook(market))
    return settle_capacity(replace(month, zones=zones, refusals=()), context)


def _under_kom(seller: str, results: CapacityResults) -> _Outcome:
    """A participant's month, without what it sells to itself (пп. 2.1, 3.1)."""
    finals = [*results.finals, *results.flow_finals]
    sold = [row for row in finals if row.seller == seller and row.buyer != seller]
    bought = [_bought_for_regulated(seller, zone, results) for zone in PRICE_ZONES]
    fines = [row.fine for row in results.fines if row.seller == seller and row.buyer != seller]
    return _Outcome(
        volume=sum((row.volume for row in sold), NO_MW),
        cost=sum((row.cost for row in sold), NO_MONEY),
        bought=sum((volume for volume, _ in bought), NO_MW),
        purchase=sum((cost for _, cost in bought), NO_MONEY),
        fine=sum(fines, NO_MONEY),
    )


def _bought_for_regulated(
    seller: str, zone: str, results: CapacityResults
) -> tuple[Megawatts, Money]:
    """The volume and cost of the plants' shortfalls that other participants cover.

    A contract holds the purchases of all the buyer's points, so the shortfalls take their share.
    """
    plants = {row.gtp for row in results.sales if row.participant == seller}
    short = [row for row in results.purchases if row.zone == zone and row.gtp in plants]
    cells = [row for row in results.finals if row.zone == zone and row.buyer == seller]
    contracts = [row for row in cells if row.seller != seller]
    volume = _scaled(
        sum((row.volume or NO_MW for row in short), NO_MW),
        part=[row.volume for row in contracts],
        whole=[row.volume for row in cells],
    )
    cost = _scaled(
        sum((row.cost or NO_MONEY for row in short), NO_MONEY),
        part=[row.cost for row in contracts],
        whole=[row.cost for row in cells],
    )
    return rounded(volume, MW_PLACES), rounded(cost, MONEY_PLACES)


def _scaled(amount: Decimal, part: Sequence[Decimal], whole: Sequence[Decimal]) -> Decimal:
    """`amount` times the share of `part` in `whole`; all of it if the whole is zero."""
    return amount * sum(part) / sum(whole) if any(whole) else amount


def _with_shortfalls(
    outcome: _Outcome, points: Iterable[OtherCapacity], month: CapacityMonth
) -> _Outcome:
    """`outcome` plus the shortfalls of points outside КОМ, which are bought under it (п. 3.2)."""
    zones = {each.zone.zone: each.zone for each in month.zones}
    for point in points:
        if point.zone not in zones:
            raise SettlementError(
                tr("the shortfall of {gtp} needs its zone's price", gtp=point.gtp)
            )
        cost = money(_shortfall(point), final_prices(zones[point.zone]).purchase)
        outcome = outcome._replace(
            bought=outcome.bought + _shortfall(point), purchase=outcome.purchase + cost
        )
    return outcome


def _by_given_terms(point: OtherCapacity, free: Megawatts) -> _Outcome:
    """The outcome of a point outside КОМ, at the price and fine rate that the input gives."""
    volume = max(NO_MW, _beyond_regulated(point) - free)
    fine = money(point.fine_rate, point.price, max(NO_MW, point.obligation - point.limit))
    return _Outcome(volume=volume, cost=money(volume, point.price), fine=fine)


def _loss(
    seller: str, kind: ContractKind, gtp: str, actual: _Outcome, assumed: _Outcome
) -> CapacityLoss:
    return CapacityLoss(
        participant=seller,
        kind=kind,
        gtp=gtp,
        volume=actual.volume,
        assumed_volume=assumed.volume,
        cost=actual.cost,
        assumed_cost=assumed.cost,
        lost_revenue=assumed.cost - actual.cost,
        bought=actual.bought,
        assumed_bought=assumed.bought,
        purchase=actual.purchase,
        assumed_purchase=assumed.purchase,
        fine=actual.fine,
        assumed_fine=assumed.fine,
        extra_obligations=actual.purchase - assumed.purchase + actual.fine - assumed.fine,
    )
