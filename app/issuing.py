"""From results to a folder of documents."""

from dataclasses import dataclass, replace
from pathlib import Path

from ..calc.errors import OremError
from ..calc.market import Stage
from ..calc.month import settle
from ..calc.results import Results
from ..forms.library import load_library
from ..forms.manifest import Entry, Manifest
from ..forms.orders import Order, orders_for
from ..forms.sources.tax_invoices import unnamed_signers
from ..inputs.month import read_month
from .options import Options
from .output import Output
from .press import Press
from .questionnaires import answer_tables
from .results_files import results_files
from .swap import replacing


@dataclass(frozen=True)
class Issued:
    """What a run has written."""

    folder: Path
    results: Results
    manifest: Manifest


def settled(source: Path, stage: Stage | None = None) -> Results:
    return settle(read_month(source, stage, answer_tables(load_library())))


def issue(results: Results, folder: Path, options: Options) -> Issued:
    orders = orders_for(results, load_library(), options.requested)
    if idle := set(options.requested) - {order.layout.form for order in orders}:
        raise OremError(f"cannot add {', '.join(sorted(idle))}: this run has no finals for it")
    if "upd" in options.requested:
        results = replace(results, warnings=[*results.warnings, *unnamed_signers(results)])
    with replacing(folder) as fresh:
        output = Output(folder, fresh)
        for order, files in Press(results.market, orders, options).run():
            output.add_document(_entry(order), files)
        for path, content in results_files(results):
            output.add_file(path, content)
        manifest = output.finish(results.market.period, results.stages)
    return Issued(folder, results, manifest)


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
