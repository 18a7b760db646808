"""Opening the archive's SQLite file, and its format version."""

import sqlite3
from collections.abc import Generator
from contextlib import closing, contextmanager
from pathlib import Path

from ...calc.errors import OremError

FORMAT = 1
_APPLICATION_ID = int.from_bytes(b"OREM")
_TABLES = Path(__file__).with_name("archive.sql")


@contextmanager
def connected(file: Path | None, create: bool = False) -> Generator[sqlite3.Connection]:
    """Opens the archive in `file`, or with None an empty archive in memory."""
    if file and not create and not file.is_file():
        raise OremError(f"there is no archive {file}")
    try:
        with closing(sqlite3.connect(file or ":memory:", timeout=60)) as database:
            database.row_factory = sqlite3.Row
            _prepare(database, file)
            yield database
    except sqlite3.Error as error:
        raise OremError(f"the archive {file} cannot be used: {error}") from None


def _prepare(database: sqlite3.Connection, file: Path | None) -> None:
    """Makes the tables of a new archive. Refuses a newer format, or another program's file."""
    application = _pragma(database, "application_id")
    version = _pragma(database, "user_version")
    schema_changes = _pragma(database, "schema_version")
    if version > FORMAT:
        raise OremError(
            f"{file} has format {version}, and this release reads up to {FORMAT};"
            " upgrade orem-forms"
        )
    is_new = application == version == schema_changes == 0
    if is_new:
        database.executescript(
            f"BEGIN; {_TABLES.read_text('utf-8')} PRAGMA application_id = {_APPLICATION_ID};"
            f" PRAGMA user_version = {FORMAT}; COMMIT;"
        )
    elif application != _APPLICATION_ID:
        raise OremError(f"{file} is a database, but not an archive of orem-forms")
    database.execute("PRAGMA foreign_keys = ON")
    database.execute("PRAGMA synchronous = FULL")


def _pragma(database: sqlite3.Connection, name: str) -> int:
    return database.execute(f"PRAGMA {name}").fetchone()[0]
