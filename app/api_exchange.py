"""One function for each command that sends or keeps documents."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ..calc.money import exactly
from ..calc.period import Period
from ..system.paths import user_path
from .api_signing import key_folder_at, provider_at
from .arguments import (
    PathName,
    as_addresses,
    as_library,
    as_names,
    as_path,
    as_period,
    form_name,
)

if TYPE_CHECKING:
    from ..edo.archive import Archived, Search
    from ..forms.manifest import Entry
    from .exchange.dispatching import Dispatched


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

    return enclose_file(
        user_path(file),
        user_path(folder),
        code=code,
        participant=participant,
        period=as_period(period),
        library=as_library(own_forms),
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
    provider: PathName | None = None,
    new_archive: bool = False,
    tell_withdrawn: bool = False,
    accept_certificates: str | Iterable[str] = (),
    on_change: Callable[[str], None] | None = None,
) -> "Dispatched":
    """Deliver the signed documents that have not been delivered yet.

    The folders `portal`, `outbox` and `handover` stand beside the archive by default.
    `addresses` replaces the run's own: a mapping, or `"CODE=EMAIL,CODE=EMAIL"`.
    `on_change` is told of each changed address or certificate before anything goes.
    """
    from ..edo.crypto.verification import Verifier
    from ..edo.mail.smtp import Mailer
    from ..edo.routes import Channel
    from .exchange.dispatching import dispatch_folder

    address_overrides = as_addresses(addresses or {})
    chosen = {Channel.PORTAL: portal, Channel.HANDOVER: handover, Channel.OUTBOX: outbox}
    places = {
        channel: user_path(path or user_path(archive).parent / channel.value).resolve()
        for channel, path in chosen.items()
    }
    key_folder = key_folder_at(keys, None)
    back_end = provider_at(provider, key_folder)
    return dispatch_folder(
        user_path(folder),
        user_path(archive),
        library=as_library(own_forms),
        keys=key_folder,
        verifier=Verifier(as_path(ca) or key_folder.authority, as_path(crl), provider=back_end),
        mailer=None if smtp is None else Mailer(smtp, as_path(smtp_ca)),
        places=places,
        addresses=address_overrides,
        reissue=reissue,
        dry_run=dry_run,
        provider=back_end,
        new_archive=new_archive,
        tell_withdrawn=tell_withdrawn,
        accept_certificates=as_names(accept_certificates),
        on_change=on_change,
    )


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

    with connected(user_path(archive)) as database:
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
    return extract_found(user_path(archive), user_path(out), search)


def archive_audit(
    archive: PathName, *, ca: PathName | None = None, provider: PathName | None = None
) -> tuple[int, list[str]]:
    """Check every hash and signature. Returns the number of documents, and the findings."""
    from .exchange.archiving import audit

    return audit(user_path(archive), as_path(ca), provider_at(provider, None))


def archive_receipts(archive: PathName, *messages: PathName) -> tuple[list[str], list[str]]:
    """Store receipts in the archive. Returns the documents they confirm, and the findings."""
    from .exchange.archiving import file_receipts

    return file_receipts(user_path(archive), list(map(user_path, messages)))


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
