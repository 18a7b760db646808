"""Joining a month's finals to its advances (Регламент 16, пп. 13.1.6, 13.1.7)."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from ..contract_rows import Final
from ..market import Market, Product
from ..money import NO_MONEY, NO_MW, Megawatts
from ..rule import INFERRED, STATED, financial
from ..sums import sums_by_key
from ..undelivered import cell_of, in_matrix_order, zero_finals
from .records import CapacityMonth
from .results import CapacityResults, PointTotal

UNDELIVERED_IS_LISTED = financial("п. 13.1.7", STATED)
_AGREED = financial("п. 13.1.6", INFERRED)


def with_issued_advances(
    results: CapacityResults, issued: CapacityResults, is_final: bool
) -> CapacityResults:
    """`results`, which were settled without advances, with the issued ones put in."""
    return replace(
        results,
        sales=_with_advance_figures(results.sales, issued.sales, is_final),
        purchases=_with_advance_figures(results.purchases, issued.purchases, is_final),
        advances=issued.advances,
    )


def with_undelivered(
    results: CapacityResults, capacity: CapacityMonth, market: Market
) -> CapacityResults:
    """`results` with a final of zeros for each contract that had an advance and no delivery."""
    zeros = zero_finals(results.finals, results.advances, market, UNDELIVERED_IS_LISTED)
    if not zeros:
        return results
    lots = {point.gtp: point.lot for zone in capacity.zones for point in zone.generation}
    not_ready: dict[Hashable, Megawatts] = sums_by_key(
        (
            fine.contract or (fine.zone, fine.seller, lots[fine.gtp].gtp, Product.CAPACITY),
            fine.fined_volume + fine.unfined_volume,
        )
        for fine in results.fines
    )
    agreed: list[Final] = []
    for final in zeros:
        volume = final.volume
        if lacking := not_ready.get(cell_of(final)):
            volume = _AGREED.figure("agreed volume", volume + lacking)
        agreed.append(final._replace(agreed_volume=volume))
    return replace(results, finals=in_matrix_order(results.finals, agreed))


def _with_advance_figures(
    points: Sequence[PointTotal], issued: Sequence[PointTotal], is_final: bool
) -> list[PointTotal]:
    """`points` with the advance figures that were issued.

    A point that had an advance and is gone gets final figures of zero.
    """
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
