"""Which is newer: a folder's document, or what the archive holds of it."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from ...edo.archive.history import History
from ...edo.archive.journal import Version
from ...edo.crypto.structures import read_signature
from ...edo.errors import DocumentFault
from ...forms.manifest import Entry, Manifest
from ...language import tr
from . import signature_of

# FAT and ZIP keep a file's time to two seconds.
FILE_TIME_SECONDS = 2


class Batch(NamedTuple):
    """Documents that one run always issues together."""

    period: str
    stage: str
    zone: str | None


def batch_of(entry: Entry) -> Batch:
    return Batch(period=entry.period, stage=entry.stage, zone=entry.zone)


class Seniority:
    """Judges a folder's documents, and remembers in which batches the folder is out of date."""

    def __init__(self, folder: Path, manifest: Manifest, history: History) -> None:
        self._folder, self._history = folder, history
        self._superseded = {entry.sha256 for entry in manifest.superseded}
        self._outdated: dict[Batch, list[Version]] = {}

    def is_outdated(self, batch: Batch) -> bool:
        """Whether `why_older` has found a document of this batch older than the archive's."""
        return batch in self._outdated

    def why_older(self, entry: Entry, versions: Sequence[Version]) -> str:
        """Why a document that is not the archive's standing version must not follow it, if so."""
        cause = self._cause(entry, versions) if versions else ""
        if cause:
            self._outdated.setdefault(batch_of(entry), []).append(versions[-1])
        return cause

    def is_as_old_as_its_batch(self, entry: Entry) -> bool:
        """Whether its batch is out of date, and it was written no later than what replaced that."""
        newer = self._outdated.get(batch_of(entry))
        if not newer:
            return False
        signed, latest = self.signed_at(entry), self._last_signed(newer)
        if signed is None or latest is None or signed <= latest:
            return True
        return any(self._was_written_before(entry, version) for version in newer)

    def signed_at(self, entry: Entry) -> datetime | None:
        try:
            signature = signature_of(self._folder / entry.path)
            return read_signature(signature).signed_at if signature else None
        except DocumentFault:  # Packing reports it.
            return None

    def written(self, entry: Entry) -> float:
        """The file's time of change; 0 if it is missing."""
        file = self._folder / entry.path
        return file.stat().st_mtime if file.exists() else 0

    def _cause(self, entry: Entry, versions: Sequence[Version]) -> str:
        latest, written = versions[-1], self.written(entry)
        if not written:  # Packing reports it.
            return ""
        if latest.withdrawn is not None:
            if written <= latest.withdrawn:
                return tr("a later run has withdrawn {name}", name=latest.name)
            if latest.sha256 == entry.sha256:
                return ""
        # A run that undoes a correction brings back an old file, with its old signature.
        has_replaced_latest = latest.sha256 in self._superseded
        if has_replaced_latest and latest.written is not None and written > latest.written:
            return ""
        if same := [version for version in versions if version.sha256 == entry.sha256]:
            return tr(
                "it is version {version}, which {name} has replaced",
                version=same[-1].version,
                name=latest.name,
            )
        signed, last_signed = self.signed_at(entry), self._last_signed(versions)
        if signed and last_signed and signed < last_signed:
            return tr("it was signed earlier than {name} in the archive", name=latest.name)
        if not has_replaced_latest and self._was_written_before(entry, latest):
            return tr("it was written earlier than {name} in the archive", name=latest.name)
        return ""

    def _was_written_before(self, entry: Entry, version: Version) -> bool:
        return self.written(entry) + FILE_TIME_SECONDS < (version.written or 0)

    def _last_signed(self, versions: Sequence[Version]) -> datetime | None:
        times = (self._history.signed_at(version.id) for version in versions)
        return max(filter(None, times), default=None)
