"""The archive as dispatch uses it: versions of documents, and each attempt to deliver them."""

import re
import sqlite3
from datetime import datetime
from itertools import count
from pathlib import PurePosixPath
from typing import NamedTuple

from ...forms.manifest import Entry, sha256
from ..parcels import Outcome, Parcel
from ..routes import Channel, retained_until


class Version(NamedTuple):
    id: int
    version: int
    name: str
    sha256: str
    message_id: str


class Journal:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def versions(self, entry: Entry) -> list[Version]:
        """Oldest first."""
        query = f"SELECT {', '.join(Version._fields)} FROM documents WHERE series = ? ORDER BY 2"
        return [Version(*row) for row in self._database.execute(query, [_series(entry)])]

    def was_delivered(self, version: Version, channel: Channel, target: str) -> bool:
        """A message in the outbox has not been sent, and a folder is not another folder."""
        query = "SELECT channel, target FROM deliveries WHERE document = ? AND outcome = ?"
        done = [tuple(r) for r in self._database.execute(query, [version.id, Outcome.DELIVERED])]
        by_mail = channel in (Channel.SMTP, Channel.OUTBOX) and Channel.SMTP in dict(done)
        return by_mail or (channel, target) in done

    def begin(self, parcel: Parcel, moment: datetime) -> tuple[list[Version], int]:
        """Stores the document and the attempt before anything leaves."""
        with self._database:
            versions = self.versions(parcel.entry)
            if not versions or versions[-1].sha256 != parcel.entry.sha256:
                versions.append(self._add_version(parcel, versions, moment))
            document, digest, at = versions[-1].id, sha256(parcel.signature), moment.isoformat()
            self._database.execute(
                "INSERT OR IGNORE INTO signatures VALUES (NULL, ?, ?, ?, ?)",
                [document, at, digest, parcel.signature],
            )
            attempt = self._database.execute(
                "INSERT INTO deliveries SELECT NULL, document, id, ?, ?, ?, ?, ''"
                " FROM signatures WHERE document = ? AND sha256 = ?",
                [at, parcel.channel, parcel.target, Outcome.BEGUN, document, digest],
            )
        return versions, attempt.lastrowid or 0

    def end(self, attempt: int, outcome: Outcome, detail: str = "") -> None:
        with self._database:
            self._database.execute(
                "UPDATE deliveries SET outcome = ?, detail = ? WHERE id = ?",
                [outcome, detail, attempt],
            )

    def _add_version(self, parcel: Parcel, earlier: list[Version], moment: datetime) -> Version:
        entry, row, number = parcel.entry, parcel.row, len(earlier) + 1
        series, path = _series(entry), PurePosixPath(entry.path)
        names = (f"{PurePosixPath(series).stem}_v{n}{path.suffix}" for n in count(max(2, number)))
        name = path.name
        while any(version.name == name for version in earlier):
            name = next(names)
        digest = sha256(f"{series}\n{number}\n{entry.sha256}".encode())
        message_id = f"<{digest[:32]}@orem-forms.invalid>"
        until = retained_until(row, moment.date())
        values = (
            series, number, name, entry.form, row.code, row.oid, entry.period, entry.zone,
            entry.sender, entry.recipient, entry.due, message_id, row.confirm_receipt,
            row.retention, until and until.isoformat(), entry.sha256, parcel.content,
        )  # fmt: skip
        insert = f"INSERT INTO documents VALUES (NULL{', ?' * len(values)})"
        document = self._database.execute(insert, values).lastrowid or 0
        self._database.executemany(
            "INSERT INTO contracts VALUES (?, ?)", [(each, document) for each in parcel.contracts]
        )
        return Version(document, number, name, entry.sha256, message_id)


def _series(entry: Entry) -> str:
    name = re.sub(r"_v[0-9]+(?=\.\w+$)", "", PurePosixPath(entry.path).name)
    return "/".join([entry.period, entry.sender, entry.recipient, entry.code or "", name])
