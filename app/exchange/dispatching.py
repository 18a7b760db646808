"""`orem dispatch`: what is left to send, and sending it."""

import time
from collections import Counter
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from ...calc.errors import OremError
from ...edo.archive.database import connected
from ...edo.archive.journal import Journal
from ...edo.crypto.keys import KeyFolder
from ...edo.crypto.verification import Verifier
from ...edo.delivery import deliver
from ...edo.errors import DocumentFault
from ...edo.mail.smtp import DeferredError, Mailer, UnreachableError
from ...edo.parcels import Parcel
from ...edo.routes import Channel, goes_unsigned, row_of
from ...forms.catalogue import Catalogue, CatalogueRow
from ...forms.library import Library
from ...forms.manifest import Entry, read_manifest
from ..progress import with_progress
from ..terminal import count
from . import MOSCOW, now
from .addresses import AddressBook
from .packing import Packer

RETRY_SECONDS = (1, 2, 4, 8)


class Sent(NamedTuple):
    entry: Entry
    channel: Channel
    target: str


@dataclass
class Dispatched:
    places: Mapping[Channel, Path]
    sent: list[Sent] = field(default_factory=list[Sent])
    """In a dry run, what would be."""
    earlier: int = 0
    left: dict[str, str] = field(default_factory=dict[str, str])
    """The cause, by the document's path."""
    warnings: list[str] = field(default_factory=list[str])


def dispatch_folder(
    folder: Path,
    archive: Path,
    *,
    library: Library,
    keys: KeyFolder,
    verifier: Verifier,
    mailer: Mailer | None,
    places: Mapping[Channel, Path],
    addresses: Mapping[str, str],
    reissue: bool,
    dry_run: bool,
) -> Dispatched:
    manifest = read_manifest(folder)
    book = AddressBook(folder, manifest, addresses)
    in_use = {c: path for c, path in places.items() if not (mailer and c is Channel.OUTBOX)}
    packer = Packer(folder, library, keys, verifier, book, in_use)
    done = Dispatched(in_use, warnings=book.warnings)
    with _journal(archive, dry_run) as journal:

        def send(parcel: Parcel) -> None:
            if not dry_run:
                deliver(parcel, journal, mailer, places[Channel.OUTBOX], now())

        due = _due(manifest.documents, library.catalogue, packer, journal, reissue, done)
        done.warnings += _missed_deadlines([entry for entry, _ in due])
        try:
            _send_all(due, packer, send, done)
        finally:
            if mailer:
                mailer.close()
    return done


@contextmanager
def _journal(archive: Path, dry_run: bool) -> Generator[Journal]:
    if dry_run:
        with connected(archive if archive.exists() else None) as database:
            yield Journal(database)
        return
    archive = archive.resolve()
    archive.parent.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(archive.with_name(f".{archive.name}.lock")).acquire(blocking=False)
    except Timeout:
        raise OremError(f"another dispatch is using {archive}; wait for it to end") from None
    with lock, connected(archive, create=True) as database:
        yield Journal(database)


def _due(
    entries: Sequence[Entry],
    catalogue: Catalogue,
    packer: Packer,
    journal: Journal,
    reissue: bool,
    done: Dispatched,
) -> list[tuple[Entry, CatalogueRow]]:
    due: list[tuple[Entry, CatalogueRow]] = []
    forms: Counter[str] = Counter()
    for entry in entries:
        try:
            if (row := row_of(entry, catalogue)) is None:
                forms[entry.form] += 1
                continue
            versions = journal.versions(entry)
            same = [version for version in versions if version.sha256 == entry.sha256]
            if same and same[-1] != versions[-1] and not reissue:
                raise DocumentFault(
                    f"it is version {same[-1].version}, which {versions[-1].name} has replaced;"
                    " --reissue sends it as a new version"
                )
            is_latest = same and same[-1] == versions[-1]
            if is_latest and journal.was_delivered(same[-1], *packer.route(entry, row)):
                done.earlier += 1
            else:
                due.append((entry, row))
        except DocumentFault as fault:
            done.left[entry.path] = str(fault)
    if forms:
        done.warnings.append(
            f"{count(forms.total(), 'document')} must be sent by other means, since the catalogue"
            f" has no row for form {', '.join(sorted(forms))}"
        )
    if unsigned := {entry.form for entry in entries if goes_unsigned(entry, catalogue)}:
        done.warnings.append(
            f"send form {', '.join(sorted(unsigned))} with no electronic signature"
        )
    return due


def _send_all(
    due: Sequence[tuple[Entry, CatalogueRow]],
    packer: Packer,
    send: Callable[[Parcel], None],
    done: Dispatched,
) -> None:
    """Deferred messages wait together for the next round, so one cannot hold up the others."""
    for pause in (0, *RETRY_SECONDS):
        if not due:
            break
        time.sleep(pause)
        deferred: list[tuple[Entry, CatalogueRow]] = []
        outage: UnreachableError | None = None
        for entry, row in with_progress(due, len(due), "documents"):
            try:
                parcel = packer.pack(entry, row)
                if outage and parcel.channel is Channel.SMTP:
                    raise DeferredError(str(outage))
                send(parcel)
                done.sent.append(Sent(entry, parcel.channel, parcel.target))
                done.left.pop(entry.path, None)
            except DocumentFault as fault:
                done.left[entry.path] = str(fault)
            except DeferredError as error:
                outage = error if isinstance(error, UnreachableError) else outage
                done.left[entry.path] = f"{error}; run again later"
                deferred.append((entry, row))
        due = deferred


def _missed_deadlines(entries: Sequence[Entry]) -> list[str]:
    today = now().astimezone(MOSCOW).date().isoformat()
    late = Counter(entry.due for entry in entries if entry.due and entry.due < today)
    return [
        f"the deadline of {day} has passed for {count(number, 'document')}"
        for day, number in sorted(late.items())
    ]
