"""`orem receive`: from a message to decrypted, verified and checked documents."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path, PurePosixPath

from ...checks.single import CheckedFile, Expectation, check_file
from ...edo.crypto.provider import Provider
from ...edo.crypto.verification import Verdict, Verifier
from ...edo.errors import DocumentFault
from ...edo.mail.messages import WITHDRAWAL_SUBJECT, Incoming, read_message, receipt_for
from ...forms.catalogue import Catalogue, CatalogueRow
from ...forms.library import Library
from ...forms.manifest import SIGNATURE_SUFFIX
from ...language import tr
from ..files import write_new
from . import now, read_file
from .pairing import pair
from .unwrapping import ReceivedFile, unwrap


@dataclass(frozen=True)
class Arrival:
    """One received document, or a message or a file from which none could be read."""

    path: str
    verdict: Verdict
    checked: CheckedFile | None = None
    saved: tuple[Path, ...] = ()

    @property
    def accepted(self) -> bool:
        """Whether it is validly signed or needs no signature, and does not depart from its form."""
        return self.verdict.valid and self.checked is not None and self.checked.verdict != "departs"


def receive_message(
    file: Path, provider: Provider, verifier: Verifier, library: Library, out: Path | None
) -> Iterator[Arrival]:
    """Each document of a message. Those with a valid verdict are saved into `out`."""

    def fits(content: bytes, signature: bytes) -> bool:
        return bool(verifier.verify(content, signature, None, now()).intact)

    try:
        content = read_file(file)
        message = read_message(content)
        documents, faults = pair(unwrap(message.parts, len(content), provider), fits)
        if not documents and not faults:
            raise DocumentFault(_why_empty(message))
    except DocumentFault as fault:
        yield Arrival(path=str(file), verdict=Verdict(problems=(str(fault),), signed=False))
        return
    for path, cause in faults:
        yield Arrival(path=f"{file}/{path}", verdict=Verdict(problems=(cause,)))
    catalogue = library.catalogue
    checks = [check_file(f"{file}/{d.path}", d.content, Expectation(library)) for d in documents]
    codes_in_letter = {row.code for checked in checks for row in _rows_of(checked, catalogue)}
    saving = _Saving(out, message) if out else None
    for document, checked in zip(documents, checks, strict=True):
        claimed_row = _claimed_row(document, checked, codes_in_letter, catalogue)
        verdict = _verdict(document, checked, claimed_row, verifier, catalogue)
        saved = saving.save(document, checked.format, verdict) if saving and verdict.valid else []
        yield Arrival(path=checked.path, verdict=verdict, checked=checked, saved=tuple(saved))


def _why_empty(message: Incoming) -> str:
    """What to say of a message that has no files."""
    _, is_notice, document = message.subject.partition(WITHDRAWAL_SUBJECT)
    if not is_notice:
        return tr("it has no document attached")
    return tr(
        "it is a notice that {document} is withdrawn; its text names the file. It is"
        " not signed, so confirm it with the sender",
        document=document.strip(),
    )


def _rows_of(checked: CheckedFile, catalogue: Catalogue) -> list[CatalogueRow]:
    """The rows under which the form that the content is may be sent."""
    if checked.candidate is None:
        return []
    edition, variant = checked.candidate.edition, checked.candidate.variant
    since = edition.since.isoformat() if edition.since else None
    unlisted = catalogue.unlisted_as(edition.form, since, variant.layout.variant)
    printed = [row for row in catalogue.rows if row.code in (*variant.codes, variant.code)]
    return [*printed, unlisted.row] if unlisted and unlisted.row else printed


def _claimed_row(
    document: ReceivedFile, checked: CheckedFile, codes_in_letter: set[str], catalogue: Catalogue
) -> CatalogueRow | None:
    """The row that the subject names, unless that is another document's; else the name's."""
    by_subject, by_name = catalogue.named_in(document.subject), catalogue.named_in(document.name)
    own_codes = {row.code for row in _rows_of(checked, catalogue)}
    if by_subject and by_subject.code in codes_in_letter - own_codes:
        return by_name if checked.form else by_name or by_subject
    return by_subject or by_name


def _verdict(
    document: ReceivedFile,
    checked: CheckedFile,
    claimed_row: CatalogueRow | None,
    verifier: Verifier,
    catalogue: Catalogue,
) -> Verdict:
    """The verdict on a received document's signatures.

    The OID comes from the row of the form that the content is. The subject and the file name
    are not signed, so they choose the row only if the content does not, and must agree with it.
    """
    rows = _rows_of(checked, catalogue)
    row = rows[0] if rows else claimed_row
    verdict = _signatures_verdict(document, (row.oid or None) if row else None, verifier)
    if not verdict.signed and _goes_unsigned(checked, rows):
        verdict = Verdict(problems=(), signed=False)
    if claimed_row and checked.form and claimed_row.code not in {each.code for each in rows}:
        problem = tr(
            "it is sent as {code}, but is form {form}", code=claimed_row.code, form=checked.form
        )
        return replace(verdict, problems=(*verdict.problems, problem))
    return verdict


def _goes_unsigned(checked: CheckedFile, rows: list[CatalogueRow]) -> bool:
    """Whether the content is a form that needs no signature, and no printed row asks for one."""
    is_declared = checked.candidate is not None and checked.candidate.variant.unsigned
    return is_declared and all(row.derived for row in rows)


def _signatures_verdict(document: ReceivedFile, oid: str | None, verifier: Verifier) -> Verdict:
    """The first verdict against a signature of the document or of a container, or else for one.

    The nearest signatures are the author's, and only they need the OID.
    """
    signed = _signed_files(document)
    if not signed:
        return verifier.verify(document.content, None, oid, now())
    verdicts = [
        verifier.verify(file.content, signature, oid if file is signed[0] else None, now())
        for file in signed
        for signature in dict.fromkeys(file.signatures)
    ]
    return next((verdict for verdict in verdicts if not verdict.valid), verdicts[0])


def _signed_files(document: ReceivedFile) -> list[ReceivedFile]:
    return [file for file in (document, *document.containers) if file.signatures]


class _Saving:
    """Saves the documents of one letter, each with what proves its signature, and a receipt."""

    def __init__(self, out: Path, message: Incoming) -> None:
        self._out, self._message = out, message
        self._taken: dict[str, bytes] = {}

    def save(self, document: ReceivedFile, file_format: str, verdict: Verdict) -> list[Path]:
        name = document.name
        if file_format and not PurePosixPath(name).suffix[1:].isalpha():
            name = f"{name}.{file_format}"  # It came as `<stem>.sig`, or with no name.
        target = self._place(name, document.content)
        files = {target: document.content}
        for signed in _signed_files(document)[:1]:
            place = target if signed is document else self._place(signed.name, signed.content)
            files[place] = signed.content
            for signature in signed.signatures:
                files[_signature_place(place, signature, files)] = signature
        saved = write_new(files)
        message, receipt = self._message, target.with_name(f"{target.name}.receipt.eml")
        if message.receipt_to and message.message_id and message.recipient and not receipt.exists():
            saved += write_new({receipt: receipt_for(message, now(), signed=verdict.signed)})
        return saved

    def _place(self, name: str, content: bytes) -> Path:
        """Where to save a file. It is numbered if another of this letter has taken its name."""
        path, numbers = PurePosixPath(name), count(2)
        while self._taken.setdefault(name.casefold(), content) != content:
            name = f"{path.stem} ({next(numbers)}){path.suffix}"
        return self._out / name


def _signature_place(document: Path, signature: bytes, planned: dict[Path, bytes]) -> Path:
    """`<file>.sig`, or `<file>.2.sig` and so on if the document has another signature already."""
    place, numbers = document.with_name(document.name + SIGNATURE_SUFFIX), count(2)
    while planned.get(place, place.read_bytes() if place.exists() else signature) != signature:
        place = document.with_name(f"{document.name}.{next(numbers)}{SIGNATURE_SUFFIX}")
    return place
