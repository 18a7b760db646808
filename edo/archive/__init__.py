"""The archive as its readers use it: searching, extracting, receipts and the audit."""

import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from ...forms.manifest import SIGNATURE_SUFFIX, sha256
from ..crypto.verification import Verifier
from ..errors import DocumentFault
from ..mail.messages import answered_ids
from ..parcels import Outcome


class Search(NamedTuple):
    recipient: str | None = None
    period: str | None = None
    form: str | None = None
    """A form's number, or its ЭДО code."""
    contract: str | None = None


@dataclass(frozen=True)
class Archived:
    id: int
    name: str
    version: int
    form: str
    code: str
    period: str
    zone: str | None
    sender: str
    recipient: str
    due: str | None
    sha256: str
    message_id: str
    retention: str
    retain_until: str | None
    receipt: str | None
    """`awaited` or `received`; None if the catalogue asks for none and none came."""
    deliveries: list[dict[str, Any]]

    @property
    def last_delivery(self) -> dict[str, Any]:
        done = [each for each in self.deliveries if each["outcome"] == Outcome.DELIVERED]
        return (done or self.deliveries)[-1]


_FIND = """
SELECT id, name, version, form, code, period, zone, sender, recipient, due, sha256, message_id,
    retention, retain_until,
    CASE WHEN id IN (SELECT document FROM receipts) THEN 'received'
        WHEN wants_receipt THEN 'awaited' END
FROM documents
WHERE (:recipient IS NULL OR recipient = :recipient COLLATE NOCASE)
    AND (:period IS NULL OR period = :period)
    AND (:form IS NULL OR form = :form COLLATE NOCASE OR code = :form COLLATE NOCASE)
    AND (:contract IS NULL OR id IN (SELECT document FROM contracts WHERE contract = :contract))
ORDER BY period, series, version
"""


class Archive:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def find(self, search: Search) -> list[Archived]:
        query = "SELECT at, channel, target, outcome, detail FROM deliveries WHERE document = ?"
        return [
            Archived(*row, deliveries=list(map(dict, self._database.execute(query, [row[0]]))))
            for row in self._database.execute(_FIND, search._asdict()).fetchall()
        ]

    def files(self, document: Archived) -> dict[str, bytes]:
        """The document, its latest signature and its receipts, by file name."""
        names = {document.name: self._blobs("documents", "id", document)[0]}
        names[document.name + SIGNATURE_SUFFIX] = self._blobs("signatures", "document", document)[
            -1
        ]
        for number, receipt in enumerate(self._blobs("receipts", "document", document), start=1):
            names[f"{document.name}.receipt{number}.eml"] = receipt
        for name, row in names.items():
            if _is_damaged(row):
                raise DocumentFault(f"{name} is damaged in the archive; see `orem archive audit`")
        return {name: row["content"] for name, row in names.items()}

    def add_receipt(self, content: bytes, moment: datetime) -> str:
        """Returns the name of the document that it answers."""
        for message_id in answered_ids(content):
            query = "SELECT id, name FROM documents WHERE message_id = ?"
            if found := self._database.execute(query, [message_id]).fetchone():
                with self._database:
                    self._database.execute(
                        "INSERT OR IGNORE INTO receipts VALUES (NULL, ?, ?, ?, ?)",
                        [found["id"], moment.isoformat(), sha256(content), content],
                    )
                return found["name"]
        raise DocumentFault("it confirms no message of this archive")

    def damage(self) -> list[str]:
        """What SQLite finds wrong with the file itself."""
        said = [row[0] for row in self._database.execute("PRAGMA integrity_check")]
        orphans = self._database.execute("PRAGMA foreign_key_check")
        said += [f"row {row[1]} of {row[0]} refers to a lost row of {row[2]}" for row in orphans]
        return [line for line in said if line != "ok"]

    def audit(self, document: Archived, verifier: Verifier) -> Iterator[str]:
        """A certificate is judged as of the day its signature entered the archive."""
        (stored,) = self._blobs("documents", "id", document)
        signatures = self._blobs("signatures", "document", document)
        receipts = self._blobs("receipts", "document", document)
        for what, rows in (
            ("document", [stored]),
            ("signature", signatures),
            ("receipt", receipts),
        ):
            yield from (f"the {what} does not match its hash" for row in rows if _is_damaged(row))
        if not signatures:
            yield "its signature is lost"
        for row in signatures:
            content, signature, at = _bytes(stored), _bytes(row), datetime.fromisoformat(row["at"])
            yield from verifier.verify(content, signature, stored["oid"], at).problems

    def _blobs(self, table: str, key: str, document: Archived) -> list[sqlite3.Row]:
        query = f"SELECT * FROM {table} WHERE {key} = ? ORDER BY id"
        return self._database.execute(query, [document.id]).fetchall()


def _bytes(row: sqlite3.Row) -> bytes:
    """SQLite lets an editor put text where bytes were."""
    return row["content"] if isinstance(row["content"], bytes) else str(row["content"]).encode()


def _is_damaged(row: sqlite3.Row) -> bool:
    return sha256(_bytes(row)) != row["sha256"]
