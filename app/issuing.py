"""From results to a folder of documents."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ..calc.errors import OremError
from ..calc.market import Stage
from ..calc.month import Month, settle
from ..calc.results import Results
from ..forms.library import Library, load_library
from ..forms.manifest import Entry, Manifest
from ..forms.orders import Order, orders_for
from ..forms.sources.tax_invoices import unnamed_signers
from ..inputs.month import read_month
from .collector import not_collecting
from .options import Options
from .output import Output
from .overview import Overview, overview_of
from .press import Files, press
from .questionnaires import answer_tables
from .results_files import results_files
from .swap import replacing
from .workers import Workers

_DOCUMENTS_TO_A_FILE = 150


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
    """All that goes into a folder. The files may be made only as they are asked for."""

    overview: Overview
    documents: Iterable[tuple[Entry, Files]]
    files: Iterable[tuple[str, bytes]]


def read_input(source: Path, stage: Stage | None, library: Library) -> Month:
    return read_month(source, stage, answer_tables(library))


@not_collecting()
def settled(source: Path, stage: Stage | None = None, library: Library | None = None) -> Results:
    return settle(read_input(source, stage, library or load_library()))


def issue(results: Results, folder: Path, options: Options, workers: Workers) -> Issued:
    with replacing(folder) as fresh, workers.writing_in(fresh) as spool:
        written = fill_folder(contents_of(results, options, workers, spool), folder, fresh)
    results = replace(results, warnings=written.overview.warnings)
    return Issued(folder, written.manifest, written.overview, results)


@not_collecting()
def contents_of(
    results: Results, options: Options, workers: Workers, spool: Path | None = None
) -> Contents:
    orders = orders_for(results, options.library, options.requested)
    if idle := set(options.requested) - {order.layout.form for order in orders}:
        raise OremError(f"cannot add {', '.join(sorted(idle))}: this run has no finals for it")
    if "upd" in options.requested:
        results = results.plus(warnings=unnamed_signers(results))
    made = press(results.market, orders, options, workers, spool=spool)
    return Contents(
        overview_of(results, orders, options.library),
        ((_entry(order), files) for order, files in made),
        results_files(results, options.library),
    )


def fill_folder(contents: Contents, folder: Path, fresh: Path) -> Written:
    """`fresh` is to take the place of `folder`."""
    overview, others, output = contents.overview, iter(contents.files), Output(folder, fresh)
    for index, (entry, files) in enumerate(contents.documents):
        output.add_document(entry, files)
        # Made in between, while the workers are busy with documents.
        if index % _DOCUMENTS_TO_A_FILE == 0 and (other := next(others, None)):
            output.add_file(*other)
    for other in others:
        output.add_file(*other)
    return Written(folder, output.finish(overview.period, overview.stages), overview)


def _entry(order: Order) -> Entry:
    layout, envelope, _ = order
    return Entry(
        path=f"{envelope.recipient}/{envelope.name}.{envelope.format}",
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
