"""Where a run's advances come from: its input, its own folder, or another one."""

from dataclasses import replace
from pathlib import Path

from ...calc.errors import Fault, InputError, Place
from ...calc.market import Stage
from ...calc.period import Period
from ...calc.results import Results
from ...forms.library import Library
from ...forms.manifest import Manifest
from ...kinds.month.issued_advances import advances_alone
from ...kinds.month.settling import Month
from ...language import tr
from .held_advances import RunFolder
from .options import Options
from .recovered_advances import ISSUE_AGAIN, recovered
from .results_files import changed_results, stored_results


def gives_advances(out: RunFolder, stage: Stage | None) -> bool:
    """Whether a run of the folder's own period takes its advances from there."""
    if stage is Stage.FINAL:
        return out.has_issued_advances()
    return stage is None and out.has_signed_advances()


def with_advances(
    month: Month, out: RunFolder, named: Path | None, stage: Stage | None, options: Options
) -> Month:
    """`month` with the advances of the `named` folder, or else of `out` if they stand there."""
    period = month.market.period
    folder = RunFolder.holding(named) if named else out
    if not named and not (out.is_of(period) and gives_advances(out, stage)):
        return replace(month, warnings=[*month.warnings, *_displaced(out, period, stage)])
    issued, warnings = issued_in(folder, options), list(month.warnings)
    if issued.market.period != period:
        raise _fault(
            folder.path,
            tr(
                "is for {issued}, but the input is for {period}",
                issued=issued.market.period,
                period=period,
            ),
        )
    if month.stages == (Stage.ADVANCE,) and month.kept_input != issued.kept_input:
        stay = tr("holds signed advances, and they stay; to correct them, run with --stage advance")
        warnings.append(Fault(Place(str(out.path)), stay))
    elif correction := folder.unsigned_correction():
        unsigned = tr(
            "corrects signed advances and is not signed itself, but the finals rest on it"
        )
        warnings.append(Fault(Place(str(folder.path / correction.path)), unsigned))
    whole = folder.path.resolve()
    name = "" if whole == out.path.resolve() else whole.name
    return replace(month, issued_advances=issued, advances_folder=name, warnings=warnings)


def _displaced(out: RunFolder, period: Period, stage: Stage | None) -> list[Fault]:
    """A warning if the period's signed advances have lost their record; for finals, a fault."""
    entry = out.displaced_advance(period)
    if entry is None or stage is Stage.ADVANCE:
        return []
    message = tr(
        "is a signed advance of {period}, but a run of another month replaced its record; {advice}",
        period=period,
        advice=ISSUE_AGAIN,
    )
    fault = Fault(Place(str(out.path / entry.path)), message)
    if stage is Stage.FINAL:
        raise InputError([fault])
    return [fault]


def issued_in(folder: RunFolder, options: Options) -> Results:
    """The advances of a run's folder, or of a folder of results that were calculated elsewhere."""
    if folder.manifest is None:
        if not folder.path.exists():
            raise _fault(folder.path, tr("does not exist; name the folder that holds the advances"))
        return advances_alone(stored_results(folder.path, options.library, Stage.ADVANCE))
    if not folder.has_issued_advances():
        raise _fault(
            folder.path, tr("holds no issued advances; name the folder of the run that did")
        )
    if changed := changed_results(folder.path, folder.manifest):
        raise _fault(
            changed[0],
            tr(
                "was changed or removed, so the advances that were issued cannot be trusted. Put it"
                " back as it was, or {advice}",
                advice=ISSUE_AGAIN,
            ),
        )
    stored = stored_results(folder.path, options.library)
    return as_issued(stored, folder.path, folder.manifest, options.library)


def as_issued(stored: Results, folder: Path, manifest: Manifest, library: Library) -> Results:
    """The advances that the folder's advance documents were made from."""
    if stored.issued_advances or Stage.ADVANCE in RunFolder(folder, manifest).stages():
        return advances_alone(stored)
    return recovered(advances_alone(stored), folder, manifest, library)


def _fault(path: Path, message: str) -> InputError:
    return InputError([Fault(Place(str(path)), message)])
