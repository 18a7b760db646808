"""Paper on request: chosen documents of a finished run, and templates to restyle."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from ...calc.errors import OremError
from ...calc.period import Period
from ...forms.filling import blank
from ...forms.library import Library
from ...generators import COPY_FORMATS, generate, html_template_name
from ...language import tr
from ..files import write_new
from .issued_advances import as_issued
from .issued_orders import issued_orders
from .options import Options
from .rendering import render_documents
from .results_files import finished_run
from .temp_files import bytes_of
from .workers import Workers


def print_documents(
    folder: Path,
    out: Path,
    recipients: Collection[str],
    forms: Collection[str],
    options: Options,
    workers: Workers,
) -> list[Path]:
    manifest, results = finished_run(folder, options.library)
    if codes := _absent(recipients, {entry.recipient for entry in manifest.documents}):
        raise OremError(
            tr("{folder} has no document for recipient {codes}", folder=folder, codes=codes)
        )
    if absent := _absent(forms, {entry.form for entry in manifest.documents}):
        raise OremError(
            tr("{folder} has no document for form {forms}", folder=folder, forms=absent)
        )

    advances = as_issued(results, folder, manifest, options.library)
    results = replace(results, issued_advances=advances)
    issued = forms or {entry.form for entry in manifest.documents}
    orders = [
        order
        for order in issued_orders(manifest, results, options.library)
        if order.layout.form in issued
        and (not recipients or order.envelope.recipient in recipients)
    ]
    if not orders:
        raise OremError(tr("no document is both of that form and for that recipient"))
    return write_new(
        {
            out / f"{order.envelope.name}.{file_format}": bytes_of(content)
            for order, files in render_documents(orders, options, workers, copies_only=True)
            for file_format, content in files.items()
        }
    )


def _absent(wanted: Collection[str], present: Collection[str]) -> str:
    return ", ".join(name for name in wanted if name not in present)


def write_blanks(
    form: str, day: date, formats: Sequence[str], out: Path, library: Library
) -> list[Path]:
    known = ("xls", *COPY_FORMATS)
    edition = library.form(form).edition(day)
    if unknown := set(formats).difference(known):
        raise OremError(
            tr(
                "a blank cannot be {unknown}; choose from {known}",
                unknown=min(unknown),
                known=", ".join(known),
            )
        )
    files: dict[Path, bytes] = {}
    for variant in edition.variants:
        document = blank(edition, variant, Period.of(day))
        for each in formats or library.formats(variant) - {"xml"} or ["xlsx"]:
            files[out / f"{variant.layout.key}.{each}"] = generate(document, each)
    return write_new(files)


def write_templates(
    form: str, day: date, out: Path, library: Library, formats: Sequence[str] = ("docx",)
) -> list[Path]:
    from ...generators.html.draft import draft_template
    from ...generators.word.docx import template_of

    if not formats or set(formats) - {"docx", "html"}:
        raise OremError(tr("choose a template's formats from docx (for Word) and html (for PDF)"))
    files: dict[Path, bytes] = {}
    for variant in library.form(form).edition(day).variants:
        layout = variant.layout
        if "docx" in formats:
            files[out / f"{layout.key}.docx"] = template_of(layout)
        if "html" in formats:
            files[out / html_template_name(layout)] = draft_template(layout)
    return write_new(files)
