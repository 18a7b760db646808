"""Delivering one parcel, with the journal written before and after."""

import os
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from ..calc.period import Period
from ..forms.display import period_in_words
from ..forms.manifest import SIGNATURE_SUFFIX
from .archive.journal import Journal, Version
from .crypto import libcrypto
from .errors import DocumentFault
from .mail.messages import ENVELOPE_SUFFIX, Letter, compose
from .mail.smtp import DeferredError, Mailer
from .parcels import Outcome, Parcel


def deliver(
    parcel: Parcel, journal: Journal, mailer: Mailer | None, outbox: Path, moment: datetime
) -> None:
    """Delivers a parcel and records the attempt. With no mailer, mail goes into `outbox`."""
    versions, attempt = journal.begin(parcel, moment)
    name = versions[-1].name
    try:
        files = _files_to_send(parcel, name)
        if parcel.channel.is_mail:
            message = compose(_letter(parcel, versions), files, moment)
            if mailer:
                mailer.send(parcel.reply_address, parcel.target, message)
            else:
                _write_durably(outbox / f"{name}.eml", message)
        else:
            _write_into_folder(files, Path(parcel.target))
    except (DeferredError, DocumentFault) as error:
        outcome = Outcome.DEFERRED if isinstance(error, DeferredError) else Outcome.REFUSED
        journal.end(attempt, outcome, str(error))
        raise
    journal.end(attempt, Outcome.DELIVERED)


def _files_to_send(parcel: Parcel, name: str) -> dict[str, bytes]:
    """The document, encrypted if its row says so, and then its signature, by file name."""
    signature = {name + SIGNATURE_SUFFIX: parcel.signature}
    if not parcel.row.encrypt:
        return {name: parcel.content} | signature
    assert parcel.certificate
    envelope = libcrypto.encrypt(parcel.content, parcel.certificate)
    return {name + ENVELOPE_SUFFIX: envelope} | signature


def _letter(parcel: Parcel, versions: Sequence[Version]) -> Letter:
    """The headers and text of the message that carries the latest version."""
    entry, latest = parcel.entry, versions[-1]
    subject = f"{entry.code} {entry.recipient} {entry.period}"
    lines = [
        f"{parcel.row.name}.",
        f"Расчетный период: {period_in_words(Period.parse(entry.period))}",
        f"Файл: {latest.name}",
        f"SHA-256: {entry.sha256}",
    ]
    replaced = versions[-2] if latest.version > 1 else None
    if replaced:
        subject += f" v{latest.version}"
        lines.append(f"Исправленный документ: заменяет {replaced.name}.")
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
        raise DocumentFault(f"{document} is there already, with other content")
    for name, content in reversed(files.items()):
        _write_durably(folder / name, content)


def _write_durably(file: Path, content: bytes) -> None:
    """Writes a file whole and flushes it to disk, since the journal will call it delivered."""
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(f".{file.name}.partial")
    with partial.open("wb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())
    partial.replace(file)
