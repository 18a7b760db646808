"""Delivering one parcel, with the journal written before and after."""

import os
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from ..calc.period import Period
from ..forms.display import period_in_words
from ..forms.manifest import SIGNATURE_SUFFIX
from ..language import text_of, tr
from ..system.open_files import replace
from ..system.paths import user_path
from .archive.history import Record
from .archive.journal import Journal, Version
from .crypto.provider import Provider
from .errors import DocumentFault
from .mail.messages import ENVELOPE_SUFFIX, WITHDRAWAL_SUBJECT, Letter, compose
from .mail.smtp import DeferredError, Mailer
from .parcels import Outcome, Parcel
from .routes import Channel


def deliver(
    parcel: Parcel,
    journal: Journal,
    mailer: Mailer | None,
    outbox: Path,
    moment: datetime,
    provider: Provider | None = None,
) -> None:
    """Delivers a parcel and records the attempt. With no mailer, mail goes into `outbox`."""
    content = _as_sent(parcel, provider)
    versions, attempt = journal.begin(parcel, moment)
    name = versions[-1].name
    files = {name + ENVELOPE_SUFFIX if parcel.row.encrypt else name: content}
    if parcel.signature:
        files[name + SIGNATURE_SUFFIX] = parcel.signature
    try:
        if parcel.channel.is_mail:
            _post(_letter(parcel, versions), files, mailer, outbox / f"{name}.eml", moment)
        else:
            _write_into_folder(files, user_path(parcel.target))
    except (DeferredError, DocumentFault) as error:
        outcome = Outcome.DEFERRED if isinstance(error, DeferredError) else Outcome.REFUSED
        journal.end(attempt, outcome, text_of(error).english)  # Whatever language is spoken.
        raise
    journal.end(attempt, Outcome.DELIVERED)


class Notice(NamedTuple):
    """The word to a recipient that a document is withdrawn."""

    versions: Sequence[Record]
    channel: Channel
    target: str
    reply_address: str


def deliver_notice(notice: Notice, mailer: Mailer | None, outbox: Path, moment: datetime) -> None:
    """Delivers a notice of withdrawal. It is neither signed nor encrypted, so it holds no sums."""
    latest = notice.versions[-1]
    sent = [version for version in notice.versions if version.channel]
    lines = [
        "Документ отозван: после пересчета он не подлежит направлению.",
        f"Расчетный период: {period_in_words(Period.parse(latest.period))}",
    ]
    for version in sent:
        lines += [f"Файл: {version.name}", f"SHA-256: {version.sha256}"]
    text, name = "\n".join(lines), f"{latest.name}.withdrawn"
    if not notice.channel.is_mail:
        write_durably(user_path(notice.target) / f"{name}.txt", f"{text}\n".encode("utf-8-sig"))
        return
    letter = Letter(
        sender=notice.reply_address,
        recipient=notice.target,
        message_id=f"<withdrawn.{latest.message_id.removeprefix('<')}",
        subject=f"{WITHDRAWAL_SUBJECT} {latest.code} {latest.recipient} {latest.period}",
        text=text,
        corrects=sent[-1].message_id,
    )
    _post(letter, {}, mailer, outbox / f"{name}.eml", moment)


def _post(
    letter: Letter, files: dict[str, bytes], mailer: Mailer | None, file: Path, moment: datetime
) -> None:
    """Hands a message to the mailer, or with none writes it into `file`."""
    message = compose(letter, files, moment)
    if mailer:
        mailer.send(letter.sender, letter.recipient, message)
    else:
        write_durably(file, message)


def _as_sent(parcel: Parcel, provider: Provider | None) -> bytes:
    """The document, encrypted if its row says so. With no provider, the GOST engine does it."""
    if not parcel.row.encrypt:
        return parcel.content
    if parcel.certificate is None:
        raise DocumentFault(tr("it must be encrypted, and there is no certificate"))
    if provider is None:
        from .crypto.engine import EngineProvider

        provider = EngineProvider(None)
    return provider.encrypt(parcel.content, parcel.certificate)


def _letter(parcel: Parcel, versions: Sequence[Version]) -> Letter:
    """The headers and text of the message that carries the latest version."""
    entry, latest = parcel.entry, versions[-1]
    subject = f"{parcel.row.code} {entry.recipient} {entry.period}"
    lines = [
        f"{parcel.row.name}.",
        f"Расчетный период: {period_in_words(Period.parse(entry.period))}",
        f"Файл: {latest.name}",
        f"SHA-256: {entry.sha256}",
    ]
    replaced = versions[-2] if latest.version > 1 else None
    if replaced:
        subject += f" v{latest.version}"
        if replaced.withdrawn is None:
            lines.append(f"Исправленный документ: заменяет {replaced.name}.")
        else:
            lines.append(f"Документ направлен вновь: заменяет отозванный {replaced.name}.")
    return Letter(
        sender=parcel.reply_address,
        recipient=parcel.target,
        message_id=latest.message_id,
        subject=subject,
        text="\n".join(lines),
        wants_receipt=parcel.row.confirm_receipt,
        corrects=replaced.message_id if replaced else None,
    )


def _write_into_folder(files: dict[str, bytes], folder: Path) -> None:
    """Writes the files, the signature first, so that nobody finds the document unsigned."""
    document_name = next(iter(files))
    document = folder / document_name
    is_envelope = document_name.endswith(ENVELOPE_SUFFIX)  # It differs each time it is made.
    if not is_envelope and document.is_file() and document.read_bytes() != files[document_name]:
        raise DocumentFault(
            tr("{document} is there already, with other content", document=document)
        )
    for name, content in reversed(files.items()):
        write_durably(folder / name, content)


def write_durably(file: Path, content: bytes) -> None:
    """Writes a file whole and flushes it to disk, since the journal will call it delivered."""
    new_folders = [folder for folder in file.parents if not folder.exists()]
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(f".{file.name}.partial")
    try:
        with partial.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        replace(partial, file)
    finally:
        with suppress(OSError):
            partial.unlink()
    for each in (file, *new_folders):
        flush_folder(each.parent)


def flush_folder(folder: Path) -> None:
    """Flushes a folder's list of names to disk. Windows and some file systems cannot."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
