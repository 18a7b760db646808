"""Losses on capacity: the month as it was, against the month as claimed (Методика, пп. 2, 3)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

from ..capacity.records import CapacityMonth, GenerationPoint
from ..capacity.settlement import settle_capacity
from ..contracts import ContractBook
from ..market import PRICE_ZONES
from ..money import MW_PLACES, NO_MONEY, NO_MW, Megawatts, Money, money
from ..results import Results
from ..spread import spread_within
from .records import (
    CapacityClaim,
    CapacityLoss,
    Claims,
    ContractKind,
    FreeContractLoss,
    OtherCapacity,
)

Point = TypeVar("Point", GenerationPoint, OtherCapacity)


class _Outcome(NamedTuple):
    volume: Megawatts
    cost: Money
    bought: Megawatts
    purchase: Money
    fine: Money


def capacity_losses(
    claims: Claims, month: CapacityMonth, actual: Results
) -> Iterator[CapacityLoss]:
    """Each participant's claims are settled as if no other had any."""
    others = {point.gtp: point for point in claims.other_capacity}
    under_kom: dict[str, dict[str, CapacityClaim]] = {}
    for claim in sorted(claims.capacity):
        if point := others.get(claim.gtp):
            outcomes = _by_given_terms(point), _by_given_terms(_as_claimed(point, claim))
            yield _loss(claim.participant, point.kind, claim.gtp, *outcomes)
        else:
            under_kom.setdefault(claim.participant, {})[claim.gtp] = claim
    for seller, own in under_kom.items():
        assumed = _settled_as_claimed(month, own, actual)
        yield _loss(seller, ContractKind.KOM, "", _of(seller, actual), _of(seller, assumed))


def free_contract_losses(claims: Claims, month: CapacityMonth) -> Iterator[FreeContractLoss]:
    """Free contracts get what is delivered beyond the regulated ones (п. 2.3)."""
    plants = [*(point for zone in month.zones for point in zone.generation), *claims.other_capacity]
    points = {point.gtp: point for point in plants}
    for claim in sorted(claims.capacity):
        point = points[claim.gtp]
        volumes = {
            each.buyer: each.volume for each in claims.free_contracts if each.gtp == claim.gtp
        }
        actual, assumed = (
            min(sum(volumes.values(), NO_MW), max(NO_MW, delivered - point.regulated))
            for delivered in (point.delivered or NO_MW, claim.delivered)
        )
        for buyer, share in spread_within(max(NO_MW, assumed - actual), volumes, MW_PLACES).items():
            yield FreeContractLoss(claim.participant, claim.gtp, buyer, share)


def _as_claimed(point: Point, claim: CapacityClaim | None) -> Point:
    return point._replace(delivered=claim.delivered, limit=claim.limit) if claim else point


def _settled_as_claimed(
    month: CapacityMonth, claims: Mapping[str, CapacityClaim], actual: Results
) -> Results:
    zones = [
        replace(zone, generation=[_as_claimed(p, claims.get(p.gtp)) for p in zone.generation])
        for zone in month.zones
    ]
    # An estimate needs no contract for a trade that never took place, so this book is not asked.
    empty, book = Results(actual.market, actual.stages), ContractBook(actual.market)
    return settle_capacity(empty, replace(month, zones=zones, refusals=()), book)


def _of(seller: str, results: Results) -> _Outcome:
    """Without own consumption (п. 2.1)."""
    sold = [
        row
        for row in results.all_finals
        if row.seller == seller != row.buyer and row.zone in PRICE_ZONES
    ]
    plants = {row.gtp for row in results.sales if row.participant == seller}
    short = [row for row in results.purchases if row.gtp in plants]
    fines = [row.fine for row in results.fines if row.seller == seller != row.buyer]
    return _Outcome(
        volume=sum((row.volume for row in sold), NO_MW),
        cost=sum((row.cost for row in sold), NO_MONEY),
        bought=sum((row.volume or NO_MW for row in short), NO_MW),
        purchase=sum((row.cost or NO_MONEY for row in short), NO_MONEY),
        fine=sum(fines, NO_MONEY),
    )


def _by_given_terms(point: OtherCapacity) -> _Outcome:
    volume = max(NO_MW, point.delivered - point.regulated)
    fine = money(point.fine_rate, point.price, max(NO_MW, point.obligation - point.limit))
    bought = max(NO_MW, point.regulated - point.delivered)
    return _Outcome(volume, money(volume, point.price), bought, NO_MONEY, fine)


def _loss(
    seller: str, kind: ContractKind, gtp: str, actual: _Outcome, assumed: _Outcome
) -> CapacityLoss:
    return CapacityLoss(
        seller, kind, gtp,
        actual.volume, assumed.volume, actual.cost, assumed.cost, assumed.cost - actual.cost,
        actual.bought, assumed.bought, actual.purchase, assumed.purchase, actual.fine, assumed.fine,
        actual.purchase - assumed.purchase + actual.fine - assumed.fine,
    )  # fmt: skip
