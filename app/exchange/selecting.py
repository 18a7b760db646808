"""Sorting a folder's documents: what is to go, what went before, and what stays and why."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...calc.period import Period
from ...edo.archive.journal import Journal, series_of
from ...edo.errors import DocumentFault
from ...edo.routes import channel_of, row_of, why_not_sent
from ...forms.catalogue import CatalogueRow
from ...forms.library import Library
from ...forms.manifest import SIGNATURE_SUFFIX, Entry, Manifest
from ...language import tr
from .addresses import AddressBook
from .certificates import RecipientCertificates
from .ownership import require_sound_entry
from .packing import Packer
from .seniority import Seniority

_DOCUMENT_PATH = re.compile(r"([^/]+)/[0-9]{8}_\1_.+\.(xlsx?|xml|docx|pdf)")


class Pending(NamedTuple):
    """A document with its row."""

    entry: Entry
    row: CatalogueRow


@dataclass
class Selection:
    pending: list[Pending] = field(default_factory=list[Pending])
    routed: list[Pending] = field(default_factory=list[Pending])
    """Those that are pending, and those that were delivered."""
    earlier: int = 0
    left: dict[str, str] = field(default_factory=dict[str, str])
    not_for_dispatch: dict[str, str] = field(default_factory=dict[str, str])
    without_row: list[Entry] = field(default_factory=list[Entry])
    doubtful_periods: set[str] = field(default_factory=set[str])
    """Those in which the manifest is at fault, and so cannot tell what is due."""


def select(
    folder: Path,
    manifest: Manifest,
    library: Library,
    packer: Packer,
    journal: Journal,
    seniority: Seniority,
    reissue: bool,
) -> Selection:
    """Sorts the current documents, and those of earlier months that still stand."""
    chosen = Selection(not_for_dispatch=dict(_passed_over(folder, manifest, journal)))
    for entry, row in _with_rows(manifest, library, chosen):
        try:
            if party := packer.missing_operator(entry, row):
                chosen.not_for_dispatch[entry.path] = tr(
                    "{party} has no e-mail address; to send it, give --address {party}=…",
                    party=party,
                )
                continue
            versions = journal.versions(entry)
            if versions and versions[-1].stands_for(entry):
                route = packer.route(entry.recipient, channel_of(row))
                if journal.was_delivered(versions[-1], *route):
                    chosen.earlier += 1
                    chosen.routed.append(Pending(entry=entry, row=row))
                    continue
            elif not reissue and (cause := seniority.why_older(entry, versions)):
                raise DocumentFault(tr("{cause}; --reissue sends it as a new version", cause=cause))
            chosen.pending.append(Pending(entry=entry, row=row))
        except DocumentFault as fault:
            chosen.left[entry.path] = str(fault)
    for entry, _ in chosen.pending:
        if seniority.is_as_old_as_its_batch(entry):
            chosen.left[entry.path] = tr(
                "the archive holds a later issue of {period} than this folder; --reissue"
                " sends it all the same",
                period=Period.parse(entry.period),
            )
    chosen.pending = [each for each in chosen.pending if each.entry.path not in chosen.left]
    chosen.routed += chosen.pending
    return chosen


def changes_for(
    documents: Sequence[Pending],
    book: AddressBook,
    certificates: RecipientCertificates,
    last_addresses: Mapping[str, str],
) -> Iterator[str]:
    """Says which of the recipients' addresses and certificates differ from those last used.

    It also says whose unencrypted mail goes to an address that another party has.
    """
    by_mail: set[str] = set()
    for entry, row in documents:
        with suppress(DocumentFault):  # Here and below, packing reports it.
            if channel_of(row).is_mail:
                by_mail.add(entry.recipient)
    for party in sorted(by_mail & last_addresses.keys()):
        with suppress(DocumentFault):
            if book.of(party).casefold() != last_addresses[party].casefold():
                yield (
                    tr(
                        "the address of {party} has changed since the last dispatch, from"
                        " {old_address} to {address}; it gets whatever of this folder it has not"
                        " had",
                        party=party,
                        old_address=last_addresses[party],
                        address=book.of(party),
                    )
                )
    in_clear = {entry.recipient for entry, row in documents if not row.encrypt}
    for party in sorted(by_mail & in_clear):
        with suppress(DocumentFault):
            if others := book.sharing_with(party):
                yield (
                    tr(
                        "the documents of {party} are not encrypted, and its address, {address}, is"
                        " also that of {others}",
                        party=party,
                        address=book.of(party),
                        others=", ".join(others),
                    )
                )
    for party in sorted({entry.recipient for entry, row in documents if row.encrypt}):
        with suppress(DocumentFault):
            if change := certificates.change(party):
                yield change


def _with_rows(manifest: Manifest, library: Library, chosen: Selection) -> list[Pending]:
    """The sound entries that have rows. The others are explained in `chosen`."""
    found: dict[str, Pending] = {}
    for entry in (*manifest.earlier_months, *manifest.documents):
        try:
            row = row_of(entry, library.catalogue)
            require_sound_entry(entry, row, library)
            if row is None:
                reason = why_not_sent(entry, library.catalogue)
                if reason is None:
                    raise DocumentFault(tr("the catalogue has no row for its code and edition"))
                chosen.not_for_dispatch[entry.path] = str(reason)
                chosen.without_row.append(entry)
                continue
            other = found.setdefault(series_of(entry), Pending(entry=entry, row=row)).entry
            if other.path != entry.path:
                chosen.left[other.path] = tr("the manifest lists two versions of it as current")
                raise DocumentFault(chosen.left[other.path])
        except DocumentFault as fault:
            chosen.left[entry.path] = str(fault)
            chosen.doubtful_periods |= {entry.period, str(manifest.period)}
    return [each for each in found.values() if each.entry.path not in chosen.left]


def _passed_over(folder: Path, manifest: Manifest, journal: Journal) -> Iterator[tuple[str, str]]:
    """The files that are not listed, or were set aside before they went, with the reason."""
    standing = {entry.identity for entry in (*manifest.documents, *manifest.earlier_months)}
    for entry in manifest.superseded:
        if entry.identity not in standing and not journal.versions(entry):
            yield (
                entry.path,
                tr(
                    "it is signed, but a later run set it aside; it is of {period}",
                    period=Period.parse(entry.period),
                ),
            )
    listed = {path for e in (*manifest.documents, *manifest.superseded) for path in e.hashes}
    for signature in sorted(folder.glob(f"*/*{SIGNATURE_SUFFIX}")):
        document = signature.with_suffix("")
        path = document.relative_to(folder).as_posix()
        if path not in listed and document.is_file():
            listed.add(path)
            yield path, tr("it is signed, but the manifest does not list it")
    for document in sorted(folder.glob("*/*")):
        path = document.relative_to(folder).as_posix()
        if path not in listed and _DOCUMENT_PATH.fullmatch(path):
            yield path, tr("it is named like a document, but the manifest does not list it")
