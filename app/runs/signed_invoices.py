"""Reading which VAT invoices an output folder holds, and which of them are signed."""

import re
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from ...calc.errors import OremError
from ...calc.period import Period
from ...calc.results import Results
from ...edo.crypto.signature_files import is_signature_name, without_signature_ending
from ...forms.manifest import Entry, Manifest
from ...inputs.tables.dates import read_date
from ...kinds.tax_invoices.issues import ADVANCE_INVOICE, UPD, FirstRelease, Issue, with_issues
from ...language import tr
from ...schemas.validation import safe_parser

_DAY_AND_GUID = re.compile(r"_(\d{8})_([0-9a-f-]{36})_[\d_]+$")


class HeldInvoice(NamedTuple):
    entry: Entry
    issue: Issue
    is_of_first_release: bool


def signed_invoices(folder: Path, manifest: Manifest | None, period: Period) -> list[HeldInvoice]:
    """The period's signed invoices: the superseded ones, then the current ones."""
    if manifest is None:
        return []
    entries = [
        entry
        for entry in (*manifest.superseded, *manifest.documents)
        if entry.form in (UPD, ADVANCE_INVOICE) and entry.period == str(period)
    ]
    signed = {
        f"{parent}/{without_signature_ending(file.name)}"
        for parent in {entry.path.rpartition("/")[0] for entry in entries}
        for file in (folder / parent).glob("*")
        if is_signature_name(file.name)
    }
    return _held_invoices(folder, (entry for entry in entries if entry.path in signed))


def with_first_release_invoices(results: Results, folder: Path, manifest: Manifest) -> Results:
    """The results, with their УПД as release 0.1 issued them, if it was that one that did."""
    entries = [entry for entry in manifest.documents if entry.form == UPD]
    first = next((held for entry in entries for held in _held_invoices(folder, [entry])), None)
    if not (first and first.is_of_first_release):
        return results
    issues = [held.issue for held in _held_invoices(folder, entries)]
    return with_issues(results, issues).with_part(FirstRelease([each.key for each in issues]))


def _held_invoices(folder: Path, entries: Iterable[Entry]) -> list[HeldInvoice]:
    """Those of the entries whose XML is still in the folder."""
    return [
        _read(folder / entry.path, entry)
        for entry in entries
        if entry.format == "xml" and (folder / entry.path).is_file()
    ]


def _read(file: Path, entry: Entry) -> HeldInvoice:
    try:
        root = etree.fromstring(file.read_bytes(), safe_parser())
        (invoice,) = root.findall("Документ/СвСчФакт")
        ((day, guid),) = _DAY_AND_GUID.findall(root.get("ИдФайл", ""))
        correction = invoice.find("ИспрДок")
        issue = Issue(
            form=entry.form,
            seller=entry.sender,
            invoice_number=invoice.get("НомерДок", ""),
            invoice_date=read_date(invoice.get("ДатаДок", "")),
            correction=0 if correction is None else int(correction.get("НомИспр", "")),
            made_on=datetime.strptime(day, "%Y%m%d").date(),
            guid=guid,
        )
    except (etree.XMLSyntaxError, ValueError):
        raise OremError(
            tr("{file} is no longer the invoice that was issued; restore it", file=file)
        ) from None
    # Release 0.1 gave the document another name in line 5а than its own.
    own_name = root.findall("Документ")[0].get("НаимДокОпр")
    shipments = invoice.findall("ДокПодтвОтгрНом")
    is_misnamed = any(each.get("РеквНаимДок") != own_name for each in shipments)
    return HeldInvoice(entry=entry, issue=issue, is_of_first_release=is_misnamed)
