"""From results to a folder of documents."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, tee
from pathlib import Path
from typing import Any, NamedTuple

from ...calc.errors import OremError
from ...calc.market import Stage
from ...calc.results import Results
from ...forms.library import Library
from ...forms.manifest import Entry, Manifest
from ...forms.orders import Order, orders_for
from ...kinds.month.library import load_library
from ...kinds.month.questionnaires import answer_tables
from ...kinds.month.reading import read_month
from ...kinds.month.settling import Month, settle
from ..collector import not_collecting
from ..pages.month import NAME, Facts, facts_of, month_page
from .held_advances import RunFolder
from .options import Options
from .output import Output
from .overview import Overview, overview_of
from .rendering import Files, press
from .results_files import results_files
from .swap import replacing
from .workers import Workers

_DOCUMENTS_TO_AN_EXTRA = 120


@dataclass(frozen=True)
class Written:
    """What a run has written."""

    folder: Path
    manifest: Manifest
    overview: Overview


@dataclass(frozen=True)
class Issued(Written):
    results: Results


class Contents(NamedTuple):
    """All that goes into a folder. It may be made only as it is asked for."""

    documents: Iterable[tuple[Entry, Files]]
    extras: Iterable[tuple[str, bytes] | Overview | Facts]
    """The other files, and what the summary and the page are made from."""
    out: RunFolder
    keeps_advances: bool


class Plan(NamedTuple):
    """Results that are ready to be issued into a folder."""

    results: Results
    out: RunFolder
    keeps_advances: bool
    """Whether the advance documents that the folder holds stay as they are."""


def read_input(source: Path, stage: Stage | None, library: Library) -> Month:
    return read_month(source, stage, answer_tables(library))


@not_collecting()
def settled(source: Path, stage: Stage | None = None, library: Library | None = None) -> Results:
    return settle(read_input(source, stage, library or load_library()))


def issue(plan: Plan, options: Options, workers: Workers) -> Issued:
    with replacing(plan.out.path) as fresh, workers.writing_in(fresh) as spool:
        written = fill_folder(contents_of(plan, options, workers, spool), fresh)
    results = replace(plan.results, warnings=written.overview.warnings)
    return Issued(written.folder, written.manifest, written.overview, results)


def contents_of(
    plan: Plan, options: Options, workers: Workers, spool: Path | None = None
) -> Contents:
    results = plan.results
    orders: Iterable[Order] = orders_for(results, options.library, options.requested)
    if options.requested:
        orders = list(orders)
        if idle := set(options.requested) - {order.layout.form for order in orders}:
            raise OremError(f"cannot add {', '.join(sorted(idle))}: this run has no finals for it")
    to_press, orders = tee(orders)  # The workers begin on the first form before the rest is known.
    made = press(to_press, options, workers, spool=spool)
    documents = ((_entry(order), files) for order, files in made)
    return Contents(documents, _extras(results, orders, options), plan.out, plan.keeps_advances)


def _extras(
    results: Results, orders: Iterable[Order], options: Options
) -> Iterator[tuple[str, bytes] | Overview | Facts]:
    yield from results_files(results, options.library)
    yield overview_of(results, options.library)
    if results.stages == (Stage.FINAL,):  # The folder may keep the advances of an earlier run.
        orders = [*orders, *orders_for(replace(results, stages=(Stage.ADVANCE,)), options.library)]
    yield facts_of(results, orders, options.library)


def fill_folder(contents: Contents, fresh: Path) -> Written:
    """`fresh` is to take the place of the output folder."""
    output = Output(contents.out, fresh, contents.keeps_advances)
    extras, kept = iter(contents.extras), list[Any]()

    def take_extras(most: int | None) -> None:
        for extra in islice(extras, most):
            if isinstance(extra, Overview | Facts):
                kept.append(extra)
            else:
                output.add_file(*extra)

    for index, (entry, files) in enumerate(contents.documents):
        output.add_document(entry, files)
        if index % _DOCUMENTS_TO_AN_EXTRA == 0:  # In between, while the workers are busy.
            take_extras(1)
    take_extras(None)
    overview, facts = kept
    manifest = output.finish(
        overview.period, lambda listed: (NAME, month_page(overview, facts, listed))
    )
    return Written(contents.out.path, manifest, overview)


def _entry(order: Order) -> Entry:
    layout, envelope, _ = order
    return Entry(
        path=order.path,
        form=layout.form,
        code=envelope.code,
        edition=layout.edition and layout.edition.isoformat(),
        format=envelope.format,
        sender=envelope.sender,
        recipient=envelope.recipient,
        zone=envelope.zone or None,
        due=envelope.due and envelope.due.isoformat(),
        sha256="",
        period=str(envelope.period),
        variant=layout.variant,
        stage=envelope.stage or "",
    )
