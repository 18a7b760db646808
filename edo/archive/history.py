"""What the archive tells a dispatch of whole months and parties, and the marks of withdrawal."""

import sqlite3
from datetime import datetime
from typing import NamedTuple

from ..crypto.structures import read_signature
from ..errors import DocumentFault
from ..parcels import Outcome
from ..routes import Channel

# An attempt that was cut short may have reached its recipient.
_WENT = f"outcome IN ('{Outcome.DELIVERED}', '{Outcome.BEGUN}')"
_BY_MAIL = f"channel IN ('{Channel.SMTP}', '{Channel.OUTBOX}')"
_OF_PERIOD = f"""
SELECT id, series, name, form, code, period, zone, sender, recipient, sha256, message_id,
    folder, written,
    (SELECT channel FROM deliveries WHERE document = documents.id AND {_WENT} ORDER BY id DESC)
        AS channel,
    id IN (SELECT document FROM withdrawals) AS is_withdrawn
FROM documents LEFT JOIN origins ON origins.document = id
WHERE period = ? ORDER BY series, version
"""


class Record(NamedTuple):
    """One version of a document, as much of it as withdrawal needs."""

    id: int
    series: str
    name: str
    form: str
    code: str
    period: str
    zone: str | None
    sender: str
    recipient: str
    sha256: str
    message_id: str
    folder: str | None
    """The id of the folder that it came from. None if it was archived in format 1."""
    written: float | None
    """Its file's time of change in that folder."""
    channel: str | None
    """How it last went. None if it never did."""
    is_withdrawn: bool


class UsedCertificate(NamedTuple):
    party: str
    sha256: str
    subject: str


class History:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def identity(self) -> str | None:
        """The archive's id. One of format 1 has none."""
        row = self._database.execute("SELECT id FROM identity").fetchone()
        return row["id"] if row else None

    def attempts(self) -> int:
        """The number of attempts to deliver. It only grows, so an older copy has fewer."""
        return self._database.execute("SELECT count(*) FROM deliveries").fetchone()[0]

    def of_period(self, period: str) -> dict[str, list[Record]]:
        """The versions of each document of a period, oldest first, by series."""
        versions: dict[str, list[Record]] = {}
        for row in self._database.execute(_OF_PERIOD, [period]):
            versions.setdefault(row["series"], []).append(Record(**row))
        return versions

    def signed_at(self, document: int) -> datetime | None:
        """When a version was first signed, by the signer's clock, if its signature says."""
        query = "SELECT CAST(content AS BLOB) FROM signatures WHERE document = ? ORDER BY id"
        row = self._database.execute(query, [document]).fetchone()
        try:
            return read_signature(row[0]).signed_at if row else None
        except DocumentFault:  # It is for the audit to report.
            return None

    def last_addresses(self) -> dict[str, str]:
        """The address that each party's mail last went to."""
        rows = self._database.execute(
            "SELECT recipient, target FROM deliveries JOIN documents ON documents.id = document"
            f" WHERE {_BY_MAIL} AND {_WENT} ORDER BY deliveries.id"
        )
        return {row["recipient"]: row["target"] for row in rows}

    def certificates(self) -> list[UsedCertificate]:
        """The certificates that documents were encrypted for, the most recently used last."""
        rows = self._database.execute(  # Not a message.
            "SELECT recipient AS party, certificate AS sha256, subject FROM encryptions"
            " JOIN deliveries ON deliveries.id = delivery JOIN documents ON documents.id = document"
            f" WHERE {_WENT} GROUP BY party, certificate ORDER BY max(delivery)"
        )
        return [UsedCertificate(**row) for row in rows]

    def withdraw(self, documents: list[int], moment: datetime, written: float) -> None:
        """Marks versions as withdrawn by a manifest that was written at this time."""
        with self._database:
            self._database.executemany(
                "INSERT INTO withdrawals (document, at, written) VALUES (?, ?, ?)",
                [(document, moment.isoformat(), written) for document in documents],
            )

    def notices(self, document: int) -> set[tuple[Channel, str]]:
        """How and where the notices of a version's withdrawal went."""
        query = "SELECT channel, target FROM notices WHERE document = ?"
        rows = self._database.execute(query, [document])
        return {(Channel(row["channel"]), row["target"]) for row in rows}

    def add_notice(self, document: int, channel: Channel, target: str, moment: datetime) -> None:
        with self._database:
            self._database.execute(
                "INSERT INTO notices (document, at, channel, target) VALUES (?, ?, ?, ?)",
                [document, moment.isoformat(), channel, target],
            )
