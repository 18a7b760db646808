"""Making a matrix of whole units add up both ways (Регламент 16, прил. 56, п. 5.1)."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from .spread import spread_units

Cells: TypeAlias = list[list[int]]


class Totals(NamedTuple):
    """What each row and each column must add up to."""

    rows: Sequence[int]
    columns: Sequence[int]


class Bounds(NamedTuple):
    """The least and the most that each cell may hold."""

    low: Cells
    high: Cells


class _Move(NamedTuple):
    """Units of one row going from one column to another."""

    row: int
    source: int
    target: int


def proportional(totals: Totals) -> Cells:
    """Each row spread by the columns' totals: rows add up, columns only nearly."""
    return [spread_units(total, totals.columns) for total in totals.rows]


def unbounded(totals: Totals) -> Bounds:
    """Bounds that let any cell hold up to its row's whole total."""
    width = len(totals.columns)
    return Bounds(
        low=[[0] * width for _ in totals.rows], high=[[total] * width for total in totals.rows]
    )


def column_gaps(cells: Cells, totals: Totals) -> list[int]:
    """What each column lacks; negative where it holds too much."""
    columns = zip(*cells, strict=True)
    return [total - sum(column) for total, column in zip(totals.columns, columns, strict=True)]


def balance(cells: Cells, totals: Totals, bounds: Bounds) -> bool:
    """Change `cells` in place to meet the totals within the bounds. False if nothing can.

    The regulation moves units between the columns of the largest row. Where that row has no
    room we go on to the next largest, and at last along chains of rows, which finds a solution
    whenever there is one.
    """
    columns = _largest_first(totals.columns)
    rows_fit = [
        _fit_row(row, total, low, high, columns)
        for row, total, low, high in zip(cells, totals.rows, bounds.low, bounds.high, strict=True)
    ]
    if not all(rows_fit):
        return False

    gaps = column_gaps(cells, totals)
    rows = _largest_first(totals.rows)
    for index in rows:
        if not any(gaps):
            return True
        _move_within_row(cells[index], bounds.low[index], bounds.high[index], gaps)
    while any(gaps):
        if not _move_along_chain(cells, bounds, rows, gaps):
            return False
    return True


def _largest_first(totals: Sequence[int]) -> list[int]:
    return sorted(range(len(totals)), key=lambda index: -totals[index])


def _fit_row(
    row: list[int], total: int, low: list[int], high: list[int], columns: Iterable[int]
) -> bool:
    """Bring a row within its bounds and to its total, in place. False if it cannot be."""
    # A hot path: `min` and `max` would cost two calls for each cell.
    row[:] = [
        least if cell < least else most if cell > most else cell
        for cell, least, most in zip(row, low, high, strict=True)
    ]
    gap = total - sum(row)
    for column in columns:
        if not gap:
            break
        step = max(low[column] - row[column], min(high[column] - row[column], gap))
        row[column] += step
        gap -= step
    return not gap


def _move_within_row(row: list[int], low: list[int], high: list[int], gaps: list[int]) -> None:
    """Move a row's units from columns that hold too much to those that lack, updating `gaps`."""
    spare = {j: min(-gap, row[j] - low[j]) for j, gap in enumerate(gaps) if gap < 0}
    room = {j: min(gap, high[j] - row[j]) for j, gap in enumerate(gaps) if gap > 0}
    movable = min(sum(spare.values()), sum(room.values()))
    for sign, limits in ((-1, spare), (1, room)):
        left = movable
        for column, limit in limits.items():
            step = min(left, limit)
            row[column] += sign * step
            gaps[column] -= sign * step
            left -= step


def _move_along_chain(cells: Cells, bounds: Bounds, rows: list[int], gaps: list[int]) -> bool:
    """Narrow two columns' gaps by moves in several rows. False if no such moves exist."""
    chain = _shortest_chain(cells, bounds, rows, gaps)
    if not chain:
        return False
    first, last = chain[-1].source, chain[0].target
    step = min(
        -gaps[first],
        gaps[last],
        *(cells[row][source] - bounds.low[row][source] for row, source, _ in chain),
        *(bounds.high[row][target] - cells[row][target] for row, _, target in chain),
    )
    for row, source, target in chain:
        cells[row][source] -= step
        cells[row][target] += step
    gaps[first] += step
    gaps[last] -= step
    return True


def _shortest_chain(cells: Cells, bounds: Bounds, rows: list[int], gaps: list[int]) -> list[_Move]:
    """The fewest moves from a column with a surplus to one with a shortage, last move first."""
    reached_by: dict[int, _Move | None] = {
        column: None for column, gap in enumerate(gaps) if gap < 0
    }
    queue = deque(reached_by)
    unused = dict.fromkeys(rows)
    while queue:
        source = queue.popleft()
        for row in [row for row in unused if cells[row][source] > bounds.low[row][source]]:
            del unused[row]
            for target, (cell, most) in enumerate(zip(cells[row], bounds.high[row], strict=True)):
                if cell >= most or target in reached_by:
                    continue
                reached_by[target] = _Move(row=row, source=source, target=target)
                queue.append(target)
                if gaps[target] > 0:
                    chain: list[_Move] = []
                    while move := reached_by[target]:
                        chain.append(move)
                        target = move.source
                    return chain
    return []
