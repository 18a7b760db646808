"""`orem keys demo` and `orem sign`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from ...calc.errors import Fault, InputError, OremError, Place
from ...edo.crypto.assembling import with_certificates
from ...edo.crypto.demo_keys import make_demo_keys
from ...edo.crypto.engine import EngineProvider
from ...edo.crypto.keys import KeyFolder
from ...edo.crypto.provider import CHANGED, Provider
from ...edo.crypto.signers import CommandSigner, Signer
from ...edo.crypto.structures import Certificate, Signature, read_signature
from ...edo.crypto.verification import fit_fault
from ...edo.errors import DocumentFault, EngineError
from ...edo.routes import goes_unsigned, row_of
from ...forms.catalogue import OPERATORS, Catalogue
from ...forms.manifest import Entry, read_manifest
from ...language import text_of, tr, tr_constant
from ..folder_lock import changing
from ..progress import with_progress
from . import now, read_document, read_file, signature_file
from .writing_together import write_together

_NO_ATTRIBUTES = tr_constant("the signature is not CAdES-BES: it has no signed attributes")
_NO_CERTIFICATE_ATTRIBUTE = tr_constant(
    "the signature is not CAdES-BES: its signed attributes lack"
    " signingCertificateV2 (openssl adds it with -cades, and cryptcp with"
    " -cadesbes)"
)


@dataclass
class Signed:
    """What `sign` did."""

    signatures: list[Path] = field(default_factory=list[Path])
    already: int = 0
    """The number of documents that had a good signature before."""
    warnings: list[str] = field(default_factory=list[str])
    unsigned: int = 0
    """The number of documents whose forms go with no electronic signature."""


def demo_keys(folder: Path, documents: Path, catalogue: Catalogue) -> list[Path]:
    """Makes trial keys in `folder` for each party of the run in `documents`."""
    entries = read_manifest(documents).documents
    parties = {party for entry in entries for party in (entry.sender, entry.recipient)}
    return make_demo_keys(folder, {party: _oids_of(party, catalogue) for party in parties})


def _oids_of(party: str, catalogue: Catalogue) -> set[str]:
    """The OIDs of the rows that a party sends: an operator's own rows, or any participant's."""
    if party in OPERATORS.values():
        return {row.oid for row in catalogue.rows if OPERATORS.get(row.sender) == party}
    return {row.oid for row in catalogue.rows if row.sender not in OPERATORS}


def sign_folder(
    folder: Path,
    signer: KeyFolder | str | None,
    senders: list[str],
    again: bool,
    catalogue: Catalogue,
    provider: Provider | None = None,
) -> Signed:
    """Signs each document that needs it. If one cannot be signed, no signature is written.

    `signer` is a folder of keys, or the user's command. A `provider` takes the place of the GOST
    engine, and may need no folder. No `senders` means all of them.
    """
    signing = _Signing(signer, provider)
    read_manifest(folder)  # So that no lock is made for a mistyped path.
    with changing(folder):
        entries = read_manifest(folder).documents
        if unknown := set(senders) - {entry.sender for entry in entries}:
            raise OremError(
                tr(
                    "{folder} has no document from {senders}",
                    folder=folder,
                    senders=", ".join(sorted(unknown)),
                )
            )
        if senders:
            entries = tuple(entry for entry in entries if entry.sender in senders)
        return _sign_entries(folder, entries, signing, again, catalogue)


def _sign_entries(
    folder: Path, entries: Sequence[Entry], signing: "_Signing", again: bool, catalogue: Catalogue
) -> Signed:
    done = Signed()
    new_signatures: dict[Path, bytes] = {}
    faults: dict[str, list[Entry]] = {}
    for entry in with_progress(entries, len(entries), "documents"):
        try:
            row, file = row_of(entry, catalogue), signature_file(folder / entry.path)
            content = read_document(folder, entry)
            oid = row.oid if row else None
            if goes_unsigned(entry, catalogue) and not file.exists():
                done.unsigned += 1
            elif not again and file.exists():
                signing.check_earlier(read_file(file), content, oid)
                done.already += 1
            else:
                signing.check_sender(entry.sender, oid)
                # A provider may lock its key after a few failures.
                if signing.is_by_engine or not faults:
                    new_signatures[file] = signing.sign(content, entry.sender, oid)
        except DocumentFault as fault:
            faults.setdefault(str(fault), []).append(entry)
    if faults:
        raise InputError(_fault(folder, cause, stopped) for cause, stopped in faults.items())
    write_together(new_signatures)
    done.signatures += new_signatures
    done.warnings += sorted(signing.warnings, key=lambda warning: text_of(warning).english)
    return done


class _Signing:
    """Makes signatures, and refuses those that a recipient would refuse."""

    def __init__(self, signer: KeyFolder | str | None, provider: Provider | None) -> None:
        self.warnings: set[str] = set()
        self._keys = signer if isinstance(signer, KeyFolder) else None
        self._provider = provider
        self._signer: Signer
        if isinstance(signer, str):
            self._signer = CommandSigner(signer)
            try:
                self._provider = provider or EngineProvider()
            except EngineError as error:
                self.warnings.add(tr("the signatures are not verified, since {error}", error=error))
        else:
            self._signer = self._provider = provider or EngineProvider(signer)
        self.is_by_engine = isinstance(self._signer, EngineProvider)

    def check_sender(self, sender: str, oid: str | None) -> None:
        """Raises DocumentFault if the sender's certificate in the folder of keys is unfit."""
        if self._keys:
            _check_certificate(self._keys.certificate(sender), oid, signed_at=now())

    def sign(self, content: bytes, sender: str, oid: str | None) -> bytes:
        """A signature in DER, which carries the sender's chain if the folder of keys has it."""
        signature = read_signature(self._signer.sign(content, sender))
        if not self.is_by_engine:
            self._check_new(signature, content, oid)
        if self._keys is None:
            return signature.der
        if self._keys.certificate(sender) not in signature.signers:
            raise DocumentFault(
                tr(
                    "the provider signed as {subject}, not with the certificate of {sender} in"
                    " {folder}",
                    subject=signature.signers[0].subject,
                    sender=sender,
                    folder=self._keys.folder,
                )
            )
        return with_certificates(signature, self._keys.issuers(sender))

    def check_earlier(self, signed: bytes, content: bytes, oid: str | None) -> None:
        """Raises DocumentFault if the signature that a document already has would be refused."""
        try:
            signature = read_signature(signed)
            for each in signature.signers:
                _check_certificate(each, oid, signed_at=signature.time_stated_by(each))
            self._check_fit(signature, content)
        except DocumentFault as fault:
            raise DocumentFault(
                tr("it is signed already, but {fault}; --again replaces that", fault=fault)
            ) from None
        if not (signature.has_attributes and signature.names_certificate):
            self.warnings.add(
                tr("some earlier signatures are not CAdES-BES; --again replaces them")
            )

    def _check_new(self, signature: Signature, content: bytes, oid: str | None) -> None:
        for each in signature.signers:
            _check_certificate(each, oid, signed_at=now())
        self._check_fit(signature, content)
        if not signature.has_attributes:
            raise DocumentFault(_NO_ATTRIBUTES)
        if not signature.names_certificate:
            # Users' commands that give such signatures have always worked, and must go on.
            if not isinstance(self._signer, CommandSigner):
                raise DocumentFault(_NO_CERTIFICATE_ATTRIBUTE)
            self.warnings.add(str(_NO_CERTIFICATE_ATTRIBUTE))

    def _check_fit(self, signature: Signature, content: bytes) -> None:
        if signature.content is not None:
            raise DocumentFault(tr("the signature is not detached"))
        if self._provider and (cause := fit_fault(signature, content, self._provider)):
            detail = text_of(cause).map(_without_changed)
            raise DocumentFault(tr("the signature does not fit the document") + detail)


def _without_changed(wording: str) -> str:
    return wording.removeprefix(CHANGED.english).removeprefix(CHANGED.russian)


def _check_certificate(signer: Certificate, oid: str | None, signed_at: datetime | None) -> None:
    if cause := signer.not_gost() or signer.out_of_date(now()) or signer.lacks(oid):
        raise DocumentFault(cause)
    if not signer.may_sign:
        raise DocumentFault(
            tr("the key of {subject} is not meant for signing", subject=signer.subject)
        )
    if signed_at and (cause := signer.key_out_of_use(signed_at)):
        raise DocumentFault(cause)


def _fault(folder: Path, cause: str, stopped: Sequence[Entry]) -> Fault:
    """One fault for all the documents that the same cause stopped, placed at the first."""
    if len(stopped) > 1:
        cause = tr("{cause} (and so for {more:,} more)", cause=cause, more=len(stopped) - 1)
    return Fault(Place(str(folder / stopped[0].path)), cause)
