"""Many months at once: each is one task, and gets a folder of its own."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...calc.errors import Fault, InputError, Place, SettlementError
from ...calc.market import Stage
from ...calc.money import exactly
from ...calc.period import Period
from ...kinds.month.settling import Month
from ...language import joined, tr
from ..progress import silently, with_progress
from .held_advances import RunFolder
from .issuing import Contents, PageData, Written, contents_of, fill_folder, orders_of, page_data_of
from .options import Options
from .planning import plan_month, read_run
from .swap import Replacement, preparing
from .workers import Workers

_MEMORY_SHARE = 0.5  # Two months may be under way for each worker.


class _Task(NamedTuple):
    month: Month
    out: RunFolder
    options: Options


class _RenderedMonth(NamedTuple):
    contents: Contents
    page_data: PageData


def issue_months(
    sources: Sequence[Path],
    out: Path,
    stage: Stage | None,
    options: Options,
    workers: Workers,
    advances: Path | None = None,
) -> list[Written]:
    """Issue each month into `out/<period>`. No folder changes until all of them are ready."""
    tasks = _read_all(sources, out, stage, options, advances)
    rendered = workers.map(_render, ((task, _MEMORY_SHARE) for task in tasks))
    is_new_folder = not out.exists()
    try:
        return _write_all(with_progress(rendered, len(tasks), "months"))
    except BaseException:
        if is_new_folder:
            with suppress(OSError):  # It is not empty if a month was written.
                out.rmdir()
        raise


def _read_all(
    sources: Sequence[Path], out: Path, stage: Stage | None, options: Options, advances: Path | None
) -> list[_Task]:
    """A task for each source, in order of period. Raises the faults of all inputs together."""
    sources_by_period: dict[Period, Path] = {}
    tasks: dict[Period, _Task] = {}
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
        if period in tasks:
            faults.append(
                Fault(
                    Place(str(source)),
                    tr(
                        "is for {period}, as {other} is",
                        period=period,
                        other=sources_by_period[period],
                    ),
                )
            )
        else:
            sources_by_period[period] = source
            tasks[period] = _Task(month=month, out=folder, options=options)
    if faults:
        raise InputError(faults)
    return [tasks[period] for period in sorted(tasks)]


def _write_all(months: Iterable[_RenderedMonth]) -> list[Written]:
    """Fill a hidden folder for each month, so that none waits in memory; then swap them all in."""
    ready: list[tuple[Written, Replacement]] = []
    in_place: list[Written] = []
    try:
        with ExitStack() as stack:
            for month in months:
                replacement = stack.enter_context(preparing(month.contents.out.path))
                ready.append((_fill(month, replacement.fresh), replacement))
            for written, replacement in ready:
                replacement.put_in_place()
                in_place.append(written)
    except BaseException as error:
        if in_place:
            periods = joined(", ", [written.overview.period for written in in_place])
            error.add_note(
                tr(
                    "These months were written: {periods}. Any others are as they were.",
                    periods=periods,
                )
            )
        raise
    return in_place


def _fill(month: _RenderedMonth, fresh: Path) -> Written:
    return fill_folder(month.contents, lambda: month.page_data, fresh)


@exactly
def _render(task: _Task) -> _RenderedMonth:
    """Settle a month and make all its files in memory, since a worker may share no disk with us."""
    month, out, options = task
    try:
        with silently():
            plan = plan_month(month, out, options)
            options = replace(options, requested=plan.requested)
            orders = list(orders_of(plan.results, options))
            contents = contents_of(plan, orders, options, Workers())
            contents = contents._replace(
                documents=list(contents.documents), results_files=list(contents.results_files)
            )
            return _RenderedMonth(contents, page_data_of(plan.results, orders, options.library))
    except SettlementError as error:
        raise SettlementError(joined(": ", [month.market.period, error])) from None
