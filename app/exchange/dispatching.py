"""`orem dispatch`: what is left to send, and sending it."""

import time
from collections import Counter
from collections.abc import Callable, Collection, Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from sqlite3 import Connection
from typing import NamedTuple

from filelock import FileLock, Timeout

from ...calc.errors import OremError
from ...edo.archive.database import connected
from ...edo.archive.history import History, Record
from ...edo.archive.journal import Journal
from ...edo.crypto.keys import KeyFolder
from ...edo.crypto.provider import Provider
from ...edo.crypto.verification import Verifier
from ...edo.delivery import Notice, deliver, deliver_notice, flush_folder
from ...edo.errors import DocumentFault
from ...edo.mail.smtp import DeferredError, Mailer, UnreachableError
from ...edo.parcels import Parcel
from ...edo.routes import Channel, goes_unsigned
from ...forms.library import Library
from ...forms.manifest import Entry, read_manifest
from ...language import tr, tr_constant, tr_plural
from ..folder_lock import changing
from ..progress import with_progress
from . import MOSCOW, now
from .addresses import AddressBook
from .archive_note import ArchiveNote
from .certificates import RecipientCertificates
from .packing import Packer
from .selecting import Pending, changes_for, select
from .seniority import Seniority
from .withdrawing import Withdrawals

RETRY_SECONDS = (1, 2, 4, 8)


class Sent(NamedTuple):
    entry: Entry
    channel: Channel
    target: str


@dataclass
class Dispatched:
    """What `dispatch` did."""

    places: Mapping[Channel, Path]
    sent: list[Sent] = field(default_factory=list[Sent])
    """What was delivered now, or in a dry run what would be."""
    earlier: int = 0
    """The number of documents that an earlier dispatch delivered."""
    left: dict[str, str] = field(default_factory=dict[str, str])
    """Why each document or notice that should have gone did not, by its path."""
    warnings: list[str] = field(default_factory=list[str])
    not_for_dispatch: dict[str, str] = field(default_factory=dict[str, str])
    """Why each of the folder's other documents is not for a dispatch to send, by its path."""
    withdrawn: list[str] = field(default_factory=list[str])
    """The documents that were sent, and that this dispatch found no longer due."""
    told: list[str] = field(default_factory=list[str])
    """The withdrawn documents whose recipients were told now."""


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
    provider: Provider | None = None,
    new_archive: bool = False,
    tell_withdrawn: bool = False,
    accept_certificates: Collection[str] = (),
    on_change: Callable[[str], None] | None = None,
) -> Dispatched:
    """Delivers the documents of a run's folder that the archive does not show as delivered."""
    in_use = {way: path for way, path in places.items() if not (mailer and way is Channel.OUTBOX)}
    with nullcontext() if dry_run else changing(folder):
        manifest = read_manifest(folder)
        book = AddressBook(folder, manifest, addresses)
        book.require_known(accept_certificates, "--accept-certificate")
        note = ArchiveNote(folder, archive, new_archive)
        with _open_archive(archive, dry_run) as database:
            journal, history = Journal(database), History(database)
            last_addresses = history.last_addresses()
            former_parties = {entry.recipient for entry in manifest.superseded}
            book.fall_back_on({p: last_addresses[p] for p in former_parties & set(last_addresses)})
            certificates = RecipientCertificates(
                keys, book.names, history.certificates(), accept_certificates
            )
            packer = Packer(folder, library, certificates, verifier, book, in_use, note.folder_id)
            seniority = Seniority(folder, manifest, history)
            chosen = select(folder, manifest, library, packer, journal, seniority, reissue)
            done = Dispatched(
                places=in_use,
                earlier=chosen.earlier,
                left=chosen.left,
                warnings=book.warnings,
                not_for_dispatch=chosen.not_for_dispatch,
            )
            for change in changes_for(chosen.routed, book, certificates, last_addresses):
                done.warnings.append(change)
                if on_change:
                    on_change(change)
            done.warnings += _warnings(manifest.documents, chosen.without_row, library)
            done.warnings += _missed_deadlines([each.entry for each in chosen.pending])
            courier = _Courier(database, note, mailer, places[Channel.OUTBOX], provider, dry_run)
            try:
                _send_all(chosen.pending, packer, courier.send, done)
                withdrawals = Withdrawals(folder, manifest, library, history, seniority)
                withdrawn = list(withdrawals.find(chosen.doubtful_periods))
                done.withdrawn = [_path_of(each) for each in withdrawn if not each[-1].is_withdrawn]
                courier.mark(withdrawn, withdrawals.written)
                if tell_withdrawn:
                    _tell(withdrawn, packer, book, courier, done)
                elif untold := [each for each in withdrawn if not history.notices(each[-1].id)]:
                    done.warnings.append(_untold(len(untold)))
            finally:
                courier.close(is_paired=bool(done.earlier))
    if note.warning:
        done.warnings.append(note.warning)
    return done


class _Courier:
    """Does all that a dry run must not: it sends, and writes to the archive and the folder."""

    def __init__(
        self,
        database: Connection,
        note: ArchiveNote,
        mailer: Mailer | None,
        outbox: Path,
        provider: Provider | None,
        dry_run: bool,
    ) -> None:
        self._journal, self.history = Journal(database), History(database)
        self._note, self._mailer, self._outbox = note, mailer, outbox
        self._provider, self._dry_run = provider, dry_run
        self._has_begun = False

    def send(self, parcel: Parcel) -> None:
        if self._dry_run:
            return
        if not self._has_begun:  # Before anything goes, since the process may be killed.
            self._note.save(self.history)
            self._has_begun = True
        deliver(parcel, self._journal, self._mailer, self._outbox, now(), self._provider)

    def mark(self, withdrawn: Sequence[Sequence[Record]], written: float) -> None:
        new = [versions[-1].id for versions in withdrawn if not versions[-1].is_withdrawn]
        if new and not self._dry_run:
            self.history.withdraw(new, now(), written)

    def tell(self, notice: Notice) -> None:
        if not self._dry_run:
            deliver_notice(notice, self._mailer, self._outbox, now())
            self.history.add_notice(notice.versions[-1].id, notice.channel, notice.target, now())

    def close(self, is_paired: bool) -> None:
        """`is_paired` says that the archive held documents of the folder before."""
        if self._mailer:
            self._mailer.close()
        if (self._has_begun or is_paired) and not self._dry_run:
            self._note.save(self.history)


@contextmanager
def _open_archive(archive: Path, dry_run: bool) -> Generator[Connection]:
    """Opens the archive, locked against another dispatch. A dry run makes and locks nothing."""
    if dry_run:
        with connected(archive if archive.exists() else None) as database:
            yield database
        return
    archive = archive.resolve()
    new_folders = [folder for folder in archive.parents if not folder.exists()]
    archive.parent.mkdir(parents=True, exist_ok=True)
    for folder in new_folders:
        flush_folder(folder.parent)
    try:
        lock = FileLock(archive.with_name(f".{archive.name}.lock")).acquire(blocking=False)
    except Timeout:
        raise OremError(
            tr("another dispatch is using {archive}; wait for it to end", archive=archive)
        ) from None
    with lock, connected(archive, create=True) as database:
        yield database


def _warnings(
    entries: Sequence[Entry], without_row: Sequence[Entry], library: Library
) -> Iterator[str]:
    if without_row:
        forms = ", ".join(sorted({entry.form for entry in without_row}))
        yield tr_plural(
            "{count:,} document must be sent by other means, since the catalogue has no row for"
            " form {forms}",
            "{count:,} documents must be sent by other means, since the catalogue has no row for"
            " form {forms}",
            len(without_row),
            forms=forms,
        )
    if unsigned := {entry.form for entry in entries if goes_unsigned(entry, library.catalogue)}:
        yield tr(
            "send form {forms} with no electronic signature", forms=", ".join(sorted(unsigned))
        )


def _untold(documents: int) -> str:
    return tr_plural(
        "the recipients of {count:,} withdrawn document have not been told;"
        " --tell-withdrawn tells them",
        "the recipients of {count:,} withdrawn documents have not been told;"
        " --tell-withdrawn tells them",
        documents,
    )


def _path_of(versions: Sequence[Record]) -> str:
    """The recipient and the name of the last version that went."""
    sent = [version for version in versions if version.channel][-1]
    return f"{sent.recipient}/{sent.name}"


def _tell(
    withdrawn: Sequence[Sequence[Record]],
    packer: Packer,
    book: AddressBook,
    courier: _Courier,
    done: Dispatched,
) -> None:
    """Tells the recipients of withdrawn documents, each in the way that its document went."""
    book.fall_back_on(courier.history.last_addresses())
    for versions in withdrawn:
        latest, path = versions[-1], _path_of(versions)
        way = Channel([version.channel for version in versions if version.channel][-1])
        try:
            channel, target = packer.route(latest.recipient, way)
            if courier.history.notices(latest.id) & {(channel, target), (Channel.SMTP, target)}:
                continue
            reply_address = book.of(latest.sender) if channel.is_mail else ""
            courier.tell(
                Notice(
                    versions=versions, channel=channel, target=target, reply_address=reply_address
                )
            )
            done.told.append(path)
        except (DeferredError, DocumentFault) as error:
            # As a key it is English in any language.
            notice = tr_constant("the notice of withdrawal of {path}", path=path)
            done.left[notice] = str(error)


def _send_all(
    pending: Sequence[Pending],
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
        deferred: list[Pending] = []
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
                done.left[entry.path] = tr("{error}; run again later", error=error)
                deferred.append(Pending(entry=entry, row=row))
        pending = deferred


def _missed_deadlines(entries: Sequence[Entry]) -> list[str]:
    """A warning for each deadline that has passed in Moscow."""
    today = now().astimezone(MOSCOW).date().isoformat()
    late = Counter(entry.due for entry in entries if entry.due and entry.due < today)
    return [
        tr_plural(
            "the deadline of {day} has passed for {count:,} document",
            "the deadline of {day} has passed for {count:,} documents",
            number,
            day=_as_date(day),
        )
        for day, number in sorted(late.items())
    ]


def _as_date(day: str) -> date | str:
    with suppress(ValueError):  # The manifest may have been edited.
        return date.fromisoformat(day)
    return day
