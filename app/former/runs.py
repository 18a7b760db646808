"""The release's steps from results to a folder, which knew of no plan."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...calc.market import Market, Stage
from ...calc.period import Period
from ...calc.results import Results
from ...forms.manifest import Entry, Manifest
from ...forms.orders import Order
from ...kinds.tax_invoices.rows import unnamed_signers
from ..pages.month import Facts
from ..runs import issuing
from ..runs.held_advances import RunFolder
from ..runs.issuing import Issued, PageData, Plan, Written
from ..runs.options import Options
from ..runs.overview import Overview
from ..runs.planning import plan_of_results
from ..runs.rendering import Batch, Files, Job, render_documents
from ..runs.workers import Workers

Extra = tuple[str, bytes] | Overview | Facts


class Contents(NamedTuple):
    documents: Iterable[tuple[Entry, Files]]
    extras: Iterable[Extra]
    """The other files, and what the summary and the page are made from."""


def make_contents(
    _: object, cls: type, documents: Iterable[tuple[Entry, Files]], extras: Iterable[Extra]
) -> Contents:
    return Contents(documents, extras)


def issue(
    today: Callable[..., Issued], results: Results, folder: Path, options: Options, workers: Workers
) -> Issued:
    plan = plan_of_results(
        results, RunFolder.at(folder), options, Stage.ADVANCE not in results.stages
    )
    return today(plan, options, workers)


def contents_of(
    today: Callable[..., issuing.Contents],
    results: Results,
    options: Options,
    workers: Workers,
    spool: Path | None = None,
) -> Contents:
    if "upd" in options.requested:
        results = results.with_warnings(unnamed_signers(results))
    orders = list(issuing.orders_of(results, options))
    # The folder is not known until `fill_folder`, and the contents do not depend on it.
    plan = Plan(results, RunFolder(Path(), None), keeps_advances=False, requested=options.requested)
    contents = today(plan, orders, options, workers, spool)

    def extras() -> Iterator[Extra]:
        yield from contents.results_files
        yield from issuing.page_data_of(results, orders, options.library)

    return Contents(contents.documents, extras())


def fill_folder(
    today: Callable[..., Written], contents: Contents, folder: Path, fresh: Path
) -> Written:
    extras = list(contents.extras)
    (overview,) = (extra for extra in extras if isinstance(extra, Overview))
    (facts,) = (extra for extra in extras if isinstance(extra, Facts))
    whole = issuing.Contents(
        documents=contents.documents,
        results_files=[extra for extra in extras if not isinstance(extra, Overview | Facts)],
        out=RunFolder.at(folder),
        keeps_advances=Stage.ADVANCE not in overview.stages,
    )
    return today(whole, lambda: PageData(overview, facts), fresh)


def make_output(today: Callable[..., None], output: Any, folder: Path, fresh: Path) -> None:
    today(output, RunFolder.at(folder), fresh, keeps_advances=False)


def finish(
    today: Callable[..., Manifest],
    output: Any,
    period: Period,
    stages: tuple[Stage, ...],
    listing: Callable[[Sequence[Entry]], tuple[str, bytes]],
) -> Manifest:
    output._keeps_advances = Stage.ADVANCE not in stages
    return today(output, period, listing)


def press(
    market: Market,
    orders: Iterable[Order],
    options: Options,
    workers: Workers,
    *,
    copies_only: bool = False,
    spool: Path | None = None,
) -> Iterator[tuple[Order, Files]]:
    """`market` is not needed, since the orders' rows know their own."""
    return render_documents(orders, options, workers, copies_only=copies_only, temp_folder=spool)


def make_batch(
    today: Callable[..., None],
    batch: Batch,
    jobs: Sequence[Job],
    templates: Mapping[str, bytes],
    spool: Path | None,
) -> None:
    today(batch, jobs, templates, spool)


def spool(batch: Batch, name: str) -> Path | None:
    return batch.temp_folder


def make_facts(
    today: Callable[..., Facts],
    cls: type,
    balances: Any,
    chart: Any,
    assumed: Sequence[str],
    parties: Mapping[str, str],
    forms: Mapping[str, str],
    search: Any,
) -> Facts:
    """The release's page knew a form by its name in the library, and by no other number."""
    names = {name: name for name in forms}
    return today(
        cls, balances, chart, assumed, parties, forms, labels=names, numbers=names, search=search
    )
