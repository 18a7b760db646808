"""The archive as dispatch uses it: versions of documents, and each attempt to deliver them."""

import re
import sqlite3
from datetime import datetime
from pathlib import PurePosixPath
from typing import NamedTuple

from ...forms.manifest import Entry, sha256
from ..parcels import Outcome, Parcel
from ..routes import Channel, retained_until

_ADD_SIGNATURE = """
INSERT OR IGNORE INTO signatures (document, at, sha256, content)
VALUES (:document, :at, :sha256, :signature)
"""
_ADD_ATTEMPT = """
INSERT INTO deliveries (document, signature, at, channel, target, outcome, detail)
SELECT document, id, :at, :channel, :target, :outcome, ''
FROM signatures WHERE document = :document AND sha256 = :sha256
"""


class Version(NamedTuple):
    """One version of a document in the archive. A correction is the next version."""

    id: int
    version: int
    name: str
    sha256: str
    message_id: str


class Journal:
    """Records what is sent, and tells what was sent before."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def versions(self, entry: Entry) -> list[Version]:
        """The archived versions of a document, oldest first."""
        rows = self._database.execute(
            "SELECT id, version, name, sha256, message_id FROM documents"
            " WHERE series = ? ORDER BY version",
            [_series(entry)],
        )
        return [Version(**row) for row in rows]

    def was_delivered(self, version: Version, channel: Channel, target: str) -> bool:
        """Whether this version needs no delivery by this channel to this target.

        Mail that a server took counts for any address, and for the outbox. Any other delivery
        counts only for the same channel and target.
        """
        query = "SELECT channel, target FROM deliveries WHERE document = ? AND outcome = ?"
        deliveries = self._database.execute(query, [version.id, Outcome.DELIVERED]).fetchall()
        if channel.is_mail and any(each["channel"] == Channel.SMTP for each in deliveries):
            return True
        return any(each["channel"] == channel and each["target"] == target for each in deliveries)

    def begin(self, parcel: Parcel, moment: datetime) -> tuple[list[Version], int]:
        """Stores the document, its signature and the attempt, before anything is sent.

        Returns the document's versions, with this one last, and the attempt's id for `end`.
        """
        with self._database:
            versions = self.versions(parcel.entry)
            if not versions or versions[-1].sha256 != parcel.entry.sha256:
                versions.append(self._add_version(parcel, versions, moment))
            values = {
                "document": versions[-1].id,
                "at": moment.isoformat(),
                "sha256": sha256(parcel.signature),
                "signature": parcel.signature,
                "channel": parcel.channel,
                "target": parcel.target,
                "outcome": Outcome.BEGUN,
            }
            self._database.execute(_ADD_SIGNATURE, values)
            attempt = self._database.execute(_ADD_ATTEMPT, values)
        return versions, attempt.lastrowid or 0

    def end(self, attempt: int, outcome: Outcome, detail: str = "") -> None:
        """Records how an attempt ended."""
        with self._database:
            self._database.execute(
                "UPDATE deliveries SET outcome = ?, detail = ? WHERE id = ?",
                [outcome, detail, attempt],
            )

    def _add_version(self, parcel: Parcel, earlier: list[Version], moment: datetime) -> Version:
        entry, row, number = parcel.entry, parcel.row, len(earlier) + 1
        series, name = _series(entry), _unused_name(entry, earlier)
        digest = sha256(f"{series}\n{number}\n{entry.sha256}".encode())
        message_id = f"<{digest[:32]}@orem-forms.invalid>"
        until = retained_until(row, moment.date())
        values = {
            "series": series,
            "version": number,
            "name": name,
            "form": entry.form,
            "code": row.code,
            "oid": row.oid,
            "period": entry.period,
            "zone": entry.zone,
            "sender": entry.sender,
            "recipient": entry.recipient,
            "due": entry.due,
            "message_id": message_id,
            "wants_receipt": row.confirm_receipt,
            "retention": row.retention,
            "retain_until": until.isoformat() if until else None,
            "sha256": entry.sha256,
            "content": parcel.content,
        }
        placeholders = ", ".join(f":{column}" for column in values)
        insert = f"INSERT INTO documents ({', '.join(values)}) VALUES ({placeholders})"
        document = self._database.execute(insert, values).lastrowid or 0
        self._database.executemany(
            "INSERT INTO contracts (contract, document) VALUES (?, ?)",
            [(each, document) for each in parcel.contracts],
        )
        return Version(
            id=document, version=number, name=name, sha256=entry.sha256, message_id=message_id
        )


def _unused_name(entry: Entry, earlier: list[Version]) -> str:
    """The document's own file name, or one ending in `_vN` if an earlier version has that."""
    path, stem = PurePosixPath(entry.path), PurePosixPath(_series(entry)).stem
    taken = {version.name for version in earlier}
    name, number = path.name, len(earlier) + 1
    while name in taken:
        name = f"{stem}_v{number}{path.suffix}"
        number += 1
    return name


def _series(entry: Entry) -> str:
    """The key that all versions of one document share."""
    name = re.sub(r"_v[0-9]+(?=\.\w+$)", "", PurePosixPath(entry.path).name)
    return "/".join([entry.period, entry.sender, entry.recipient, entry.code or "", name])
