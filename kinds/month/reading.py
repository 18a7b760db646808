"""A whole input, read and checked kind by kind."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path

from ...calc.market import Stage
from ...calc.period import Period
from ...inputs.market import read_market
from ...inputs.plausibility.figures import Review
from ...inputs.report import Report
from ...inputs.settings import SETTINGS
from ...inputs.source import Source
from ...inputs.stages import stages_of
from ...inputs.tables.codes import PointSpellings
from ...inputs.tables.rows import Rows
from ...inputs.tables.table import Table
from ...language import joined, tr
from .. import KINDS
from ..kind import InputTables, Needs
from .answers import AnswerTable, read_answers
from .kept_input import kept_rows
from .settling import Month
from .tables import INPUT_TABLES


class _InputSource(Source):
    """Spells each point's code alike in all the tables."""

    @cached_property
    def _points(self) -> PointSpellings:
        return PointSpellings()

    def read(self, table: Table, required: bool = True) -> Rows:
        is_new = table.name not in self.taken
        rows = super().read(table, required)
        if is_new:
            self._points.unify(rows)
        return rows


def read_month(
    path: Path,
    stage: Stage | None = None,
    forms: Sequence[AnswerTable] = (),
    has_advances: Callable[[Period], bool] = lambda period: False,
) -> Month:
    """A checked input. Raises InputError with every fault that can be found without settling.

    `has_advances` tells whether a period's advances are issued, so that the input's do not count.
    """
    report = Report()
    questionnaires = [each.table for each in forms]
    suffixes = [suffix for kind in KINDS for suffix in kind.attachments]
    known = (*INPUT_TABLES, *(each.by_number for each in forms), *questionnaires)
    source = _InputSource(path, known, report, attached=suffixes)
    needs = _needs(source, questionnaires)
    # These tables list the points, so they are read first and their spelling holds.
    final_columns = [
        (source.read(table, required=False), column)
        for kind in KINDS
        for table, column in kind.final_columns
    ]
    market = read_market(
        source, needs_contracts=needs >= Needs.CONTRACTS, needs_parties=needs >= Needs.PARTICIPANTS
    )
    tables = InputTables(
        source,
        market,
        stages=stages_of(final_columns, stage, report),
        asked_stage=stage,
        has_issued_advances=market.settings is not None and has_advances(market.settings.period),
    )
    records = {kind.name: kind.read(tables) for kind in KINDS}
    answers = read_answers(source, forms, market)
    warn_of_slips(source.taken, report)
    for kind in KINDS:
        if report.faults and kind.further_faults:
            kind.further_faults(tables)
    report.raise_faults()
    return Month(
        market=market.market(),
        stages=tables.stages,
        records=records,
        has_trade=needs >= Needs.CONTRACTS,
        answers=answers,
        kept_input=kept_rows(source.taken),
        warnings=report.warnings,
    )


def warn_of_slips(tables: Mapping[str, Rows], report: Report) -> None:
    """Warn of each likely slip of unit in `tables`, which are keyed by name.

    A figure that was doubted is no measure of others, so a table comes after those that it is
    compared with.
    """
    review = Review(tables, report)
    for kind in KINDS:
        for check in kind.slips:
            check(review)


def _needs(source: Source, questionnaires: Sequence[Table]) -> Needs:
    """The most that any kind of the input needs. An input with no kind at all is a fault."""
    needs = [kind.needs for kind in KINDS if kind.is_in(source)]
    if any(map(source.has, questionnaires)):
        needs.append(Needs.PARTICIPANTS)
    if not needs:
        subjects = [table for kind in KINDS for table in kind.subjects]
        names = joined(", ", [table.title for table in (*subjects, *questionnaires)])
        settings = sorted(Path(source.place.file).glob(f"*/{SETTINGS.name}.*"))
        inner = " ".join(str(file.parent) for file in settings)
        if inner:
            message = tr("holds nothing to settle; name {folders}", folders=inner)
        else:
            message = tr(
                "holds nothing to settle; expected some of the tables {names}", names=names
            )
        source.report.fault(source.place, message)
    return max(needs, default=Needs.NOTHING)
