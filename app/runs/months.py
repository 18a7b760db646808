"""Many months at once: each is one task, and gets a folder of its own."""

from collections.abc import Sequence
from pathlib import Path

from ...calc.errors import Fault, InputError, Place, SettlementError
from ...calc.market import Stage
from ...calc.money import exactly
from ...calc.period import Period
from ...kinds.month.settling import Month
from ..progress import silently, with_progress
from .held_advances import RunFolder
from .issuing import Contents, Written, contents_of, fill_folder
from .options import Options
from .planning import plan_month, read_run
from .swap import replacing
from .workers import Workers


def issue_months(
    sources: Sequence[Path],
    out: Path,
    stage: Stage | None,
    options: Options,
    workers: Workers,
    advances: Path | None = None,
) -> list[Written]:
    """Every input is read and checked before any folder is written."""
    sources_by_period: dict[Period, Path] = {}
    months: dict[Period, tuple[Month, RunFolder]] = {}
    faults: list[Fault] = []
    for source in with_progress(sources, len(sources), "inputs"):
        try:
            month, folder = read_run(
                source,
                stage,
                options,
                out_of=lambda period: out / str(period),
                advances_of=lambda period: advances and advances / str(period),
            )
        except InputError as error:
            faults += error.faults
            continue
        period = month.market.period
        if period in months:
            faults.append(
                Fault(Place(str(source)), f"is for {period}, as {sources_by_period[period]} is")
            )
        else:
            sources_by_period[period], months[period] = source, (month, folder)
    if faults:
        raise InputError(faults)

    tasks = (((*months[period], options), 0.5) for period in sorted(months))
    made = with_progress(workers.map(_contents, tasks), len(months), "months")
    return [_written(contents) for contents in made]


def _written(contents: Contents) -> Written:
    with replacing(contents.out.path) as fresh:
        return fill_folder(contents, fresh)


@exactly
def _contents(task: tuple[Month, RunFolder, Options]) -> Contents:
    month, out, options = task
    try:
        with silently():
            contents = contents_of(plan_month(month, out, options), options, Workers())
            return contents._replace(
                documents=list(contents.documents), extras=list(contents.extras)
            )
    except SettlementError as error:
        raise SettlementError(f"{month.market.period}: {error}") from None
