"""`orem archive`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict

from .. import api_exchange as api
from ..terminal import count, print_json, printable, text_table
from . import AddParser, add_command

_SEARCH = ("recipient", "period", "form", "contract")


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
        for name in _SEARCH:
            parser.add_argument(f"--{name}")
    find.add_argument("--json", action="store_true", help="print them with every delivery")
    extract.add_argument("--out", required=True, metavar="FOLDER")
    audit.add_argument("--ca", metavar="FILE", help="also check trust in these authorities")
    receipt.add_argument("messages", nargs="+", metavar="EML")


def _find(options: Namespace) -> None:
    found = api.archive_find(options.archive, **{name: getattr(options, name) for name in _SEARCH})
    if options.json:
        print_json([asdict(each) for each in found])
        return
    rows = [
        [
            each.name, each.form, each.version,
            "{outcome} {at:.10}, {channel}".format(**each.last_delivery),
            each.receipt, each.retain_until or each.retention,
        ]
        for each in found
    ]  # fmt: skip
    if rows:
        print(text_table(["File", "Form", "Version", "Delivery", "Receipt", "Keep until"], rows))
    print(count(len(found), "document"))


def _extract(options: Namespace) -> None:
    search = {name: getattr(options, name) for name in _SEARCH}
    files = api.archive_extract(options.archive, options.out, **search)
    print(f"Wrote {count(len(files), 'file')} to {options.out}")


def _audit(options: Namespace) -> int:
    documents, findings = api.archive_audit(options.archive, ca=options.ca)
    return _report(findings, f"Audited {count(documents, 'document')}")


def _receipt(options: Namespace) -> int:
    confirmed, findings = api.archive_receipts(options.archive, *options.messages)
    return _report(findings, f"Filed {count(len(confirmed), 'receipt')}")


def _report(findings: Sequence[str], summary: str) -> int:
    print(printable("\n".join([*findings, f"{summary}: {count(len(findings), 'finding')}."])))
    return 1 if findings else 0
