"""`orem archive`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from ...language import Text, joined, tr, tr_plural
from .. import api_exchange as api
from ..terminal import print_json, printable, text_table
from ..wording import channel_name, documents_counted, files_written, named
from . import AddParser, add_command, add_provider

if TYPE_CHECKING:
    from ...edo.archive import Archived


def register(add_parser: AddParser) -> None:
    archive = add_parser("archive", help=tr("find, extract and audit what was sent"))
    add = archive.add_subparsers(required=True).add_parser
    find = add_command(add, "find", tr("list archived documents"), _find)
    extract = add_command(add, "extract", tr("write documents and their signatures"), _extract)
    audit = add_command(add, "audit", tr("check every hash and signature"), _audit)
    receipt = add_command(add, "receipt", tr("file receipts with their documents"), _receipt)
    for parser in (find, extract, audit, receipt):
        parser.add_argument("archive", metavar=tr("FILE"))
    for parser in (find, extract):
        parser.add_argument("--recipient", metavar=tr("RECIPIENT"))
        parser.add_argument("--period", metavar=tr("PERIOD"))
        parser.add_argument("--form", metavar=tr("FORM"))
        parser.add_argument("--contract", metavar=tr("CONTRACT"))
    find.add_argument("--json", action="store_true", help=tr("print them with every delivery"))
    extract.add_argument("--out", required=True, metavar=tr("FOLDER"))
    audit.add_argument("--ca", metavar=tr("FILE"), help=tr("also check trust in these authorities"))
    add_provider(audit)
    receipt.add_argument("messages", nargs="+", metavar=tr("EML"))


def _find(options: Namespace) -> None:
    found = api.archive_find(
        options.archive,
        recipient=options.recipient,
        period=options.period,
        form=options.form,
        contract=options.contract,
    )
    if options.json:
        print_json([asdict(each) for each in found])
        return
    rows = [_table_row(document) for document in found]
    if rows:
        header = [
            tr("File"),
            tr("Form"),
            tr("Version"),
            tr("Delivery"),
            tr("Receipt"),
            tr("Keep until"),
        ]
        print(text_table(header, rows))
    print(documents_counted(len(found)))


def _table_row(document: "Archived") -> list[object]:
    receipts = tr("awaited", sense="receipt"), tr("received", sense="receipt")
    return [
        document.name,
        document.form,
        document.version,
        _delivery_text(document),
        document.receipt and named(document.receipt, *receipts),
        _day(document.retain_until) if document.retain_until else document.retention,
    ]


def _delivery_text(document: "Archived") -> str:
    delivery = document.last_delivery
    outcome = named(
        delivery["outcome"],
        tr("begun", sense="delivery"),
        tr("delivered", sense="delivery"),
        tr("deferred", sense="delivery"),
        tr("refused", sense="delivery"),
    )
    text = f"{outcome} {_day(delivery['at'])}, {channel_name(delivery['channel'])}"
    if document.withdrawn:
        return tr("{delivery}; withdrawn {day}", delivery=text, day=_day(document.withdrawn))
    return text


def _day(moment: str) -> Text:
    """The day of a date or a time in ISO 8601."""
    day = moment[: len("2018-07-31")]
    return Text(day, ".".join(reversed(day.split("-"))))


def _extract(options: Namespace) -> None:
    files = api.archive_extract(
        options.archive,
        options.out,
        recipient=options.recipient,
        period=options.period,
        form=options.form,
        contract=options.contract,
    )
    print(files_written(len(files), options.out))


def _audit(options: Namespace) -> int:
    documents, findings = api.archive_audit(
        options.archive, ca=options.ca, provider=options.provider
    )
    summary = tr_plural("Audited {count:,} document", "Audited {count:,} documents", documents)
    return _report(findings, summary)


def _receipt(options: Namespace) -> int:
    confirmed, findings = api.archive_receipts(options.archive, *options.messages)
    summary = tr_plural("Filed {count:,} receipt", "Filed {count:,} receipts", len(confirmed))
    return _report(findings, summary)


def _report(findings: Sequence[str], summary: str) -> int:
    """Prints the findings and a summary. Returns the exit status."""
    found = tr_plural("{count:,} finding", "{count:,} findings", len(findings))
    print(printable(joined("\n", [*findings, f"{summary}: {found}."])))
    return 1 if findings else 0
