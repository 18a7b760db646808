"""Deciding what a run issues into its folder, before anything is written."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from ...calc.errors import Fault, InputError, OremError, Place
from ...calc.market import Stage
from ...calc.period import Period
from ...calc.results import Results
from ...kinds.month.issued_advances import advance_tables, with_issued_advances
from ...kinds.month.questionnaires import answer_tables
from ...kinds.month.reading import read_month
from ...kinds.month.settling import Month, settle
from ...language import tr
from ..collector import making_long_lived_objects
from ..strictness import refuse_warnings
from .held_advances import RunFolder
from .invoice_issues import with_held_advance_invoices, with_invoice_issues
from .issued_advances import as_issued, gives_advances, issued_in, with_advances
from .issuing import Plan
from .options import Options
from .results_files import stored_results


def stage_of_run(stage: Stage | None, advances: Path | None) -> Stage | None:
    """The stage to run: finals alone, if a folder of issued advances is named."""
    if advances and stage is Stage.ADVANCE:
        raise OremError(tr("--advances is for finals, and cannot go with --stage advance"))
    return Stage.FINAL if advances else stage


def read_run(
    source: Path,
    stage: Stage | None,
    options: Options,
    out_of: Callable[[Period], Path],
    advances_of: Callable[[Period], Path | None],
) -> tuple[Month, RunFolder]:
    """The input with its advances, and its output folder. Both folders may go by its period."""

    @cache
    def folder_of(period: Period) -> RunFolder:
        return RunFolder.at(out_of(period))

    def has_advances(period: Period) -> bool:
        folder = folder_of(period)
        return bool(advances_of(period)) or (folder.is_of(period) and gives_advances(folder, stage))

    month = read_month(source, stage, answer_tables(options.library), has_advances)
    period = month.market.period
    month = with_advances(month, folder_of(period), advances_of(period), stage, options)
    if options.strict:
        refuse_warnings(month.warnings)
    return month, folder_of(period)


@making_long_lived_objects()
def plan_run(
    source: Path, out: Path, stage: Stage | None, advances: Path | None, options: Options
) -> Plan:
    month, folder = read_run(source, stage, options, lambda _: out, lambda _: advances)
    return plan_month(month, folder, options)


def plan_month(month: Month, out: RunFolder, options: Options) -> Plan:
    results = settle(month)
    if month.issued_advances and not month.advances_folder:
        return plan_of_results(results, out, options, keeps_advances=True)
    remarks = out.replacement_warnings(results)
    keeps_advances = Stage.ADVANCE not in results.stages and not remarks
    return plan_of_results(results.with_warnings(remarks), out, options, keeps_advances)


def plan_rendering(path: Path, out: Path, stage: Stage | None, options: Options) -> Plan:
    """The plan for stored results. Finals alone must agree with the advances issued in `out`."""
    results = stored_results(path, options.library, stage)
    source, folder = RunFolder.holding(path), RunFolder.at(out)
    if stage is Stage.ADVANCE and source.manifest and source.has_issued_advances():
        issued = as_issued(results, source.path, source.manifest, options.library)
        if issued.warnings:  # They were read back from their documents.
            results = issued
    is_final_only = Stage.ADVANCE not in results.stages
    if is_final_only and folder.is_of(results.market.period) and folder.has_issued_advances():
        if any(advance_tables(results).values()) and folder.movement(results):
            other = tr(
                "holds other advances than these finals were settled against; choose another folder"
            )
            raise InputError([Fault(Place(str(out)), other)])
        if not results.issued_advances:
            results = with_issued_advances(results, issued_in(folder, options))
    else:
        results = results.with_warnings(folder.replacement_warnings(results))
    return plan_of_results(results, folder, options, keeps_advances=is_final_only)


def plan_of_results(
    results: Results, out: RunFolder, options: Options, keeps_advances: bool
) -> Plan:
    """The plan, with the warnings of the requested forms. Under `strict`, warnings stop it."""
    library = options.library
    options = with_held_advance_invoices(options, results, out)
    results = with_invoice_issues(results, out, options)
    requested = {
        variant.source
        for edition, variant in library.variants()
        if edition.form in options.requested
    }
    for name, source in library.sources.items():
        if name in requested and source.warnings:
            results = results.with_warnings(source.warnings(results))
    if options.strict:
        refuse_warnings(results.warnings)
    return Plan(
        results=results, out=out, keeps_advances=keeps_advances, requested=options.requested
    )
