"""Finding the documents that were sent and are no longer due."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from ...calc.period import Period
from ...edo.archive.history import History, Record
from ...edo.archive.journal import series_of
from ...forms.library import Library
from ...forms.manifest import NAME, Entry, Manifest
from .seniority import FILE_TIME_SECONDS, Batch, Seniority, batch_of


class Withdrawals:
    """Compares what a folder lists with what the archive holds of its periods.

    One month may lie in several folders, by kind, zone or stage, so absence alone proves nothing.
    A document is withdrawn if this folder's run dropped it, or if this folder is a later issue of
    the documents that it went with.
    """

    def __init__(
        self,
        folder: Path,
        manifest: Manifest,
        library: Library,
        history: History,
        seniority: Seniority,
    ) -> None:
        self._folder, self._manifest, self._library = folder, manifest, library
        self._history, self._seniority = history, seniority
        self.written = (folder / NAME).stat().st_mtime
        """The manifest's time of change."""
        self._entries = (*manifest.documents, *manifest.earlier_months)
        self._batches: defaultdict[Batch, list[Entry]] = defaultdict(list)
        for entry in self._entries:
            if entry.form:
                self._batches[batch_of(entry)].append(entry)
        # Finals that a run of the advances alone has set aside are not withdrawn by that.
        stages = {(entry.period, entry.stage) for entry in manifest.documents if entry.form}
        stages.add((str(manifest.period), ""))
        self._dropped = {e.sha256 for e in manifest.superseded if (e.period, e.stage) in stages}
        self._forms = {entry.form for entry in self._entries}

    def find(self, doubtful: Collection[str]) -> Iterator[list[Record]]:
        """The versions of each document that is withdrawn, now or earlier, and not due again.

        Nothing new is found in the `doubtful` periods.
        """
        listed = {series_of(entry) for entry in self._entries}
        hashes = {entry.sha256 for entry in self._entries}
        for period in sorted({str(self._manifest.period), *(e.period for e in self._entries)}):
            archived = self._history.of_period(period)
            for series, versions in archived.items():
                latest = versions[-1]
                if series in listed or not any(version.channel for version in versions):
                    continue
                is_in_question = period not in doubtful and latest.sha256 not in hashes
                if latest.is_withdrawn or (is_in_question and self._is_gone(latest, archived)):
                    yield versions

    def _is_gone(self, record: Record, archived: dict[str, list[Record]]) -> bool:
        form = self._library.forms.get(record.form)
        if form is None:  # An enclosed file is not a run's to withdraw.
            return False
        edition = form.in_force_or_latest(Period.parse(record.period).first_day)
        if edition.on_request and record.form not in self._forms:
            return False
        batch = Batch(period=record.period, stage=edition.stage or "", zone=record.zone)
        if self._seniority.is_outdated(batch):
            return False
        if (record.written or 0) > self.written + FILE_TIME_SECONDS:
            return False  # A run later than this folder's issued it.
        if record.sha256 in self._dropped:
            return True
        if (self._folder / record.recipient / record.name).exists() and not any(
            entry.sha256 == record.sha256 for entry in self._manifest.superseded
        ):
            return False  # It is here, and only its line of the manifest is lost.
        return self._is_later_issue(self._batches[batch], record, archived)

    def _is_later_issue(
        self, entries: Sequence[Entry], record: Record, archived: dict[str, list[Record]]
    ) -> bool:
        """Whether some entry went from the same folder as `record`, and is signed later than it."""
        signed = self._history.signed_at(record.id)
        if signed is None or (record.folder is None and record.zone is None):
            return False
        companions = (
            entry
            for entry in entries
            if any(each.folder == record.folder for each in archived.get(series_of(entry), ()))
        )
        times = filter(None, map(self._seniority.signed_at, companions))
        return any(time > signed for time in times)
