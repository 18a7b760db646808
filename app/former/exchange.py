"""The release's steps of sending and receiving, which took a folder of keys and a catalogue."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ...calc.period import Period
from ...edo.crypto.engine import EngineProvider
from ...edo.crypto.keys import KeyFolder
from ...edo.crypto.verification import Verifier
from ...edo.mail.messages import Incoming
from ...edo.mail.parts import Part
from ...edo.routes import Channel, channel_of
from ...forms.catalogue import Catalogue, CatalogueRow
from ...forms.library import Library
from ...forms.manifest import Entry, Manifest
from ...kinds.month.library import load_library
from ..exchange.addresses import AddressBook
from ..exchange.certificates import RecipientCertificates
from ..exchange.packing import Packer
from ..exchange.receiving import Arrival


def make_address_book(
    today: Callable[..., None],
    book: AddressBook,
    folder: Path,
    manifest: Manifest,
    given: Mapping[str, str],
) -> None:
    today(book, folder, manifest, given)


def enclose_file(
    today: Callable[..., Entry],
    file: Path,
    folder: Path,
    code: str,
    participant: str | None,
    period: Period,
    catalogue: Catalogue,
) -> Entry:
    library = replace(load_library(), catalogue=catalogue)
    return today(file, folder, code, participant, period, library)


def make_packer(
    today: Callable[..., None],
    packer: Packer,
    folder: Path,
    library: Library,
    keys: KeyFolder,
    verifier: Verifier,
    addresses: AddressBook,
    places: Mapping[Channel, Path],
) -> None:
    """It has no archive, so it knows neither earlier certificates nor the folder's identity."""
    certificates = RecipientCertificates(keys, addresses.names, used=(), accepted=())
    today(packer, folder, library, certificates, verifier, addresses, places, folder_id="")


def route(
    today: Callable[..., tuple[Channel, str]], packer: Packer, entry: Entry, row: CatalogueRow
) -> tuple[Channel, str]:
    return today(packer, entry.recipient, channel_of(row))


def receive_message(
    today: Callable[..., Iterator[Arrival]],
    file: Path,
    keys: KeyFolder,
    verifier: Verifier,
    library: Library,
    out: Path | None,
) -> Iterator[Arrival]:
    return today(file, EngineProvider(keys), verifier, library, out)


def make_incoming(
    today: Callable[..., Incoming],
    cls: type,
    subject: str,
    message_id: str,
    recipient: str,
    receipt_to: str,
    attachments: dict[str, bytes],
) -> Incoming:
    parts = [Part(name, content, subject) for name, content in attachments.items()]
    return today(cls, subject, message_id, recipient, receipt_to, parts)
