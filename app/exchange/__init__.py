"""The steps between a finished folder and its recipients."""

from datetime import UTC, datetime, timedelta, timezone
from pathlib import Path

from ...edo.errors import DocumentFault
from ...forms.manifest import SIGNATURE_SUFFIX, Entry, sha256
from ...inputs.files.limits import UnreadableError, read_limited

MOSCOW = timezone(timedelta(hours=3))


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def read_file(file: Path) -> bytes:
    """A file's bytes. One that is missing or too large is a fault of that document alone."""
    try:
        return read_limited(file)
    except UnreadableError as error:
        raise DocumentFault(f"it {error}" if file.exists() else "it is missing") from None


def read_document(folder: Path, entry: Entry) -> bytes:
    """A document's bytes, which must still have the hash that the manifest lists."""
    content = read_file(folder / entry.path)
    if sha256(content) != entry.sha256:
        raise DocumentFault("it has changed since the run that wrote it")
    return content


def signature_file(document: Path) -> Path:
    return document.with_name(document.name + SIGNATURE_SUFFIX)


def signature_of(document: Path) -> bytes | None:
    """The bytes of the .sig file beside a document, or None if there is none."""
    file = signature_file(document)
    return read_file(file) if file.exists() else None
