"""`orem archive`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from .. import api_exchange as api
from ..terminal import count, print_json, printable, text_table
from . import AddParser, add_command, add_provider

if TYPE_CHECKING:
    from ...edo.archive import Archived


def register(add_parser: AddParser) -> None:
    archive = add_parser("archive", help="find, extract and audit what was sent")
    add = archive.add_subparsers(required=True).add_parser
    find = add_command(add, "find", "list archived documents", _find)
    extract = add_command(add, "extract", "write documents and their signatures", _extract)
    audit = add_command(add, "audit", "check every hash and signature", _audit)
    receipt = add_command(add, "receipt", "file receipts with their documents", _receipt)
    for parser in (find, extract, audit, receipt):
        parser.add_argument("archive", metavar="FILE")
    for parser in (find, extract):
        for flag in ("--recipient", "--period", "--form", "--contract"):
            parser.add_argument(flag)
    find.add_argument("--json", action="store_true", help="print them with every delivery")
    extract.add_argument("--out", required=True, metavar="FOLDER")
    audit.add_argument("--ca", metavar="FILE", help="also check trust in these authorities")
    add_provider(audit)
    receipt.add_argument("messages", nargs="+", metavar="EML")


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
        print(text_table(["File", "Form", "Version", "Delivery", "Receipt", "Keep until"], rows))
    print(count(len(found), "document"))


def _table_row(document: "Archived") -> list[object]:
    delivery = document.last_delivery
    day = delivery["at"][: len("2018-07-31")]
    withdrawn = f"; withdrawn {document.withdrawn[: len(day)]}" if document.withdrawn else ""
    return [
        document.name,
        document.form,
        document.version,
        f"{delivery['outcome']} {day}, {delivery['channel']}{withdrawn}",
        document.receipt,
        document.retain_until or document.retention,
    ]


def _extract(options: Namespace) -> None:
    files = api.archive_extract(
        options.archive,
        options.out,
        recipient=options.recipient,
        period=options.period,
        form=options.form,
        contract=options.contract,
    )
    print(f"Wrote {count(len(files), 'file')} to {options.out}")


def _audit(options: Namespace) -> int:
    documents, findings = api.archive_audit(
        options.archive, ca=options.ca, provider=options.provider
    )
    return _report(findings, f"Audited {count(documents, 'document')}")


def _receipt(options: Namespace) -> int:
    confirmed, findings = api.archive_receipts(options.archive, *options.messages)
    return _report(findings, f"Filed {count(len(confirmed), 'receipt')}")


def _report(findings: Sequence[str], summary: str) -> int:
    """Prints the findings and a summary. Returns the exit status."""
    print(printable("\n".join([*findings, f"{summary}: {count(len(findings), 'finding')}."])))
    return 1 if findings else 0
