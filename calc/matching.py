"""Matrices of volume and cost whose empty cells coincide (Регламент 16, прил. 56, п. 5.2).

The regulation's formulas for this step are lost, so the method is ours. Almost always it is
enough to move each buyer's cost into the cells that got volume. When it is not, we decide cell
by cell whether it trades, and go back on a decision that leads nowhere.
"""

from collections.abc import Iterator
from typing import TypeAlias

from .balancing import Bounds, Cells, Totals, balance, column_gaps, proportional, unbounded
from .spread import spread_units

# Cells that the search may visit before it gives up: some seconds of work.
SEARCH_BUDGET = 3_000_000

Decisions: TypeAlias = dict[tuple[int, int], bool]
"""Whether a cell, by row and column, must trade or must stay empty."""


class MismatchError(Exception):
    """No matrices were found. `proven` is false if the search ran out of budget."""

    def __init__(self, rows: list[int], columns: list[int], proven: bool = True) -> None:
        super().__init__(rows, columns, proven)
        self.rows, self.columns, self.proven = rows, columns, proven


def matched(volumes: Totals, costs: Totals) -> tuple[Cells, Cells]:
    """Balanced volumes and costs in which a cell has both or neither."""
    tolerance = _tolerance(volumes)
    _refuse_hopeless(volumes, costs, tolerance)

    pending: list[Decisions] = [{}]
    cost_of_attempt = len(volumes.rows) * len(volumes.columns) + 100
    for _ in range(max(8, SEARCH_BUDGET // cost_of_attempt)):
        decisions = pending.pop()
        outcome = _attempt(volumes, costs, _decided(tolerance, decisions))
        if isinstance(outcome, tuple):
            return outcome
        pending += [decisions | choice for choice in outcome]
        if not pending:
            break
    raise MismatchError(*_left_unbalanced(volumes, costs, tolerance), proven=not pending)


def _attempt(
    volumes: Totals, costs: Totals, allowed: Bounds
) -> tuple[Cells, Cells] | list[Decisions]:
    """The two matrices, or the decisions to try next, the most promising last."""
    volume = proportional(volumes)
    if not balance(volume, volumes, allowed):
        return []
    cost = _cost_where_volume(volume, costs)
    if balance(cost, costs, _on_cells_of(volume, unbounded(costs))):
        return volume, cost

    # Let the costs choose their cells, staying with the volumes' cells if they can.
    must_trade = _on_cells_of(allowed.low, unbounded(costs)).low
    for open_cells in (volume, allowed.high):
        if balance(
            cost,
            costs,
            Bounds(low=must_trade, high=_on_cells_of(open_cells, unbounded(costs)).high),
        ):
            break
    else:
        return []
    moved = [row[:] for row in volume]
    if balance(moved, volumes, _on_cells_of(cost, allowed)):
        return moved, cost

    row, column = next(_disagreements(volume, cost))
    trades = cost[row][column] > 0
    return [{(row, column): not trades}, {(row, column): trades}]


def _tolerance(volumes: Totals) -> Bounds:
    """The bounds of each cell's volume, around its proportional share.

    It may be off by 1% or by (rows + columns) units, whichever is more.
    """
    scale = 100 * sum(volumes.rows) or 1
    least_slack = (len(volumes.rows) + len(volumes.columns)) * scale
    bounds = Bounds(low=[], high=[])
    for sold in volumes.rows:
        # A hot path: `max` would cost a call for each cell.
        percents = [sold * bought for bought in volumes.columns]
        shares = [(100 * each, each if each > least_slack else least_slack) for each in percents]
        bounds.low.append(
            [-((slack - share) // scale) if share > slack else 0 for share, slack in shares]
        )
        bounds.high.append([(share + slack) // scale for share, slack in shares])
    return bounds


def _refuse_hopeless(volumes: Totals, costs: Totals, tolerance: Bounds) -> None:
    """Stop at a party with a cost and no volume, or with fewer kopecks than cells to fill."""

    def hopeless(volume: int, cost: int, least: tuple[int, ...] | list[int]) -> bool:
        cells_to_fill = len(least) - least.count(0)
        return not volume or cost < max(1, cells_to_fill)

    by_row = zip(volumes.rows, costs.rows, tolerance.low, strict=True)
    by_column = zip(volumes.columns, costs.columns, zip(*tolerance.low, strict=True), strict=True)
    rows = [index for index, line in enumerate(by_row) if hopeless(*line)]
    columns = [index for index, line in enumerate(by_column) if hopeless(*line)]
    if rows or columns:
        raise MismatchError(rows, columns)


def _decided(tolerance: Bounds, decisions: Decisions) -> Bounds:
    """`tolerance`, narrowed by the decisions made so far."""
    low = [row[:] for row in tolerance.low]
    high = [row[:] for row in tolerance.high]
    for (row, column), trades in decisions.items():
        if trades:
            low[row][column] = max(1, low[row][column])
        else:
            high[row][column] = 0
    return Bounds(low=low, high=high)


def _on_cells_of(pattern: Cells, bounds: Bounds) -> Bounds:
    """`bounds`, narrowed so that exactly the filled cells of `pattern` are filled."""
    narrowed = Bounds(low=[], high=[])
    for filled, low, high in zip(pattern, bounds.low, bounds.high, strict=True):
        narrowed.low.append(
            [(least or 1) if on else 0 for on, least in zip(filled, low, strict=True)]
        )
        narrowed.high.append([most if on else 0 for on, most in zip(filled, high, strict=True)])
    return narrowed


def _cost_where_volume(volume: Cells, costs: Totals) -> Cells:
    """Proportional costs, with a buyer's cost spread again if a cell of it has no volume."""
    cost = proportional(costs)
    for column, cells in enumerate(zip(*volume, strict=True)):
        if not all(cells):
            weights = [total if cell else 0 for total, cell in zip(costs.rows, cells, strict=True)]
            for row, share in zip(cost, spread_units(costs.columns[column], weights), strict=True):
                row[column] = share
    return cost


def _disagreements(volume: Cells, cost: Cells) -> Iterator[tuple[int, int]]:
    """The cells that have a volume and no cost, or a cost and no volume."""
    for row, lines in enumerate(zip(volume, cost, strict=True)):
        for column, (delivered, paid) in enumerate(zip(*lines, strict=True)):
            if bool(delivered) != bool(paid):
                yield row, column


def _left_unbalanced(
    volumes: Totals, costs: Totals, tolerance: Bounds
) -> tuple[list[int], list[int]]:
    """The rows and columns whose cost does not fit the proportional volumes."""
    volume = proportional(volumes)
    balance(volume, volumes, tolerance)
    cost = _cost_where_volume(volume, costs)
    balance(cost, costs, _on_cells_of(volume, unbounded(costs)))
    rows = [index for index, row in enumerate(cost) if sum(row) != costs.rows[index]]
    return rows, [index for index, gap in enumerate(column_gaps(cost, costs)) if gap]
