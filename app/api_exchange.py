"""One function for each command that signs, sends or keeps documents."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime, time
from pathlib import Path
from typing import TYPE_CHECKING

from ..calc.errors import OremError
from ..calc.money import exactly
from ..calc.period import Period
from .arguments import (
    PathName,
    as_addresses,
    as_date,
    as_library,
    as_names,
    as_path,
    as_period,
    form_name,
)

if TYPE_CHECKING:
    from ..edo.archive import Archived, Search
    from ..edo.crypto.keys import KeyFolder
    from ..edo.crypto.verification import Verdict
    from ..forms.manifest import Entry
    from .exchange.dispatching import Dispatched
    from .exchange.receiving import Arrival
    from .exchange.signing import Signed


def demo_keys(keys: PathName, folder: PathName, *, own_forms: PathName | None = None) -> list[Path]:
    """Make trial keys for each sender and recipient of a run's folder."""
    from .exchange import signing

    return signing.demo_keys(Path(keys), Path(folder), as_library(own_forms).catalogue)


def sign(
    folder: PathName,
    keys: PathName | None = None,
    *,
    command: str | None = None,
    senders: str | Iterable[str] = (),
    again: bool = False,
    passphrase: Callable[[Path], str] | None = None,
    own_forms: PathName | None = None,
) -> "Signed":
    """Sign each document with its sender's key, or through the user's own command.

    `senders` limits it to those parties' documents: `"ATS"`, `"ATS,CFR"` or a list.
    """
    from .exchange.signing import sign_folder

    if command is None and keys is None:
        raise OremError("give a folder of keys, or a signing command")
    signer = _key_folder(keys or "", passphrase) if command is None else command
    return sign_folder(
        Path(folder),
        signer,
        senders=as_names(senders),
        again=again,
        catalogue=as_library(own_forms).catalogue,
    )


def verify(
    path: PathName,
    ca: PathName,
    *,
    crl: PathName | None = None,
    on: str | date | None = None,
    own_forms: PathName | None = None,
) -> "dict[str, Verdict]":
    """The verdict on each document's signature, by path: as of now, or of noon in Moscow `on`."""
    from ..edo.crypto.verification import Verifier
    from .exchange import MOSCOW, now
    from .exchange.verifying import verify_path

    moment = now() if on is None else datetime.combine(as_date(on), time(12), MOSCOW)
    verifier = Verifier(Path(ca), as_path(crl))
    return verify_path(Path(path), verifier, moment, as_library(own_forms).catalogue)


def enclose(
    file: PathName,
    folder: PathName,
    *,
    code: str,
    period: str | Period,
    participant: str | None = None,
    own_forms: PathName | None = None,
) -> "Entry":
    """Add a ready file to a folder, to be signed and sent under a catalogue row."""
    from .exchange.enclosing import enclose_file

    catalogue = as_library(own_forms).catalogue
    return enclose_file(
        Path(file),
        Path(folder),
        code=code,
        participant=participant,
        period=as_period(period),
        catalogue=catalogue,
    )


@exactly
def dispatch(
    folder: PathName,
    keys: PathName,
    archive: PathName,
    *,
    smtp: str | None = None,
    smtp_ca: PathName | None = None,
    portal: PathName | None = None,
    outbox: PathName | None = None,
    handover: PathName | None = None,
    ca: PathName | None = None,
    crl: PathName | None = None,
    addresses: str | Mapping[str, str] | Iterable[str] | None = None,
    reissue: bool = False,
    dry_run: bool = False,
    own_forms: PathName | None = None,
) -> "Dispatched":
    """Deliver the signed documents that have not been delivered yet.

    The folders `portal`, `outbox` and `handover` stand beside the archive by default.
    `addresses` replaces the run's own: a mapping, or `"CODE=EMAIL,CODE=EMAIL"`.
    """
    from ..edo.crypto.verification import Verifier
    from ..edo.mail.smtp import Mailer
    from ..edo.routes import Channel
    from .exchange.dispatching import dispatch_folder

    address_overrides = as_addresses(addresses or {})
    chosen = {Channel.PORTAL: portal, Channel.HANDOVER: handover, Channel.OUTBOX: outbox}
    places = {
        channel: Path(path or Path(archive).parent / channel.value).resolve()
        for channel, path in chosen.items()
    }
    key_folder = _key_folder(keys, None)
    return dispatch_folder(
        Path(folder),
        Path(archive),
        library=as_library(own_forms),
        keys=key_folder,
        verifier=Verifier(as_path(ca) or key_folder.authority, as_path(crl)),
        mailer=None if smtp is None else Mailer(smtp, as_path(smtp_ca)),
        places=places,
        addresses=address_overrides,
        reissue=reissue,
        dry_run=dry_run,
    )


@exactly
def receive(
    *messages: PathName,
    keys: PathName,
    ca: PathName | None = None,
    crl: PathName | None = None,
    out: PathName | None = None,
    passphrase: Callable[[Path], str] | None = None,
    own_forms: PathName | None = None,
) -> "list[Arrival]":
    """Decrypt, verify and check the documents in .eml files, or in folders of them."""
    from ..edo.crypto.verification import Verifier
    from .exchange.receiving import receive_message

    files = _message_files([Path(message) for message in messages])
    key_folder = _key_folder(keys, passphrase)
    verifier = Verifier(as_path(ca) or key_folder.authority, as_path(crl))
    library = as_library(own_forms)
    return [
        arrival
        for file in files
        for arrival in receive_message(file, key_folder, verifier, library, as_path(out))
    ]


def archive_find(
    archive: PathName,
    *,
    recipient: str | None = None,
    period: str | None = None,
    form: str | None = None,
    contract: str | None = None,
) -> "list[Archived]":
    """The archived documents with a given `recipient`, `period`, `form` and `contract`."""
    from ..edo.archive import Archive
    from ..edo.archive.database import connected

    with connected(Path(archive)) as database:
        search = _search(recipient=recipient, period=period, form=form, contract=contract)
        return Archive(database).find(search)


def archive_extract(
    archive: PathName,
    out: PathName,
    *,
    recipient: str | None = None,
    period: str | None = None,
    form: str | None = None,
    contract: str | None = None,
) -> list[Path]:
    """Write the documents found, with their signatures, into a folder for each recipient."""
    from .exchange.archiving import extract_found

    search = _search(recipient=recipient, period=period, form=form, contract=contract)
    return extract_found(Path(archive), Path(out), search)


def archive_audit(archive: PathName, *, ca: PathName | None = None) -> tuple[int, list[str]]:
    """Check every hash and signature. Returns the number of documents, and the findings."""
    from .exchange.archiving import audit

    return audit(Path(archive), as_path(ca))


def archive_receipts(archive: PathName, *messages: PathName) -> tuple[list[str], list[str]]:
    """Store receipts in the archive. Returns the documents they confirm, and the findings."""
    from .exchange.archiving import file_receipts

    return file_receipts(Path(archive), list(map(Path, messages)))


def _key_folder(folder: PathName, passphrase: Callable[[Path], str] | None) -> "KeyFolder":
    from ..edo.crypto.keys import KeyFolder, passphrase_from_environment

    return KeyFolder(Path(folder), passphrase or passphrase_from_environment)


def _message_files(paths: list[Path]) -> list[Path]:
    """The files that are named, and the .eml files anywhere in the folders that are named."""
    files: list[Path] = []
    for path in paths:
        if not path.exists():
            raise OremError(f"there is no message at {path}")
        files += sorted(path.rglob("*.eml")) if path.is_dir() else [path]
    if paths and not files:
        raise OremError(f"there is no message at {paths[0]}")
    return files


def _search(
    *, recipient: str | None, period: str | None, form: str | None, contract: str | None
) -> "Search":
    from ..edo.archive import Search

    return Search(
        recipient=recipient,
        period=str(as_period(period)) if period else period,
        form=form_name(form) if form else form,
        contract=contract,
    )
