"""Many months at once: each is one task, and gets a folder of its own."""

from collections.abc import Sequence
from pathlib import Path

from ...calc.errors import Fault, InputError, Place, SettlementError
from ...calc.market import Stage
from ...calc.money import exactly
from ...calc.month import Month, settle
from ...calc.period import Period
from ..progress import silently, with_progress
from .issuing import Contents, Written, contents_of, fill_folder, read_input
from .options import Options
from .swap import replacing
from .workers import Workers


def issue_months(
    sources: Sequence[Path], out: Path, stage: Stage | None, options: Options, workers: Workers
) -> list[Written]:
    """Every input is read and checked before any folder is written."""
    months: dict[Period, tuple[Path, Month]] = {}
    faults: list[Fault] = []
    for source in with_progress(sources, len(sources), "inputs"):
        try:
            month = read_input(source, stage, options.library)
        except InputError as error:
            faults += error.faults
            continue
        first, kept = months.setdefault(month.market.period, (source, month))
        if kept is not month:
            faults.append(Fault(Place(str(source)), f"is for {month.market.period}, as {first} is"))
    if faults:
        raise InputError(faults)
    tasks = (((months[period][1], options), 0.5) for period in sorted(months))
    made = with_progress(workers.map(_contents, tasks), len(months), "months")
    folders = (out / str(period) for period in sorted(months))
    return [_written(each, folder) for each, folder in zip(made, folders, strict=True)]


def _written(contents: Contents, folder: Path) -> Written:
    with replacing(folder) as fresh:
        return fill_folder(contents, folder, fresh)


@exactly
def _contents(task: tuple[Month, Options]) -> Contents:
    month, options = task
    try:
        with silently():
            documents, extras = contents_of(settle(month), options, Workers())
            return Contents(list(documents), list(extras))
    except SettlementError as error:
        raise SettlementError(f"{month.market.period}: {error}") from None
