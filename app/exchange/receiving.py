"""`orem receive`: from a message to a decrypted, verified and checked document."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ...checks.single import CheckedFile, Expectation, check_file
from ...edo.crypto.keys import KeyFolder
from ...edo.crypto.structures import read_envelope
from ...edo.crypto.verification import Verdict, Verifier
from ...edo.errors import DocumentFault
from ...edo.mail.messages import ENVELOPE_SUFFIX, Incoming, read_message, receipt_for
from ...forms.library import Library
from ...forms.manifest import SIGNATURE_SUFFIX
from ..files import write_new
from . import now, read_file


@dataclass(frozen=True)
class Arrival:
    path: str
    verdict: Verdict
    checked: CheckedFile | None = None
    saved: tuple[Path, ...] = ()

    @property
    def accepted(self) -> bool:
        return self.verdict.valid and self.checked is not None and self.checked.verdict != "departs"


def receive_message(
    file: Path, keys: KeyFolder, verifier: Verifier, library: Library, out: Path | None
) -> Iterator[Arrival]:
    """Only a document with a valid signature is saved."""
    try:
        message = read_message(read_file(file))
        names = [name for name in message.attachments if not name.endswith(SIGNATURE_SUFFIX)]
        if not names:
            raise DocumentFault("it has no document attached")
    except DocumentFault as fault:
        yield Arrival(str(file), Verdict((str(fault),), signed=False))
        return
    for attached in names:
        name = attached.removesuffix(ENVELOPE_SUFFIX)
        try:
            content = message.attachments[attached]
            if name != attached:
                envelope, recipients = read_envelope(content)
                content = keys.pair(keys.owner_of(recipients)).decrypt(envelope)
        except DocumentFault as fault:
            yield Arrival(f"{file}/{name}", Verdict((str(fault),)))
            continue
        signature = message.attachments.get(name + SIGNATURE_SUFFIX)
        checked = check_file(f"{file}/{name}", content, Expectation(library))
        verdict = _verdict(message, checked, content, signature, verifier, library)
        saved: list[Path] = []
        if out and signature and verdict.valid:
            saved = write_new({out / name: content, out / (name + SIGNATURE_SUFFIX): signature})
            receipt = out / f"{name}.receipt.eml"
            if message.receipt_to and message.message_id and not receipt.exists():
                saved += write_new({receipt: receipt_for(message, now())})
        yield Arrival(checked.path, verdict, checked, tuple(saved))


def _verdict(
    message: Incoming,
    checked: CheckedFile,
    content: bytes,
    signature: bytes | None,
    verifier: Verifier,
    library: Library,
) -> Verdict:
    """The subject is not signed, so the content has the last word on which row applies."""
    catalogue = library.catalogue
    said = catalogue.named_in(message.subject) or catalogue.named_in(Path(checked.path).name)
    codes = checked.candidate.variant.codes if checked.candidate else {}
    row = next((row for row in catalogue.rows if row.code in codes), said)
    verdict = verifier.verify(content, signature, row and row.oid, now())
    if said and checked.form and said.code not in codes:
        problem = f"it is sent as {said.code}, but is form {checked.form}"
        return replace(verdict, problems=(*verdict.problems, problem))
    return verdict
