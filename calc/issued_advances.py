"""Advances as a fact: a top-up is taken against those that were issued (Регламент 16, п. 13.1.6).

They are never calculated again, whatever today's input would give (п. 13.1.3.3).
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .errors import NOWHERE, Fault, InputError, Note
from .market import Market, Stage
from .money import NO_MONEY, NO_MW
from .results import PointTotal, Results

# The assumed rules that can bear on an advance.
_ASSUMED = ("spread", "capacity_matrix", "halves", "hydro_advance", "annuity", "last_share")
_MOST_NAMED = 5


def advances_alone(results: Results) -> Results:
    """What a run's advance documents were made from."""
    if results.issued_advances:
        return results.issued_advances
    return Results(
        results.market,
        (Stage.ADVANCE,),
        sales=list(map(_before_finals, results.sales)),
        purchases=list(map(_before_finals, results.purchases)),
        advances=results.advances,
        ncz_matrix=results.ncz_matrix,
        ncz_advances=results.ncz_advances,
        flow=results.flow,
        ngo_prices=results.ngo_prices,
        given=results.given,
        assumptions=[row for row in results.assumptions if row.rule in _ASSUMED],
    )


def with_issued_advances(results: Results, issued: Results, is_final: bool) -> Results:
    """`results`, which were settled without advances, with the issued ones put in.

    `is_final` says that the month's finals are being settled, so what is gone is to be refunded.
    """
    market = results.market
    rows = (*issued.advances, *issued.ncz_matrix, *issued.ncz_advances)
    contracts = {r.contract: issued.market.contracts[r.contract] for r in rows if r.contract}
    gone = sorted({*results.gone_contracts, *(contracts.keys() - market.contracts.keys())})
    parties = {row.participant for row in (*issued.sales, *issued.purchases) if row.advance_cost}
    parties.update(party for row in rows for party in (row.seller, row.buyer))
    departed = sorted(parties - market.participants.keys())
    faults = [*_changed_contracts(market, issued.market, sorted(contracts))]
    if faults := [*faults, *_clashing_parties(market, issued.market, departed)]:
        raise InputError(faults, results.warnings)

    remarks = _remarks(results, issued, gone) if is_final else ()
    participants = {code: issued.market.participants[code] for code in departed}
    return replace(
        results,
        market=replace(
            market,
            participants=dict(sorted({**participants, **market.participants}.items())),
            contracts={**contracts, **market.contracts},
        ),
        issued_advances=issued,
        gone_contracts=gone,
        sales=_with_advance_figures(results.sales, issued.sales, is_final),
        purchases=_with_advance_figures(results.purchases, issued.purchases, is_final),
        advances=issued.advances,
        ncz_matrix=issued.ncz_matrix,
        ncz_advances=issued.ncz_advances,
        assumptions=list(dict.fromkeys([*results.assumptions, *issued.assumptions])),
        warnings=[*results.warnings, *issued.warnings, *remarks],
    )


def _before_finals(point: PointTotal) -> PointTotal:
    return point._replace(volume=None, preliminary_cost=None, cost=None)


def _changed_contracts(market: Market, issued: Market, numbers: Sequence[str]) -> Iterator[Fault]:
    """An advance passed between two parties, so their contract cannot now be another's."""
    for number in numbers:
        was, now = issued.contracts[number], market.contracts.get(number)
        for name in ("zone", "seller", "buyer", "product"):
            if now and getattr(now, name) != getattr(was, name):
                yield Fault(
                    now.place.at(name),
                    f"is {getattr(now, name)}, but the advance under {number} was issued with"
                    f" {getattr(was, name)}. Give the new contract a number of its own, or correct"
                    " the advances with --stage advance",
                )


def _clashing_parties(market: Market, issued: Market, departed: Sequence[str]) -> Iterator[Fault]:
    """A participant that left the input is still refunded, under its own code and role."""
    for old in map(issued.participants.__getitem__, departed):
        for new in market.participants.values():
            if new.code.upper() == old.code.upper() or (old.role and new.role is old.role):
                yield Fault(
                    new.place.at("code"),
                    f"is {new.code}, but the advances were issued to {old.code}. Keep that code,"
                    " or correct the advances with --stage advance",
                )


def _with_advance_figures(
    points: Sequence[PointTotal], issued: Sequence[PointTotal], is_final: bool
) -> list[PointTotal]:
    """A point that had an advance and is gone has final figures of zero."""
    merged = {(point.zone, point.gtp): point for point in points}
    for old in issued:
        if point := merged.get((old.zone, old.gtp)):
            merged[old.zone, old.gtp] = point._replace(
                advance_volume=old.advance_volume, advance_cost=old.advance_cost
            )
        elif not is_final:
            merged[old.zone, old.gtp] = old
        elif old.advance_cost:
            merged[old.zone, old.gtp] = old._replace(
                volume=NO_MW, preliminary_cost=NO_MONEY, cost=NO_MONEY
            )
    return [merged[key] for key in sorted(merged)]


def _remarks(results: Results, issued: Results, gone: Sequence[str]) -> Iterator[Fault]:
    """A whole zone on one side only is more likely a wrong folder than a fact."""
    if gone:
        place = results.market.contracts_place
        named = ", ".join(gone[:_MOST_NAMED])
        more = f" and {len(gone) - _MOST_NAMED:,} more" if gone[_MOST_NAMED:] else ""
        yield Note(place, f"no longer has {named}{more}; what was advanced there is refunded")
    settled_before, settled_now = _zones(issued), _zones(results)
    advanced = {row.zone for row in (*issued.advances, *issued.ncz_advances)}
    for zone in sorted(advanced - settled_now):
        yield Fault(NOWHERE, f"zone {zone} is not in the input, so all its advances are refunded")
    for zone in sorted(settled_now - settled_before - advanced):
        yield Fault(NOWHERE, f"zone {zone} had no advances issued, so its finals are owed in full")


def _zones(results: Results) -> set[str]:
    positions = results.given.get("positions", ())
    finals = {row.zone for row in results.ncz_finals}
    return {point.zone for point in results.sales} | {row["zone"] for row in positions} | finals
