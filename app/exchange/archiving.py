"""`orem archive`: the steps that touch files."""

from collections.abc import Sequence
from pathlib import Path

from ...calc.errors import OremError
from ...edo.archive import Archive, Search
from ...edo.archive.database import connected
from ...edo.crypto.provider import Provider
from ...edo.crypto.verification import Verifier
from ...edo.errors import DocumentFault
from ...language import joined, tr
from ..files import write_new
from ..progress import with_progress
from . import now, read_file


def extract_found(file: Path, out: Path, search: Search) -> list[Path]:
    """Writes the documents found into a folder for each recipient. Returns the new files."""
    written: list[Path] = []
    with connected(file) as database:
        archive = Archive(database)
        for document in archive.find(search):
            folder = out / document.recipient
            files = {folder / name: content for name, content in archive.files(document).items()}
            if not all(path.resolve().is_relative_to(out.resolve()) for path in files):
                raise OremError(
                    tr(
                        "{file} names a file outside {out}: {name}",
                        file=file,
                        out=out,
                        name=document.name,
                    )
                )
            written += write_new(files)
    return written


def audit(
    file: Path, authority: Path | None, provider: Provider | None = None
) -> tuple[int, list[str]]:
    """The number of documents in the archive, and the faults found in it."""
    with connected(file) as database:
        archive, verifier = Archive(database), Verifier(authority, provider=provider)
        findings: list[str] = [joined(": ", [file, damage]) for damage in archive.damage()]
        documents = archive.find(Search())
        for each in with_progress(documents, len(documents), "documents"):
            findings += [
                joined(": ", [each.name, problem]) for problem in archive.audit(each, verifier)
            ]
    return len(documents), findings


def file_receipts(file: Path, messages: Sequence[Path]) -> tuple[list[str], list[str]]:
    """Stores receipts. Returns the documents that they confirm, and the messages' faults."""
    confirmed: list[str] = []
    findings: list[str] = []
    with connected(file) as database:
        for message in messages:
            try:
                confirmed.append(Archive(database).add_receipt(read_file(message), now()))
            except DocumentFault as fault:
                findings.append(joined(": ", [message, fault]))
    return confirmed, findings
