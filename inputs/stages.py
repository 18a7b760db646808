"""Which stages an input has the data for."""

from collections.abc import Sequence

from ..calc.market import Stage
from ..language import tr
from .report import Report
from .tables.rows import Rows


def stages_of(
    final_columns: Sequence[tuple[Rows, str]], asked: Stage | None, report: Report
) -> tuple[Stage, ...]:
    """The stages to settle: the one asked for, or else those that the input has data for.

    Final data must be all there or all absent, unless only advances are asked for.
    """
    if asked is Stage.ADVANCE:
        return (asked,)
    filled = any(row.get(name) is not None for rows, name in final_columns for _, row in rows)
    if not any(rows.rows for rows, _ in final_columns):  # No table has a final column.
        return (asked,) if asked else tuple(Stage)
    if not filled and asked is None:
        return (Stage.ADVANCE,)

    for rows, name in final_columns:
        empty = [place for place, row in rows if name in row and row[name] is None]
        if len(empty) == len(rows.rows) > 1:
            empty = [rows.place]
        for place in empty:
            report.fault(
                place.at(name),
                tr(
                    "is empty, but finals need it in every row. Fill it in, or run with --stage"
                    " advance"
                ),
            )
    return (asked,) if asked else tuple(Stage)
