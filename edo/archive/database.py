"""Opening the archive's SQLite file, and its format version."""

import sqlite3
from collections.abc import Generator
from contextlib import closing, contextmanager
from pathlib import Path

from ...calc.errors import OremError

FORMAT = 1
_APPLICATION = int.from_bytes(b"OREM")
_TABLES = Path(__file__).with_name("archive.sql")


@contextmanager
def connected(file: Path | None, create: bool = False) -> Generator[sqlite3.Connection]:
    """With no file, an empty archive in memory."""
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
    application, version, changes = (
        database.execute(f"PRAGMA {name}").fetchone()[0]
        for name in ("application_id", "user_version", "schema_version")
    )
    if version > FORMAT:
        raise OremError(
            f"{file} has format {version}, and this release reads up to {FORMAT};"
            " upgrade orem-forms"
        )
    if not (application or version or changes):
        database.executescript(
            f"BEGIN; {_TABLES.read_text('utf-8')} PRAGMA application_id = {_APPLICATION};"
            f" PRAGMA user_version = {FORMAT}; COMMIT;"
        )
    elif application != _APPLICATION:
        raise OremError(f"{file} is a database, but not an archive of orem-forms")
    database.execute("PRAGMA foreign_keys = ON")
    database.execute("PRAGMA synchronous = FULL")
