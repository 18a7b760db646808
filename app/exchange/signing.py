"""`orem keys demo` and `orem sign`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ...calc.errors import Fault, InputError, OremError, Place
from ...edo.crypto import libcrypto
from ...edo.crypto.demo_keys import make_demo_keys
from ...edo.crypto.keys import KeyFolder
from ...edo.crypto.signers import CommandSigner, OpenSslSigner, Signer
from ...edo.crypto.structures import Certificate, read_signature
from ...edo.crypto.verification import is_intact
from ...edo.errors import DocumentFault, EngineError
from ...edo.routes import goes_unsigned, row_of
from ...forms.catalogue import OPERATORS, Catalogue
from ...forms.manifest import Entry, read_manifest
from ..files import write_whole
from ..progress import with_progress
from . import now, read_document, signature_file, signature_of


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
    signer: KeyFolder | str,
    senders: list[str],
    again: bool,
    catalogue: Catalogue,
) -> Signed:
    """Signs each document that needs it. If one cannot be signed, no signature is written.

    `signer` is a folder of keys, or the user's command. No `senders` means all of them.
    """
    entries = read_manifest(folder).documents
    if unknown := set(senders) - {entry.sender for entry in entries}:
        raise OremError(f"{folder} has no document from {', '.join(sorted(unknown))}")
    if senders:
        entries = tuple(entry for entry in entries if entry.sender in senders)
    keys = signer if isinstance(signer, KeyFolder) else None
    back_end: Signer = CommandSigner(signer) if isinstance(signer, str) else OpenSslSigner(signer)
    done = Signed()
    can_verify = True
    try:
        libcrypto.library()
    except EngineError as error:
        if keys:
            raise
        can_verify = False
        done.warnings.append(f"the signatures are not verified, since {error}")

    new_signatures: dict[Path, bytes] = {}
    faults: dict[str, list[Entry]] = {}
    for entry in with_progress(entries, len(entries), "documents"):
        try:
            row, file = row_of(entry, catalogue), folder / entry.path
            content = read_document(folder, entry)
            oid = row.oid if row else None
            if goes_unsigned(entry, catalogue) and not signature_file(file).exists():
                done.unsigned += 1
            elif not again and (earlier := signature_of(file)) is not None:
                _check_earlier(earlier, content, oid, can_verify)
                done.already += 1
            elif keys:
                _check_certificates([keys.certificate(entry.sender)], oid)
                new_signatures[signature_file(file)] = back_end.sign(content, entry.sender)
            elif not faults:  # A provider may lock its key after a few failures.
                signature = back_end.sign(content, entry.sender)
                new_signatures[signature_file(file)] = _checked_signature(
                    signature, content, oid, can_verify
                )
        except DocumentFault as fault:
            faults.setdefault(str(fault), []).append(entry)
    if faults:
        raise InputError(_fault(folder, cause, stopped) for cause, stopped in faults.items())
    for file, signature in new_signatures.items():
        write_whole(file, signature)
    done.signatures += new_signatures
    return done


def _check_certificates(certificates: Sequence[Certificate], oid: str | None) -> None:
    for each in certificates:
        if cause := each.not_gost() or each.out_of_date(now()) or each.lacks(oid):
            raise DocumentFault(cause)
        if not each.may_sign:
            raise DocumentFault(f"the key of {each.subject} is not meant for signing")


def _checked_signature(signed: bytes, content: bytes, oid: str | None, can_verify: bool) -> bytes:
    """The signature in DER. Raises DocumentFault unless it is detached and fits the document."""
    signature = read_signature(signed)
    _check_certificates(signature.signers, oid)
    if signature.content is not None:
        raise DocumentFault("the signature is not detached")
    if can_verify and not is_intact(signature, content):
        raise DocumentFault("the signature does not fit the document")
    return signature.der


def _check_earlier(signed: bytes, content: bytes, oid: str | None, can_verify: bool) -> None:
    """Raises DocumentFault if the signature that a document already has would be refused."""
    try:
        _checked_signature(signed, content, oid, can_verify)
    except DocumentFault as fault:
        raise DocumentFault(f"it is signed already, but {fault}; --again replaces that") from None


def _fault(folder: Path, cause: str, stopped: Sequence[Entry]) -> Fault:
    """One fault for all the documents that the same cause stopped, placed at the first."""
    more = f" (and so for {len(stopped) - 1:,} more)" if len(stopped) > 1 else ""
    return Fault(Place(str(folder / stopped[0].path)), cause + more)
