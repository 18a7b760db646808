"""`orem keys demo` and `orem sign`."""

from collections.abc import Collection, Sequence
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
    signatures: list[Path] = field(default_factory=list[Path])
    already: int = 0
    warnings: list[str] = field(default_factory=list[str])
    unsigned: int = 0
    """Documents of forms that go with no electronic signature."""


def demo_keys(folder: Path, documents: Path, catalogue: Catalogue) -> list[Path]:
    entries = read_manifest(documents).documents
    parties = {party for entry in entries for party in (entry.sender, entry.recipient)}

    def oids(party: str) -> set[str]:
        role = party if party in OPERATORS.values() else None
        return {row.oid for row in catalogue.rows if OPERATORS.get(row.sender) == role}

    return make_demo_keys(folder, {party: oids(party) for party in parties})


def sign_folder(
    folder: Path,
    signer: KeyFolder | str,
    senders: Collection[str],
    again: bool,
    catalogue: Catalogue,
) -> Signed:
    """Signs all that is due or nothing. `signer` is a folder of keys, or the user's command."""
    entries = read_manifest(folder).documents
    if unknown := set(senders) - {entry.sender for entry in entries}:
        raise OremError(f"{folder} has no document from {', '.join(sorted(unknown))}")
    entries = [entry for entry in entries if not senders or entry.sender in senders]
    keys = signer if isinstance(signer, KeyFolder) else None
    back_end: Signer = CommandSigner(signer) if isinstance(signer, str) else OpenSslSigner(signer)
    done = Signed()
    try:
        libcrypto.library()
    except EngineError as error:
        if keys:
            raise
        done.warnings.append(f"the signatures are not verified, since {error}")
    can_verify = not done.warnings

    made: dict[Path, bytes] = {}
    faults: dict[str, list[Entry]] = {}
    for entry in with_progress(entries, len(entries), "documents"):
        try:
            row, file = row_of(entry, catalogue), folder / entry.path
            content, oid = read_document(folder, entry), row and row.oid
            if goes_unsigned(entry, catalogue) and not signature_file(file).exists():
                done.unsigned += 1
            elif not again and (earlier := signature_of(file)) is not None:
                _check_earlier(earlier, content, oid, can_verify)
                done.already += 1
            elif keys:
                _check_certificates([keys.certificate(entry.sender)], oid)
                made[signature_file(file)] = back_end.sign(content, entry.sender)
            elif not faults:  # A provider may lock its key after a few failures.
                signature = back_end.sign(content, entry.sender)
                made[signature_file(file)] = _accepted(signature, content, oid, can_verify)
        except DocumentFault as fault:
            faults.setdefault(str(fault), []).append(entry)
    if faults:
        raise InputError(_fault(folder, cause, stopped) for cause, stopped in faults.items())
    for file, signature in made.items():
        write_whole(file, signature)
    done.signatures += made
    return done


def _check_certificates(certificates: Sequence[Certificate], oid: str | None) -> None:
    for each in certificates:
        if cause := each.not_gost() or each.out_of_date(now()) or each.lacks(oid):
            raise DocumentFault(cause)
        if not each.may_sign:
            raise DocumentFault(f"the key of {each.subject} is not meant for signing")


def _accepted(signed: bytes, content: bytes, oid: str | None, can_verify: bool) -> bytes:
    signature = read_signature(signed)
    _check_certificates(signature.signers, oid)
    if signature.content is not None:
        raise DocumentFault("the signature is not detached")
    if can_verify and not is_intact(signature, content):
        raise DocumentFault("the signature does not fit the document")
    return signature.der


def _check_earlier(signed: bytes, content: bytes, oid: str | None, can_verify: bool) -> None:
    try:
        _accepted(signed, content, oid, can_verify)
    except DocumentFault as fault:
        raise DocumentFault(f"it is signed already, but {fault}; --again replaces that") from None


def _fault(folder: Path, cause: str, stopped: Sequence[Entry]) -> Fault:
    more = f" (and so for {len(stopped) - 1:,} more)" if len(stopped) > 1 else ""
    return Fault(Place(str(folder / stopped[0].path)), cause + more)
