"""Deciding what a run issues into its folder, before anything is written."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from ...calc.errors import Fault, InputError, OremError, Place
from ...calc.issued_advances import with_issued_advances
from ...calc.market import Stage
from ...calc.month import Month, settle
from ...calc.period import Period
from ...calc.results import Results
from ...forms.sources.tax_invoices import unnamed_signers
from ...inputs.month import read_month
from ..collector import not_collecting
from ..questionnaires import answer_tables
from ..strictness import refuse_warnings
from .held_advances import RunFolder
from .issued_advances import gives_advances, issued_in, with_advances
from .issuing import Plan
from .options import Options


def stage_of_run(stage: Stage | None, advances: Path | None) -> Stage | None:
    """Advances that were issued elsewhere leave only the finals to do."""
    if advances and stage is Stage.ADVANCE:
        raise OremError("--advances is for finals, and cannot go with --stage advance")
    return Stage.FINAL if advances else stage


def read_run(
    source: Path,
    stage: Stage | None,
    options: Options,
    out_of: Callable[[Period], Path],
    advances_of: Callable[[Period], Path | None],
) -> tuple[Month, RunFolder]:
    """The input with its advances, and its output folder. Both folders may go by its period."""
    folder_of = cache(lambda period: RunFolder.at(out_of(period)))

    def has_advances(period: Period) -> bool:
        folder = folder_of(period)
        return bool(advances_of(period)) or (folder.is_of(period) and gives_advances(folder, stage))

    month = read_month(source, stage, answer_tables(options.library), has_advances)
    period = month.market.period
    month = with_advances(month, folder_of(period), advances_of(period), stage, options)
    if options.strict:
        refuse_warnings(month.warnings)
    return month, folder_of(period)


@not_collecting()
def plan_run(
    source: Path, out: Path, stage: Stage | None, advances: Path | None, options: Options
) -> Plan:
    month, folder = read_run(source, stage, options, lambda _: out, lambda _: advances)
    return plan_month(month, folder, options)


def plan_month(month: Month, out: RunFolder, options: Options) -> Plan:
    results = settle(month)
    if month.issued_advances and not month.advances_folder:
        return _planned(results, out, options, keeps_advances=True)
    if moved := out.movement(results):
        return _planned(results.plus(warnings=[moved]), out, options, keeps_advances=False)
    return _planned(results, out, options, keeps_advances=Stage.ADVANCE not in results.stages)


def plan_rendering(results: Results, out: Path, options: Options) -> Plan:
    """Finals alone join the advances that were issued in `out`, and must agree with them."""
    folder, is_final_only = RunFolder.at(out), Stage.ADVANCE not in results.stages
    if is_final_only and folder.is_of(results.market.period) and folder.has_issued_advances():
        has_own = results.advances or results.ncz_advances
        if has_own and folder.movement(results):
            other = "holds other advances than these finals were settled against; choose another"
            raise InputError([Fault(Place(str(out)), f"{other} folder")])
        if not results.issued_advances:
            issued = issued_in(folder, options)
            results = with_issued_advances(results, issued, is_final=False)
    elif moved := folder.movement(results):
        results = results.plus(warnings=[moved])
    return _planned(results, folder, options, keeps_advances=is_final_only)


def _planned(results: Results, out: RunFolder, options: Options, keeps_advances: bool) -> Plan:
    if "upd" in options.requested:
        results = results.plus(warnings=unnamed_signers(results))
    if options.strict:
        refuse_warnings(results.warnings)
    return Plan(results, out, keeps_advances)
