"""`orem verify`."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from ...calc.errors import OremError
from ...edo.crypto.structures import read_signature
from ...edo.crypto.verification import Verdict, Verifier
from ...edo.errors import DocumentFault
from ...edo.routes import goes_unsigned, row_of
from ...forms import manifest as manifests
from ...forms.catalogue import Catalogue
from ...forms.manifest import SIGNATURE_SUFFIX, Entry, sha256
from ..progress import with_progress
from . import read_file, signature_of

_CHANGED = "it is not what the run wrote"


def verify_path(
    path: Path, verifier: Verifier, moment: datetime, catalogue: Catalogue
) -> dict[str, Verdict]:
    """A run's folder, any other folder, one document, or a CMS file with its content inside."""
    files = dict(_documents(path))
    if not files:
        raise OremError(f"there is no document to verify in {path}")
    files |= {file: entry for file, entry in _unsigned_in_run(path, catalogue) if file in files}
    verdicts: dict[str, Verdict] = {}
    for file, entry in with_progress(files.items(), len(files), "documents"):
        try:
            verdicts[str(file)] = _verdict(file, entry, verifier, moment, catalogue)
        except DocumentFault as fault:
            verdicts[str(file)] = Verdict((str(fault),), signed=False)
    return verdicts


def _documents(path: Path) -> Iterator[tuple[Path, Entry | None]]:
    if (path / manifests.NAME).is_file():
        manifest = manifests.read_manifest(path)
        yield from ((path / e.path, e) for e in (*manifest.documents, *manifest.superseded))
        return
    for file in sorted(path.rglob("[!.]*")) if path.is_dir() else [path] * path.exists():
        is_beside = file.suffix == SIGNATURE_SUFFIX and file.with_suffix("").is_file()
        if file.is_file():
            yield file.with_suffix("") if is_beside else file, None


def _verdict(
    file: Path, entry: Entry | None, verifier: Verifier, moment: datetime, catalogue: Catalogue
) -> Verdict:
    content, signature = read_file(file), signature_of(file)
    if signature is None and entry and goes_unsigned(entry, catalogue):
        is_changed = sha256(content) != entry.sha256
        return Verdict((_CHANGED,) if is_changed else (), signed=False)
    row = row_of(entry, catalogue) if entry else catalogue.named_in(file.name)
    if signature is None and _holds_its_content(content):
        return verifier.verify(None, content, row and row.oid, moment)
    verdict = verifier.verify(content, signature, row and row.oid, moment)
    if entry and verdict.intact and sha256(content) != entry.sha256:
        return replace(verdict, problems=(*verdict.problems, _CHANGED))
    return verdict


def _unsigned_in_run(path: Path, catalogue: Catalogue) -> list[tuple[Path, Entry]]:
    """What needs no signature in a recipient's folder, as the manifest above that folder tells."""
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
    try:
        signature = read_signature(data)
    except DocumentFault:
        return False
    if signature.content is None:
        raise DocumentFault("it is a detached signature, and its document is not beside it")
    return True
