"""From results to a folder of documents."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import tee
from pathlib import Path
from typing import NamedTuple

from ...calc.errors import OremError
from ...calc.market import Stage
from ...calc.reconciliation import Accounts
from ...calc.results import Results
from ...forms.library import Library
from ...forms.manifest import Entry, Manifest
from ...forms.orders import Order, orders_for
from ...kinds.month.library import load_library
from ...kinds.month.questionnaires import answer_tables
from ...kinds.month.reading import read_month
from ...kinds.month.settling import Month, settle
from ...kinds.tax_invoices.issues import ADVANCE_INVOICE
from ...language import tr
from ..collector import making_long_lived_objects
from ..pages.month import NAME, Facts, facts_of, month_page
from .held_advances import RunFolder
from .options import Options
from .output import Output
from .overview import Overview, overview_of
from .rendering import Files, render_documents
from .results_files import results_files
from .swap import replacing
from .workers import Workers

_DOCUMENTS_BETWEEN_PIECES = 50  # About a batch.


class NothingToAddError(OremError):
    """Forms were requested for which the run has no rows."""

    def __init__(self, message: str, forms: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.forms = set(forms)


@dataclass(frozen=True)
class Written:
    """What a run has written."""

    folder: Path
    manifest: Manifest
    overview: Overview


@dataclass(frozen=True)
class Issued(Written):
    """What a run has written, and the figures behind it."""

    results: Results


class Contents(NamedTuple):
    """The documents and tables of a folder. Both may be made lazily, as they are taken."""

    documents: Iterable[tuple[Entry, Files]]
    results_files: Iterable[tuple[str, bytes]]
    out: RunFolder
    keeps_advances: bool


class PageData(NamedTuple):
    """What the month's page is made from, besides the list of documents."""

    overview: Overview
    facts: Facts


class Plan(NamedTuple):
    """Results that are ready to be issued into a folder."""

    results: Results
    out: RunFolder
    keeps_advances: bool
    """Whether the advance documents that the folder holds stay as they are."""
    requested: tuple[str, ...]
    """The forms that were requested, and those that the folder's earlier runs call for."""


def read_input(source: Path, stage: Stage | None, library: Library) -> Month:
    return read_month(source, stage, answer_tables(library))


@making_long_lived_objects()
def settled(source: Path, stage: Stage | None = None, library: Library | None = None) -> Results:
    """The results of an input, with nothing written."""
    return settle(read_input(source, stage, library or load_library()))


def issue(plan: Plan, options: Options, workers: Workers) -> Issued:
    """Write the plan's documents, results and page, and replace its folder with them."""
    options = replace(options, requested=plan.requested)
    with replacing(plan.out.path) as fresh, workers.writing_in(fresh) as temp_folder:
        # Not a list, so that the workers begin on the first form before the rest is known.
        to_render, for_page = tee(orders_of(plan.results, options))
        contents = contents_of(plan, to_render, options, workers, temp_folder)
        written = fill_folder(
            contents, lambda: page_data_of(plan.results, for_page, options.library), fresh
        )
    return Issued(
        folder=written.folder,
        manifest=written.manifest,
        overview=written.overview,
        results=replace(plan.results, warnings=written.overview.warnings),
    )


def orders_of(results: Results, options: Options) -> Iterable[Order]:
    """An order for each document due. A requested form that would have none is refused."""
    orders: Iterable[Order] = orders_for(results, options.library, options.requested)
    if options.requested:
        orders = list(orders)
        idle = set(options.requested) - {order.layout.form for order in orders}
        if ADVANCE_INVOICE in idle and not results.of(Accounts).payments:
            raise NothingToAddError(
                tr("cannot add {forms}: this run has no payments for it", forms=ADVANCE_INVOICE),
                forms=[ADVANCE_INVOICE],
            )
        if idle := idle - {ADVANCE_INVOICE}:  # Payments that call for none get a warning.
            raise NothingToAddError(
                tr(
                    "cannot add {forms}: this run has no finals for it",
                    forms=", ".join(sorted(idle)),
                ),
                forms=idle,
            )
    return orders


def contents_of(
    plan: Plan,
    orders: Iterable[Order],
    options: Options,
    workers: Workers,
    temp_folder: Path | None = None,
) -> Contents:
    rendered = render_documents(orders, options, workers, temp_folder=temp_folder)
    return Contents(
        documents=((_entry(order), files) for order, files in rendered),
        results_files=results_files(plan.results, options.library),
        out=plan.out,
        keeps_advances=plan.keeps_advances,
    )


def page_data_of(results: Results, orders: Iterable[Order], library: Library) -> PageData:
    if results.stages == (Stage.FINAL,):  # The folder may keep the advances of an earlier run.
        orders = [*orders, *orders_for(replace(results, stages=(Stage.ADVANCE,)), library)]
    return PageData(
        overview=overview_of(results, library), facts=facts_of(results, orders, library)
    )


def fill_folder(contents: Contents, make_page_data: Callable[[], PageData], fresh: Path) -> Written:
    """Write everything into `fresh`, which is to take the place of the output folder."""
    output = Output(contents.out, fresh, contents.keeps_advances)
    tables = iter(contents.results_files)
    page_data: PageData | None = None
    for number, (entry, files) in enumerate(contents.documents):
        output.add_document(entry, files)
        # Our own work goes in pieces, while the workers are busy. Done all at once or at the
        # end, it would keep them waiting.
        if number % _DOCUMENTS_BETWEEN_PIECES:
            continue
        if table := next(tables, None):
            output.add_file(*table)
        elif page_data is None:
            page_data = make_page_data()
    for path, content in tables:
        output.add_file(path, content)
    overview, facts = page_data or make_page_data()
    manifest = output.finish(
        overview.period, lambda listed: (NAME, month_page(overview, facts, listed))
    )
    return Written(folder=contents.out.path, manifest=manifest, overview=overview)


def _entry(order: Order) -> Entry:
    """The manifest's entry for an order. `Output` adds the hash."""
    layout, envelope = order.layout, order.envelope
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
