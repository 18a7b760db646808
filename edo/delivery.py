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
from .routes import Channel


def deliver(
    parcel: Parcel, journal: Journal, mailer: Mailer | None, outbox: Path, moment: datetime
) -> None:
    versions, attempt = journal.begin(parcel, moment)
    name = versions[-1].name
    try:
        files = _files(parcel, name)
        if parcel.channel in (Channel.PORTAL, Channel.HANDOVER):
            _publish(files, Path(parcel.target))
        else:
            message = compose(_letter(parcel, versions), files, moment)
            if mailer:
                mailer.send(parcel.reply_address, parcel.target, message)
            else:
                _place(outbox / f"{name}.eml", message)
    except (DeferredError, DocumentFault) as error:
        outcome = Outcome.DEFERRED if isinstance(error, DeferredError) else Outcome.REFUSED
        journal.end(attempt, outcome, str(error))
        raise
    journal.end(attempt, Outcome.DELIVERED)


def _files(parcel: Parcel, name: str) -> dict[str, bytes]:
    signature = {name + SIGNATURE_SUFFIX: parcel.signature}
    if not parcel.row.encrypt:
        return {name: parcel.content} | signature
    assert parcel.certificate
    envelope = libcrypto.encrypt(parcel.content, parcel.certificate)
    return {name + ENVELOPE_SUFFIX: envelope} | signature


def _letter(parcel: Parcel, versions: Sequence[Version]) -> Letter:
    entry, latest = parcel.entry, versions[-1]
    subject = f"{entry.code} {entry.recipient} {entry.period}"
    lines = [
        f"{parcel.row.name}.",
        f"Расчетный период: {period_in_words(Period.parse(entry.period))}",
        f"Файл: {latest.name}",
        f"SHA-256: {entry.sha256}",
    ]
    if latest.version > 1:
        subject += f" v{latest.version}"
        lines.append(f"Исправленный документ: заменяет {versions[-2].name}.")
    return Letter(
        sender=parcel.reply_address,
        recipient=parcel.target,
        message_id=latest.message_id,
        subject=subject,
        text="\n".join(lines),
        wants_receipt=parcel.row.confirm_receipt,
        corrects=versions[-2].message_id if latest.version > 1 else None,
    )


def _publish(files: dict[str, bytes], folder: Path) -> None:
    """The signature goes first, so that nobody finds the document unsigned."""
    name, content = next(iter(files.items()))
    is_plain = not name.endswith(ENVELOPE_SUFFIX)  # An envelope differs each time it is made.
    if is_plain and (folder / name).is_file() and (folder / name).read_bytes() != content:
        raise DocumentFault(f"{folder / name} is there already, with other content")
    for name, content in reversed(files.items()):
        _place(folder / name, content)


def _place(file: Path, content: bytes) -> None:
    """Whole and on the disk before the journal says so."""
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(f".{file.name}.partial")
    with partial.open("wb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())
    partial.replace(file)
