"""The steps between a finished folder and its recipients."""

from datetime import UTC, datetime, timedelta, timezone
from pathlib import Path

from ...edo.crypto.signature_files import signatures_among, without_signature_ending
from ...edo.errors import DocumentFault
from ...forms.manifest import SIGNATURE_SUFFIX, Entry, sha256
from ...inputs.files.limits import UnreadableError, read_limited
from ...language import tr

MOSCOW = timezone(timedelta(hours=3))


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def read_file(file: Path) -> bytes:
    """A file's bytes. One that is missing or too large is a fault of that document alone."""
    try:
        return read_limited(file)
    except UnreadableError as error:
        cause = unreadable(error) if file.exists() else tr("it is missing", sense="file")
        raise DocumentFault(cause) from None


def unreadable(error: Exception) -> str:
    """The sentence for a reader's error, whose English has no subject."""
    return tr("it {error}", sense="exchanged file", error=error)


def read_document(folder: Path, entry: Entry) -> bytes:
    """A document's bytes, which must still have the hash that the manifest lists."""
    content = read_file(folder / entry.path)
    if sha256(content) != entry.sha256:
        raise DocumentFault(tr("it has changed since the run that wrote it"))
    return content


def signature_file(document: Path) -> Path:
    return document.with_name(document.name + SIGNATURE_SUFFIX)


def signature_files(document: Path) -> list[Path]:
    """The signatures beside a document, under any usual name, the likeliest first."""
    folder = document.parent
    files = folder.iterdir() if folder.is_dir() else ()
    names = signatures_among(document.name, (each.name for each in files))
    # `a.xml.sig` is not the signature of `a.xml.pdf` if `a.xml` is there.
    return [
        folder / name
        for name in names
        if (signed := without_signature_ending(name)).casefold() == document.name.casefold()
        or not (folder / signed).is_file()
    ]


def signature_of(document: Path) -> bytes | None:
    """The bytes of the signature beside a document, or None if there is none."""
    own = signature_file(document)
    files = [own] if own.exists() else signature_files(document)
    return read_file(files[0]) if files else None
