"""Checking that a document may be sent, and finding where it goes."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

from ...checks.findings import Severity
from ...checks.single import CheckedFile
from ...edo.crypto.structures import read_signature
from ...edo.crypto.verification import Verifier
from ...edo.errors import DocumentFault
from ...edo.parcels import Origin, Parcel
from ...edo.routes import Channel, channel_of, goes_unsigned
from ...forms.catalogue import CatalogueRow
from ...forms.library import Library
from ...forms.manifest import Entry
from ...language import joined, tr
from ..checking import run_check
from . import now, read_document, signature_of
from .addresses import AddressBook
from .certificates import RecipientCertificates
from .ownership import require_own_content


class Packer:
    """Makes a parcel of each document of a run's folder that is fit to send."""

    def __init__(
        self,
        folder: Path,
        library: Library,
        certificates: RecipientCertificates,
        verifier: Verifier,
        addresses: AddressBook,
        places: Mapping[Channel, Path],
        folder_id: str,
    ) -> None:
        """`places` gives each channel's folder. If it has an outbox, mail goes there."""
        self._folder, self._library, self._certificates = folder, library, certificates
        self._verifier, self._addresses, self._places = verifier, addresses, places
        self._folder_id = folder_id

    def route(self, recipient: str, channel: Channel) -> tuple[Channel, str]:
        """The channel to use for the prescribed one, and the recipient's address or folder."""
        if not channel.is_mail:
            return channel, str(self._places[channel] / recipient)
        channel = Channel.OUTBOX if Channel.OUTBOX in self._places else Channel.SMTP
        return channel, self._addresses.of(recipient)

    def missing_operator(self, entry: Entry, row: CatalogueRow) -> str | None:
        """The operator, at either end of a derived row's mail, that has no address."""
        if not row.derived or not channel_of(row).is_mail:
            return None
        return next(filter(self._addresses.lacks_operator, (entry.sender, entry.recipient)), None)

    def pack(self, entry: Entry, row: CatalogueRow) -> Parcel:
        """The document as a parcel. Raises DocumentFault if it must not be sent."""
        content = read_document(self._folder, entry)
        signature = self._verified_signature(entry, row, content)
        checked = self._require_passed_check(entry)
        channel, target = self.route(entry.recipient, channel_of(row))
        if channel.is_mail and not row.encrypt:
            self._addresses.require_own(entry.recipient)
        certificate = self._certificates.of(entry.recipient) if row.encrypt else None
        return Parcel(
            entry=entry,
            row=row,
            content=content,
            signature=signature,
            contracts=_contract_numbers(checked),
            channel=channel,
            target=target,
            reply_address=self._addresses.of(entry.sender) if channel.is_mail else "",
            certificate=certificate.der if certificate else None,
            certificate_subject=certificate.subject if certificate else "",
            origin=Origin(
                folder=self._folder_id,
                path=str(self._folder.resolve()),
                written=(self._folder / entry.path).stat().st_mtime,
            ),
        )

    def _verified_signature(self, entry: Entry, row: CatalogueRow, content: bytes) -> bytes:
        """The signature in DER. Empty if the document has none and its form needs none."""
        signature = signature_of(self._folder / entry.path)
        if signature is None and goes_unsigned(entry, self._library.catalogue):
            return b""
        verdict = self._verifier.verify(content, signature, row.oid or None, now())
        if signature is None or verdict.problems:
            raise DocumentFault(joined("; ", verdict.problems))
        parsed = read_signature(signature)
        if parsed.content is not None and row.encrypt:
            raise DocumentFault(tr("its signature holds the document, which would go unencrypted"))
        return parsed.der

    @cached_property
    def _checked_files(self) -> dict[Path, CheckedFile]:
        report = run_check([self._folder], library=self._library)
        return {Path(file.path): file for file in report.files}

    def _require_passed_check(self, entry: Entry) -> CheckedFile:
        """What `orem check` read of a document. Raises DocumentFault if it found an error."""
        file = self._checked_files.get(self._folder / entry.path)
        if file is None or file.sha256 != entry.sha256:
            raise DocumentFault(tr("it fails `orem check`: it could not be read"))
        require_own_content(entry, file, self._library)
        for finding in file.findings.items:
            if finding.severity is Severity.ERROR:
                fault = finding.rule.value.message
                raise DocumentFault(tr("it fails `orem check`: {fault}", fault=fault))
        return file


def _contract_numbers(file: CheckedFile) -> list[str]:
    numbers: set[str] = set()
    for listing in file.listings:
        if "contract" in listing.columns:
            numbers.update(str(number) for number in listing.columns["contract"].values)
    return sorted(numbers)
