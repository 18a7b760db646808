"""One function for each command that signs, sends or keeps documents."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime, time
from pathlib import Path
from typing import TYPE_CHECKING

from ..calc.errors import OremError
from ..calc.money import exactly
from ..calc.period import Period
from .arguments import PathName, as_date, as_library, as_path, as_period, form_name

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
    senders: Iterable[str] = (),
    again: bool = False,
    passphrase: Callable[[Path], str] | None = None,
    own_forms: PathName | None = None,
) -> "Signed":
    """Sign each document with its sender's key, or through the user's own command."""
    from .exchange.signing import sign_folder

    if command is None and keys is None:
        raise OremError("give a folder of keys, or a signing command")
    signer = _keys(keys or "", passphrase) if command is None else command
    return sign_folder(Path(folder), signer, list(senders), again, as_library(own_forms).catalogue)


def verify(
    path: PathName,
    ca: PathName,
    *,
    crl: PathName | None = None,
    on: str | date | None = None,
    own_forms: PathName | None = None,
) -> "dict[str, Verdict]":
    """The verdict on each document's signature, as of now or of noon on a given day."""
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
    return enclose_file(Path(file), Path(folder), code, participant, as_period(period), catalogue)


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
    addresses: Mapping[str, str] | None = None,
    reissue: bool = False,
    dry_run: bool = False,
    own_forms: PathName | None = None,
) -> "Dispatched":
    """Deliver what is left to deliver. The three folders stand beside the archive by default."""
    from ..edo.crypto.verification import Verifier
    from ..edo.mail.smtp import Mailer
    from ..edo.routes import Channel
    from .exchange.dispatching import dispatch_folder

    named = {Channel.PORTAL: portal, Channel.HANDOVER: handover, Channel.OUTBOX: outbox}
    places = {c: Path(path or Path(archive).parent / c).resolve() for c, path in named.items()}
    key_folder = _keys(keys, None)
    return dispatch_folder(
        Path(folder),
        Path(archive),
        library=as_library(own_forms),
        keys=key_folder,
        verifier=Verifier(as_path(ca) or key_folder.authority, as_path(crl)),
        mailer=None if smtp is None else Mailer(smtp, as_path(smtp_ca)),
        places=places,
        addresses=addresses or {},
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

    paths = list(map(Path, messages))
    files = [
        f for path in paths for f in (sorted(path.rglob("*.eml")) if path.is_dir() else [path])
    ]
    if missing := [path for path in paths if not path.exists()] or paths * (not files):
        raise OremError(f"there is no message at {missing[0]}")
    folder = _keys(keys, passphrase)
    verifier = Verifier(as_path(ca) or folder.authority, as_path(crl))
    library = as_library(own_forms)
    return [
        arrival
        for file in files
        for arrival in receive_message(file, folder, verifier, library, as_path(out))
    ]


def archive_find(archive: PathName, **search: str | None) -> "list[Archived]":
    """The archived documents with a given `recipient`, `period`, `form` and `contract`."""
    from ..edo.archive import Archive
    from ..edo.archive.database import connected

    with connected(Path(archive)) as database:
        return Archive(database).find(_search(**search))


def archive_extract(archive: PathName, out: PathName, **search: str | None) -> list[Path]:
    """Write the documents found, with their signatures, into a folder for each recipient."""
    from .exchange.archiving import extract_found

    return extract_found(Path(archive), Path(out), _search(**search))


def archive_audit(archive: PathName, *, ca: PathName | None = None) -> tuple[int, list[str]]:
    """Check every hash and signature. Returns the number of documents, and the findings."""
    from .exchange.archiving import audit

    return audit(Path(archive), as_path(ca))


def archive_receipts(archive: PathName, *messages: PathName) -> tuple[list[str], list[str]]:
    """File receipts. Returns the documents that they confirm, and the findings."""
    from .exchange.archiving import file_receipts

    return file_receipts(Path(archive), list(map(Path, messages)))


def _keys(folder: PathName, passphrase: Callable[[Path], str] | None) -> "KeyFolder":
    from ..edo.crypto.keys import KeyFolder, passphrase_from_environment

    return KeyFolder(Path(folder), passphrase or passphrase_from_environment)


def _search(
    recipient: str | None = None,
    period: str | None = None,
    form: str | None = None,
    contract: str | None = None,
) -> "Search":
    from ..edo.archive import Search

    return Search(recipient, period and str(as_period(period)), form and form_name(form), contract)
