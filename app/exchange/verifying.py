"""`orem verify`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from ...calc.errors import OremError
from ...edo.crypto.signature_files import is_signature_name
from ...edo.crypto.structures import read_signature
from ...edo.crypto.verification import Verdict, Verifier
from ...edo.errors import DocumentFault
from ...edo.routes import goes_unsigned, row_of
from ...forms import manifest as manifests
from ...forms.catalogue import Catalogue
from ...forms.manifest import Entry, sha256
from ...language import joined, tr, tr_constant
from ...system.lock_files import is_office_lock
from ..progress import with_progress
from . import read_file, signature_files, signature_of

_CHANGED = tr_constant("it is not what the run wrote")


def verify_path(
    path: Path, verifier: Verifier, moment: datetime, catalogue: Catalogue
) -> dict[str, Verdict]:
    """The verdict on each document, by its path.

    `path` is a run's folder, any other folder, one document, or a signature with its content.
    """
    files = dict(_documents(path))
    if not files:
        raise OremError(tr("there is no document to verify in {path}", path=path))
    for file, entry in _unsigned_in_run(path, catalogue):
        if file in files:
            files[file] = entry
    verdicts: dict[str, Verdict] = {}
    for file, entry in with_progress(files.items(), len(files), "documents"):
        try:
            verdicts[str(file)] = _verdict(file, entry, verifier, moment, catalogue)
        except DocumentFault as fault:
            verdicts[str(file)] = Verdict(problems=(str(fault),), signed=False)
    return verdicts


def _documents(path: Path) -> Iterator[tuple[Path, Entry | None]]:
    """Each document at `path`, with its entry if the folder has a manifest."""
    if (path / manifests.NAME).is_file():
        manifest = manifests.read_manifest(path)
        for entry in (*manifest.documents, *manifest.superseded):
            yield path / entry.path, entry
        return
    files = [path]
    if path.is_dir():
        files = [file for file in sorted(path.rglob("[!.]*")) if not is_office_lock(file.name)]
    for file in filter(Path.is_file, files):
        # A signature stands for the document beside it.
        for document in _signed_by(file) or [file]:
            yield document, None


def _signed_by(file: Path) -> list[Path]:
    """The documents beside a file, of which it is the signature by its name."""
    if not is_signature_name(file.name):
        return []
    if file.with_suffix("").is_file():
        return [file.with_suffix("")]
    with suppress(DocumentFault):
        if _holds_its_content(read_file(file)):
            return []
    stem = file.stem.casefold()
    return [
        each
        for each in sorted(file.parent.iterdir())
        if stem in (each.stem.casefold(), each.name.casefold())
        and not is_signature_name(each.name)
        and each.is_file()
    ]


def _verdict(
    file: Path, entry: Entry | None, verifier: Verifier, moment: datetime, catalogue: Catalogue
) -> Verdict:
    content, signature = read_file(file), signature_of(file)
    if signature is None and entry and goes_unsigned(entry, catalogue):
        is_changed = sha256(content) != entry.sha256
        return Verdict(problems=(str(_CHANGED),) if is_changed else (), signed=False)
    row = row_of(entry, catalogue) if entry else catalogue.named_in(file.name)
    oid = row.oid if row else None
    if signature is None and _holds_its_content(content):
        return verifier.verify(None, content, oid, moment)
    verdict = verifier.verify(content, signature, oid, moment)
    if entry is None and verdict.valid:
        # Each further signature stands for this document too, so it must not pass unread.
        for further in signature_files(file)[1:]:
            found = verifier.verify(content, read_file(further), oid, moment)
            if not found.valid:
                return replace(
                    found, problems=tuple(joined(": ", [further.name, x]) for x in found.problems)
                )
    if entry and verdict.intact and sha256(content) != entry.sha256:
        return replace(verdict, problems=(*verdict.problems, str(_CHANGED)))
    return verdict


def _unsigned_in_run(path: Path, catalogue: Catalogue) -> list[tuple[Path, Entry]]:
    """The documents that need no signature, if `path` is a recipient's folder or a file in one.

    They are found in the run's manifest, one folder up.
    """
    folder = path if path.is_dir() else path.parent
    recipient = folder.resolve()
    try:
        manifest = manifests.read_manifest(recipient.parent)
    except manifests.ManifestError:
        return []
    return [
        (folder / Path(entry.path).name, entry)
        for entry in manifest.documents
        if entry.recipient == recipient.name and goes_unsigned(entry, catalogue)
    ]


def _holds_its_content(data: bytes) -> bool:
    """Whether it is a signature with its document inside. A detached one is a fault."""
    try:
        signature = read_signature(data)
    except DocumentFault:
        return False
    if signature.content is None:
        raise DocumentFault(tr("it is a detached signature, and its document is not beside it"))
    return True
