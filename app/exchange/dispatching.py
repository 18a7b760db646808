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
from ...edo.archive.journal import Journal, Version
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


class _Pending(NamedTuple):
    """A document that is still to be delivered."""

    entry: Entry
    row: CatalogueRow


@dataclass
class Dispatched:
    """What `dispatch` did."""

    places: Mapping[Channel, Path]
    sent: list[Sent] = field(default_factory=list[Sent])
    """What was delivered now, or in a dry run what would be."""
    earlier: int = 0
    """The number of documents that an earlier dispatch delivered."""
    left: dict[str, str] = field(default_factory=dict[str, str])
    """Why each of the others was not delivered, by its path."""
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
    """Delivers the documents of a run's folder that the archive does not show as delivered."""
    manifest = read_manifest(folder)
    book = AddressBook(folder, manifest, addresses)
    in_use = dict(places)
    if mailer:
        in_use.pop(Channel.OUTBOX, None)
    packer = Packer(folder, library, keys, verifier, book, in_use)
    done = Dispatched(places=in_use, warnings=book.warnings)
    with _open_journal(archive, dry_run) as journal:

        def send(parcel: Parcel) -> None:
            if not dry_run:
                deliver(parcel, journal, mailer, places[Channel.OUTBOX], now())

        pending = _pending_documents(
            manifest.documents, library.catalogue, packer, journal, reissue, done
        )
        done.warnings += _missed_deadlines([each.entry for each in pending])
        try:
            _send_all(pending, packer, send, done)
        finally:
            if mailer:
                mailer.close()
    return done


@contextmanager
def _open_journal(archive: Path, dry_run: bool) -> Generator[Journal]:
    """Opens the archive, locked against another dispatch. A dry run makes and locks nothing."""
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


def _pending_documents(
    entries: Sequence[Entry],
    catalogue: Catalogue,
    packer: Packer,
    journal: Journal,
    reissue: bool,
    done: Dispatched,
) -> list[_Pending]:
    """The documents still to deliver. The others are counted or explained in `done`."""
    pending: list[_Pending] = []
    uncatalogued: Counter[str] = Counter()
    for entry in entries:
        try:
            if (row := row_of(entry, catalogue)) is None:
                uncatalogued[entry.form] += 1
                continue
            version = _archived_version(entry, journal, reissue)
            if version and journal.was_delivered(version, *packer.route(entry, row)):
                done.earlier += 1
            else:
                pending.append(_Pending(entry=entry, row=row))
        except DocumentFault as fault:
            done.left[entry.path] = str(fault)
    if uncatalogued:
        done.warnings.append(
            f"{count(uncatalogued.total(), 'document')} must be sent by other means, since the"
            f" catalogue has no row for form {', '.join(sorted(uncatalogued))}"
        )
    if unsigned := {entry.form for entry in entries if goes_unsigned(entry, catalogue)}:
        done.warnings.append(
            f"send form {', '.join(sorted(unsigned))} with no electronic signature"
        )
    return pending


def _archived_version(entry: Entry, journal: Journal, reissue: bool) -> Version | None:
    """The archive's latest version if it is this very document, or None if this is a new one.

    A document that a later version has replaced is refused, unless it is reissued.
    """
    versions = journal.versions(entry)
    same = [version for version in versions if version.sha256 == entry.sha256]
    if not same:
        return None
    latest = versions[-1]
    if same[-1] == latest:
        return latest
    if reissue:
        return None
    raise DocumentFault(
        f"it is version {same[-1].version}, which {latest.name} has replaced;"
        " --reissue sends it as a new version"
    )


def _send_all(
    pending: Sequence[_Pending],
    packer: Packer,
    send: Callable[[Parcel], None],
    done: Dispatched,
) -> None:
    """Sends the documents, and records each outcome in `done`.

    Those that are deferred are tried again together, after a pause, so none holds up the rest.
    """
    for pause in (0, *RETRY_SECONDS):
        if not pending:
            break
        time.sleep(pause)
        deferred: list[_Pending] = []
        outage: UnreachableError | None = None
        for entry, row in with_progress(pending, len(pending), "documents"):
            try:
                parcel = packer.pack(entry, row)
                if outage and parcel.channel is Channel.SMTP:
                    raise DeferredError(str(outage))
                send(parcel)
                done.sent.append(Sent(entry=entry, channel=parcel.channel, target=parcel.target))
                done.left.pop(entry.path, None)
            except DocumentFault as fault:
                done.left[entry.path] = str(fault)
            except DeferredError as error:
                if isinstance(error, UnreachableError):
                    outage = error
                done.left[entry.path] = f"{error}; run again later"
                deferred.append(_Pending(entry=entry, row=row))
        pending = deferred


def _missed_deadlines(entries: Sequence[Entry]) -> list[str]:
    """A warning for each deadline that has passed in Moscow."""
    today = now().astimezone(MOSCOW).date().isoformat()
    late = Counter(entry.due for entry in entries if entry.due and entry.due < today)
    return [
        f"the deadline of {day} has passed for {count(number, 'document')}"
        for day, number in sorted(late.items())
    ]
