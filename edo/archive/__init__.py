"""The archive as its readers use it: searching, extracting, receipts and the audit."""

import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple, TypedDict

from ...forms.manifest import SIGNATURE_SUFFIX, sha256
from ...language import tr
from ..crypto.verification import Verifier
from ..errors import DocumentFault
from ..foreign_words import with_meaning
from ..mail.messages import answered_ids
from ..parcels import Outcome


class Search(NamedTuple):
    """What to look for in the archive. A field that is None matches every document."""

    recipient: str | None = None
    period: str | None = None
    form: str | None = None
    """A form's number, or its ЭДО code."""
    contract: str | None = None


class Delivery(TypedDict):
    """One attempt to deliver a document. `at` is its time in ISO 8601."""

    at: str
    channel: str
    target: str
    outcome: str
    detail: str


@dataclass(frozen=True)
class Archived:
    """One version of a document in the archive, with every attempt to deliver it."""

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
    deliveries: list[Delivery]
    withdrawn: str | None = None
    """When a dispatch found it no longer due, in ISO 8601."""
    withdrawal_told: str | None = None
    """When its recipient was last told of that."""

    @property
    def last_delivery(self) -> Delivery:
        """The last attempt that succeeded, or the last attempt if none did."""
        done = [each for each in self.deliveries if each["outcome"] == Outcome.DELIVERED]
        return (done or self.deliveries)[-1]


_FIND = """
SELECT id, name, version, form, code, period, zone, sender, recipient, due, sha256, message_id,
    retention, retain_until,
    CASE WHEN id IN (SELECT document FROM receipts) THEN 'received'
        WHEN wants_receipt THEN 'awaited' END AS receipt,
    (SELECT at FROM withdrawals WHERE document = id) AS withdrawn,
    (SELECT max(at) FROM notices WHERE document = id) AS withdrawal_told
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
        """The documents that match, by period, with each one's versions in order."""
        rows = self._database.execute(_FIND, search._asdict()).fetchall()
        return [Archived(**row, deliveries=self._deliveries(row["id"])) for row in rows]

    def delivered(self) -> dict[tuple[str, str], str]:
        """The last channel of each delivered document, by its recipient and hash."""
        query = (
            "SELECT recipient, sha256, channel FROM deliveries"
            " JOIN documents ON documents.id = document WHERE outcome = ? ORDER BY deliveries.rowid"
        )
        rows = self._database.execute(query, [Outcome.DELIVERED])
        return {(row["recipient"], row["sha256"]): row["channel"] for row in rows}

    def files(self, document: Archived) -> dict[str, bytes]:
        """The document, its latest signature and its receipts, by file name."""
        rows = {document.name: self._document_row(document)}
        if signatures := self._signature_rows(document):
            rows[document.name + SIGNATURE_SUFFIX] = signatures[-1]
        elif not self._went_unsigned(document):
            raise DocumentFault(
                tr("the signature of {name} is lost from the archive", name=document.name)
            )
        for number, receipt in enumerate(self._receipt_rows(document), start=1):
            rows[f"{document.name}.receipt{number}.eml"] = receipt
        for name, row in rows.items():
            if _is_damaged(row):
                raise DocumentFault(
                    tr("{name} is damaged in the archive; see `orem archive audit`", name=name)
                )
        return {name: row["content"] for name, row in rows.items()}

    def add_receipt(self, content: bytes, moment: datetime) -> str:
        """Stores a receipt, and returns the name of the document that it confirms."""
        for message_id in answered_ids(content):
            query = "SELECT id, name FROM documents WHERE message_id = ?"
            if found := self._database.execute(query, [message_id]).fetchone():
                with self._database:
                    self._database.execute(
                        "INSERT OR IGNORE INTO receipts (document, at, sha256, content)"
                        " VALUES (?, ?, ?, ?)",
                        [found["id"], moment.isoformat(), sha256(content), content],
                    )
                return found["name"]
        raise DocumentFault(tr("it confirms no message of this archive"))

    def damage(self) -> list[str]:
        """What SQLite finds wrong with the file itself."""
        lines: list[str] = [
            with_meaning(line, tr("the archive's file is damaged"))
            for (line,) in self._database.execute("PRAGMA integrity_check")
            if line != "ok"
        ]
        for table, row_id, parent, _ in self._database.execute("PRAGMA foreign_key_check"):
            lines.append(
                tr(
                    "row {row_id} of {table} refers to a lost row of {parent}",
                    row_id=row_id,
                    table=table,
                    parent=parent,
                )
            )
        return lines

    def audit(self, document: Archived, verifier: Verifier) -> Iterator[str]:
        """The faults in a document's stored hashes and signatures.

        A certificate is judged as of the time when its signature entered the archive.
        """
        stored, signatures = self._document_row(document), self._signature_rows(document)
        if _is_damaged(stored):
            yield tr("the document does not match its hash")
        for _ in filter(_is_damaged, signatures):
            yield tr("the signature does not match its hash")
        for _ in filter(_is_damaged, self._receipt_rows(document)):
            yield tr("the receipt does not match its hash")
        if not signatures and not self._went_unsigned(document):
            yield tr("its signature is lost")
        for signature in signatures:
            archived_at = datetime.fromisoformat(signature["at"])
            verdict = verifier.verify(
                _content(stored), _content(signature), stored["oid"], archived_at
            )
            yield from verdict.problems

    def _went_unsigned(self, document: Archived) -> bool:
        query = "SELECT 1 FROM deliveries WHERE document = ? AND signature IS NULL"
        return bool(self._database.execute(query, [document.id]).fetchone())

    def _deliveries(self, document_id: int) -> list[Delivery]:
        query = "SELECT at, channel, target, outcome, detail FROM deliveries WHERE document = ?"
        rows = self._database.execute(f"{query} ORDER BY id", [document_id])
        return [Delivery(**row) for row in rows]

    def _document_row(self, document: Archived) -> sqlite3.Row:
        query = "SELECT * FROM documents WHERE id = ?"
        return self._database.execute(query, [document.id]).fetchone()

    def _signature_rows(self, document: Archived) -> list[sqlite3.Row]:
        query = "SELECT * FROM signatures WHERE document = ? ORDER BY id"
        return self._database.execute(query, [document.id]).fetchall()

    def _receipt_rows(self, document: Archived) -> list[sqlite3.Row]:
        query = "SELECT * FROM receipts WHERE document = ? ORDER BY id"
        return self._database.execute(query, [document.id]).fetchall()


def _content(row: sqlite3.Row) -> bytes:
    """A row's content as bytes, even if someone has edited it into text, as SQLite allows."""
    return row["content"] if isinstance(row["content"], bytes) else str(row["content"]).encode()


def _is_damaged(row: sqlite3.Row) -> bool:
    return sha256(_content(row)) != row["sha256"]
