"""Where a contract's or a point's figures come from: the month is settled again, and traced."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby, product
from pathlib import Path
from typing import Any, NamedTuple

from ...calc.errors import OremError
from ...calc.focus import Focus
from ...calc.market import Stage
from ...calc.money import exactly
from ...calc.period import Period
from ...calc.results import Results
from ...calc.rule import recording
from ...calc.steps import Chain, Step
from ...forms.library import Library
from ...forms.manifest import Entry
from ...inputs.report import did_you_mean
from ...kinds import KINDS
from ...kinds.kind import Output
from ...kinds.month.outputs import tables_of
from ...kinds.month.tables import PARTY_COLUMNS
from ...kinds.month.tracing import traced_results
from ...language import tr
from ..collector import making_long_lived_objects
from ..runs.results_files import finished_run
from .row_names import reworded_row_name, row_name
from .showing import DocumentFinder
from .step_wording import worded_steps

_DISTINGUISHING_COLUMNS = ("payment_date", "kind", "year", "buyer_gtp", "buyer_gtp_name", "station")
# The fields in which documents show a contract or a point.
_SHOWN_AS = {"contract": ("contract",), "gtp": ("gtp", "buyer_gtp", "region")}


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


class LoadedMonth:
    """A finished run, read once, of which any contract or point is then quickly explained.

    It answers for the folder as it was when it was read; `manifest` tells which state that was.
    """

    @exactly
    @making_long_lived_objects()
    def __init__(self, folder: Path, library: Library) -> None:
        self.folder = folder
        self.manifest, self._stored = finished_run(folder, library, rechecks=False)
        self._documents = DocumentFinder(self.manifest, self._stored, library)

    @exactly
    @making_long_lived_objects()
    def explain(self, field: str, wanted: str) -> Explanation:
        """Trace the figures of the rows whose `field`, `contract` or `gtp`, is `wanted`."""
        rows = self._stored_rows(field, wanted)
        traced = _rows(traced_results(self._stored, self._focus(rows, field)), field, wanted)
        warnings: list[str] = []
        if traced == rows:
            rows = traced
        else:
            warnings.append(
                tr(
                    "the input kept in {folder} does not give the figures of {subject}; they were"
                    " edited, or calculated by another release. They are listed as they stand, with"
                    " no steps",
                    folder=self.folder,
                    subject=wanted,
                )
            )

        first = rows[0][1]
        parties = [getattr(first, name) for name in PARTY_COLUMNS if name in first._fields]
        chain = Chain({wanted} if field == "gtp" else _subjects(self._stored, first, set(parties)))
        amounts = list(_amounts(rows, chain))
        if not warnings:
            amounts += _shown_sums(rows, chain)
        return Explanation(
            period=self.manifest.period,
            subject=wanted,
            parties=parties,
            inputs=[
                Cell(table, reworded_row_name(table, key), column, value)
                for (table, key, column), value in sorted(chain.cells.items())
            ],
            steps=worded_steps(chain.steps, chain.cells),
            amounts=amounts,
            documents=self._documents.showing(_SHOWN_AS[field], wanted),
            warnings=warnings,
        )

    def _stored_rows(self, field: str, wanted: str) -> list[tuple[Output, Any]]:
        """The rows to explain. Raises if there are none, or no input to explain them by."""
        rows = _rows(self._stored, field, wanted)
        if not rows:
            known = {getattr(row, field) for _, own in _tables(self._stored, field) for row in own}
            hint = did_you_mean(wanted, known - {""})
            raise OremError(_no_figures(self.folder, field, wanted, hint))
        if not self._stored.kept_input:
            raise OremError(
                tr(
                    "{folder} holds no input, since its results were calculated elsewhere",
                    folder=self.folder,
                )
            )
        return rows

    def _focus(self, rows: Sequence[tuple[Output, Any]], field: str) -> Focus:
        """A contract's parties. For a point, all its owner's contracts: they hold its advance."""
        if field == "contract":
            return Focus((row.seller, row.buyer) for _, row in rows)
        owners, everyone = {row.participant for _, row in rows}, self._stored.market.participants
        return Focus([*product(owners, everyone), *product(everyone, owners)])


def explain(folder: Path, field: str, wanted: str, library: Library) -> Explanation:
    """One explanation. For several, keep a `LoadedMonth`."""
    return LoadedMonth(folder, library).explain(field, wanted)


def _no_figures(folder: Path, field: str, wanted: str, hint: str) -> str:
    if field == "contract":
        return tr(
            "{folder} has no figures for contract {number}{hint}",
            folder=folder,
            number=wanted,
            hint=hint,
        )
    return tr(
        "{folder} has no figures for gtp {point}{hint}", folder=folder, point=wanted, hint=hint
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


def _amounts(rows: Sequence[tuple[Output, Any]], chain: Chain) -> Iterator[Amount]:
    for output, row in rows:
        for column, value in row._asdict().items():
            if isinstance(value, Decimal):
                yield Amount(
                    table=output.name,
                    row=_row_label(output.name, row),
                    column=column,
                    value=Decimal(value),
                    step=chain.add(value),
                )


def _shown_sums(rows: Sequence[tuple[Output, Any]], chain: Chain) -> Iterator[Amount]:
    for output, own in groupby(rows, key=lambda pair: pair[0]):
        if output.shown_sums:
            with recording(is_traced=True):
                sums = list(output.shown_sums([row for _, row in own]))
            for each in sums:
                step = chain.add(each.value)
                yield Amount(
                    table=output.name,
                    row=reworded_row_name(output.name, each.rows),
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


def _row_label(table: str, row: Any) -> str:
    """What tells a row from the contract's others in its table."""
    names = ("zone",) if "participant" in row._fields else _DISTINGUISHING_COLUMNS
    names = ("gtp", *names) if "buyer_gtp" in row._fields else names
    return row_name(table, {name: getattr(row, name) for name in names if name in row._fields})
