"""Checking that a document may be sent, and finding where it goes."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

from ...checks.findings import Severity
from ...checks.single import CheckedFile
from ...edo.crypto.keys import KeyFolder
from ...edo.crypto.structures import read_signature
from ...edo.crypto.verification import Verifier
from ...edo.errors import DocumentFault
from ...edo.parcels import Parcel
from ...edo.routes import Channel, channel_of
from ...forms.catalogue import CatalogueRow
from ...forms.library import Library
from ...forms.manifest import Entry
from ..checking import run_check
from . import now, read_document, signature_of
from .addresses import AddressBook


class Packer:
    """Makes a parcel of each document of a run's folder that is fit to send."""

    def __init__(
        self,
        folder: Path,
        library: Library,
        keys: KeyFolder,
        verifier: Verifier,
        addresses: AddressBook,
        places: Mapping[Channel, Path],
    ) -> None:
        """`places` gives each channel's folder. If it has an outbox, mail goes there."""
        self._folder, self._library, self._keys = folder, library, keys
        self._verifier, self._addresses, self._places = verifier, addresses, places

    def route(self, entry: Entry, row: CatalogueRow) -> tuple[Channel, str]:
        """A document's channel, and its recipient's address or folder."""
        channel = channel_of(row)
        if channel is not Channel.SMTP:
            return channel, str(self._places[channel] / entry.recipient)
        if Channel.OUTBOX in self._places:
            channel = Channel.OUTBOX
        return channel, self._addresses.of(entry.recipient)

    def pack(self, entry: Entry, row: CatalogueRow) -> Parcel:
        """The document as a parcel. Raises DocumentFault if it must not be sent."""
        content = read_document(self._folder, entry)
        signature = signature_of(self._folder / entry.path)
        verdict = self._verifier.verify(content, signature, row.oid, now())
        if signature is None or verdict.problems:
            raise DocumentFault("; ".join(verdict.problems))
        checked = self._require_passed_check(entry)
        channel, target = self.route(entry, row)
        return Parcel(
            entry=entry,
            row=row,
            content=content,
            signature=read_signature(signature).der,
            contracts=_contract_numbers(checked),
            channel=channel,
            target=target,
            reply_address=self._addresses.of(entry.sender) if channel.is_mail else "",
            certificate=self._certificate(entry.recipient) if row.encrypt else None,
        )

    @cached_property
    def _checked_files(self) -> dict[Path, CheckedFile]:
        report = run_check([self._folder], library=self._library)
        return {Path(file.path): file for file in report.files}

    def _require_passed_check(self, entry: Entry) -> CheckedFile:
        """What `orem check` read of a document. Raises DocumentFault if it found an error."""
        file = self._checked_files.get(self._folder / entry.path)
        if file is None or file.sha256 != entry.sha256:
            raise DocumentFault("it fails `orem check`: it could not be read")
        for finding in file.findings.items:
            if finding.severity is Severity.ERROR:
                raise DocumentFault(f"it fails `orem check`: {finding.rule.value.message}")
        return file

    def _certificate(self, recipient: str) -> bytes:
        """The certificate to encrypt for, in DER. It must be GOST and in date."""
        certificate = self._keys.certificate(recipient)
        if cause := certificate.not_gost() or certificate.out_of_date(now()):
            raise DocumentFault(cause)
        return certificate.der


def _contract_numbers(file: CheckedFile) -> list[str]:
    numbers: set[str] = set()
    for listing in file.listings:
        if "contract" in listing.columns:
            numbers.update(str(number) for number in listing.columns["contract"].values)
    return sorted(numbers)
