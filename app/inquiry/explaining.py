"""Where a contract's or a point's figures come from: the month is settled again, and traced."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from ...calc.errors import OremError
from ...calc.market import Stage
from ...calc.period import Period
from ...calc.results import Results
from ...calc.rule import recording
from ...calc.steps import Chain, Step
from ...forms.library import Library
from ...forms.manifest import Entry, Manifest
from ...inputs.report import did_you_mean
from ...kinds import KINDS
from ...kinds.kind import Output
from ...kinds.month.outputs import tables_of
from ...kinds.month.tables import PARTY_COLUMNS
from ...kinds.month.tracing import traced_results
from ..runs.issued_orders import issued_orders
from ..runs.results_files import finished_run

_DISTINGUISHING_COLUMNS = ("payment_date", "kind", "year", "buyer_gtp", "buyer_gtp_name", "station")


class Cell(NamedTuple):
    table: str
    key: str
    column: str
    value: Decimal


class Amount(NamedTuple):
    """A figure of the results, as the documents show it."""

    table: str
    row: str
    column: str
    value: Decimal
    step: int | None
    """None for one that the input gives."""


class Explanation(NamedTuple):
    period: Period
    subject: str
    parties: Sequence[str]
    inputs: Sequence[Cell]
    steps: Sequence[Step]
    amounts: Sequence[Amount]
    documents: Sequence[Entry]
    warnings: Sequence[str] = ()


def explain(folder: Path, field: str, wanted: str, library: Library) -> Explanation:
    """Trace the figures of the rows whose `field`, `contract` or `gtp`, is `wanted`."""
    manifest, stored = finished_run(folder, library)
    rows = _rows(stored, field, wanted)
    if not rows:
        known = {getattr(row, field) for _, own in _tables(stored, field) for row in own}
        hint = did_you_mean(wanted, known - {""})
        raise OremError(f"{folder} has no figures for {field} {wanted}{hint}")
    if not stored.kept_input:
        raise OremError(f"{folder} holds no input, since its results were calculated elsewhere")
    warnings: list[str] = []
    if (traced := _rows(traced_results(stored), field, wanted)) == rows:
        rows = traced
    else:
        warnings.append(
            f"the input kept in {folder} does not give the figures of {wanted}; they were edited,"
            " or calculated by another release. They are listed as they stand, with no steps"
        )

    first = rows[0][1]
    parties = [getattr(first, name) for name in PARTY_COLUMNS if name in first._fields]
    chain = Chain({wanted} if field == "gtp" else _subjects(stored, first, set(parties)))
    amounts = [
        Amount(
            table=output.name,
            row=_row_label(row),
            column=column,
            value=Decimal(value),
            step=chain.add(value),
        )
        for output, row in rows
        for column, value in row._asdict().items()
        if isinstance(value, Decimal)
    ]
    if not warnings:
        amounts += _shown_sums(rows, chain)
    return Explanation(
        period=manifest.period,
        subject=wanted,
        parties=parties,
        inputs=sorted(Cell(*given, value) for given, value in chain.cells.items()),
        steps=chain.steps,
        amounts=amounts,
        documents=_documents(manifest, stored, field, wanted, library),
        warnings=warnings,
    )


def _tables(results: Results, field: str) -> list[tuple[Output, Sequence[Any]]]:
    """The traced tables that list contracts, or points: advances first, and penalties last."""
    traced = {output for kind in KINDS if kind.is_traced for output in kind.outputs}
    needed = {"contract"} if field == "contract" else {"gtp", "participant"}
    tables = [
        (output, rows)
        for output, rows in tables_of(results)
        if output in traced and needed <= {column.name for column in output.table.columns}
    ]
    return sorted(tables, key=lambda t: (t[0].stage is not Stage.ADVANCE, bool(t[0].shown_sums)))


def _rows(results: Results, field: str, wanted: str) -> list[tuple[Output, Any]]:
    if not wanted:  # Own consumption has an empty contract, and is not to be found by it.
        return []
    return [
        (output, row)
        for output, rows in _tables(results, field)
        for row in rows
        if getattr(row, field) == wanted
    ]


def _shown_sums(rows: Sequence[tuple[Output, Any]], chain: Chain) -> Iterator[Amount]:
    for output, own in groupby(rows, key=lambda pair: pair[0]):
        if output.shown_sums:
            with recording(is_traced=True):
                sums = list(output.shown_sums([row for _, row in own]))
            for each in sums:
                step = chain.add(each.value)
                yield Amount(
                    table=output.name,
                    row=each.rows,
                    column=each.column,
                    value=Decimal(each.value),
                    step=step,
                )


def _subjects(results: Results, row: Any, parties: set[str]) -> set[str]:
    """A contract's parties and their points. Everyone else's figures are shown only in sums."""
    inputs = (results.kept_input, results.of_stage(Stage.ADVANCE).kept_input)
    points = {
        kept["gtp"]
        for tables in inputs
        for rows in tables.values()
        for kept in rows
        if "gtp" in kept and kept.get("participant") in parties
    }
    return {*parties, *points, getattr(row, "gtp", "")}


def _row_label(row: Any) -> str:
    """What tells a row from the contract's others in its table."""
    names = ("zone",) if "participant" in row._fields else _DISTINGUISHING_COLUMNS
    names = ("gtp", *names) if "buyer_gtp" in row._fields else names
    return ", ".join(f"{name} {getattr(row, name)}" for name in names if name in row._fields)


def _documents(
    manifest: Manifest, results: Results, field: str, wanted: str, library: Library
) -> list[Entry]:
    names = [field] if field == "contract" else ["gtp", "buyer_gtp", "region"]
    showing = {
        order.path
        for order in issued_orders(manifest, results, library)
        for name in names
        if order.rows.has(name) and order.layout.shows(name) and wanted in order.rows.column(name)
    }
    return [entry for entry in manifest.documents if entry.identity in showing]
