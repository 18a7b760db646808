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
    """One received document, or a message from which none could be read."""

    path: str
    verdict: Verdict
    checked: CheckedFile | None = None
    saved: tuple[Path, ...] = ()

    @property
    def accepted(self) -> bool:
        """Whether it is validly signed, and does not depart from its form."""
        return self.verdict.valid and self.checked is not None and self.checked.verdict != "departs"


def receive_message(
    file: Path, keys: KeyFolder, verifier: Verifier, library: Library, out: Path | None
) -> Iterator[Arrival]:
    """Each document of a message. Those with a valid signature are saved into `out`."""
    try:
        message = read_message(read_file(file))
        names = [name for name in message.attachments if not name.endswith(SIGNATURE_SUFFIX)]
        if not names:
            raise DocumentFault("it has no document attached")
    except DocumentFault as fault:
        yield Arrival(path=str(file), verdict=Verdict(problems=(str(fault),), signed=False))
        return
    for attached in names:
        name = attached.removesuffix(ENVELOPE_SUFFIX)
        try:
            content = message.attachments[attached]
            if attached.endswith(ENVELOPE_SUFFIX):
                envelope, recipients = read_envelope(content)
                content = keys.pair(keys.owner_of(recipients)).decrypt(envelope)
        except DocumentFault as fault:
            yield Arrival(path=f"{file}/{name}", verdict=Verdict(problems=(str(fault),)))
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
        yield Arrival(path=checked.path, verdict=verdict, checked=checked, saved=tuple(saved))


def _verdict(
    message: Incoming,
    checked: CheckedFile,
    content: bytes,
    signature: bytes | None,
    verifier: Verifier,
    library: Library,
) -> Verdict:
    """The verdict on a received document's signature.

    The OID comes from the row of the form that the content is. The subject and the file name
    are not signed, so they choose the row only if the content does not, and must agree with it.
    """
    catalogue = library.catalogue
    claimed_row = catalogue.named_in(message.subject) or catalogue.named_in(Path(checked.path).name)
    form_codes = checked.candidate.variant.codes if checked.candidate else {}
    row = next((row for row in catalogue.rows if row.code in form_codes), claimed_row)
    verdict = verifier.verify(content, signature, row.oid if row else None, now())
    if claimed_row and checked.form and claimed_row.code not in form_codes:
        problem = f"it is sent as {claimed_row.code}, but is form {checked.form}"
        return replace(verdict, problems=(*verdict.problems, problem))
    return verdict
