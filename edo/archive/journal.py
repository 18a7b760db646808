"""The archive as dispatch uses it: versions of documents, and each attempt to deliver them."""

import re
import sqlite3
from datetime import datetime
from pathlib import PurePosixPath
from typing import NamedTuple

from ...forms.manifest import Entry, sha256
from ...system.paths import user_path
from ..parcels import Outcome, Parcel
from ..routes import Channel, retained_until

_ADD_SIGNATURE = """
INSERT OR IGNORE INTO signatures (document, at, sha256, content)
VALUES (:document, :at, :sha256, :signature)
"""
_ADD_ATTEMPT = """
INSERT INTO deliveries (document, signature, at, channel, target, outcome, detail)
VALUES (:document, (SELECT id FROM signatures WHERE document = :document AND sha256 = :sha256),
    :at, :channel, :target, :outcome, '')
"""
_VERSIONS = """
SELECT id, version, name, sha256, message_id, origins.written, withdrawals.written AS withdrawn
FROM documents
    LEFT JOIN origins ON origins.document = id
    LEFT JOIN withdrawals ON withdrawals.document = id
WHERE series = ? ORDER BY version
"""


class Version(NamedTuple):
    """One version of a document in the archive. A correction is the next version."""

    id: int
    version: int
    name: str
    sha256: str
    message_id: str
    written: float | None = None
    """Its file's time of change in the output folder. None if it was archived in format 1."""
    withdrawn: float | None = None
    """The time of change of the manifest that withdrew it, if one did."""

    def stands_for(self, entry: Entry) -> bool:
        """Whether it is this very document, and is not withdrawn."""
        return self.sha256 == entry.sha256 and self.withdrawn is None


class Journal:
    """Records what is sent, and tells what was sent before."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def versions(self, entry: Entry) -> list[Version]:
        """The archived versions of a document, oldest first."""
        return [Version(**row) for row in self._database.execute(_VERSIONS, [series_of(entry)])]

    def was_delivered(self, version: Version, channel: Channel, target: str) -> bool:
        """Whether this version needs no delivery by this channel to this target.

        Mail that a server took counts for the same address, and then for the outbox too. A folder
        that has moved with the document in it counts as the same folder.
        """
        rows = self._database.execute(
            "SELECT channel, target FROM deliveries WHERE document = ? AND outcome = ? ORDER BY id",
            [version.id, Outcome.DELIVERED],
        ).fetchall()

        def targets(way: Channel) -> list[str]:
            return [row["target"] for row in rows if row["channel"] == way]

        if not channel.is_mail:
            earlier = targets(channel)
            file = user_path(target) / version.name
            return target in earlier or (bool(earlier) and file.is_file())
        addresses = targets(Channel.SMTP)
        if channel is Channel.OUTBOX:
            addresses += targets(Channel.OUTBOX)[-1:]  # It holds only the last message.
        return target.casefold() in map(str.casefold, addresses)

    def begin(self, parcel: Parcel, moment: datetime) -> tuple[list[Version], int]:
        """Stores the document, its signature and the attempt, before anything is sent.

        Returns the document's versions, with this one last, and the attempt's id for `end`.
        """
        with self._database:
            versions = self.versions(parcel.entry)
            if not versions or not versions[-1].stands_for(parcel.entry):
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
            if parcel.signature:
                self._database.execute(_ADD_SIGNATURE, values)
            attempt = self._database.execute(_ADD_ATTEMPT, values).lastrowid or 0
            if parcel.certificate:
                self._database.execute(
                    "INSERT INTO encryptions (delivery, certificate, subject) VALUES (?, ?, ?)",
                    [attempt, sha256(parcel.certificate), parcel.certificate_subject],
                )
        return versions, attempt

    def end(self, attempt: int, outcome: Outcome, detail: str = "") -> None:
        """Records how an attempt ended."""
        with self._database:
            self._database.execute(
                "UPDATE deliveries SET outcome = ?, detail = ? WHERE id = ?",
                [outcome, detail, attempt],
            )

    def _add_version(self, parcel: Parcel, earlier: list[Version], moment: datetime) -> Version:
        entry, row, number = parcel.entry, parcel.row, len(earlier) + 1
        series, name = series_of(entry), _unused_name(entry, earlier)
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
        if origin := parcel.origin:
            self._database.execute(
                "INSERT INTO origins (document, folder, path, written) VALUES (?, ?, ?, ?)",
                [document, origin.folder, origin.path, origin.written],
            )
        return Version(
            id=document, version=number, name=name, sha256=entry.sha256, message_id=message_id
        )


def _unused_name(entry: Entry, earlier: list[Version]) -> str:
    """The document's own file name, or one ending in `_vN` if an earlier version has that."""
    path, stem = PurePosixPath(entry.path), PurePosixPath(series_of(entry)).stem
    taken = {version.name for version in earlier}
    name, number = path.name, len(earlier) + 1
    while name in taken:
        name = f"{stem}_v{number}{path.suffix}"
        number += 1
    return name


def series_of(entry: Entry) -> str:
    """The key that all versions of one document share."""
    name = re.sub(r"_v[0-9]+(?=\.\w+$)", "", PurePosixPath(entry.path).name)
    return "/".join([entry.period, entry.sender, entry.recipient, entry.code or "", name])
