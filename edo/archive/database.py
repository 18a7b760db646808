"""Opening the archive's SQLite file, and its format version."""

import sqlite3
from collections.abc import Generator
from contextlib import closing, contextmanager
from pathlib import Path

from ...calc.errors import OremError
from ...language import tr
from ..foreign_words import OF_SQLITE, explained

FORMAT = 2
_APPLICATION_ID = int.from_bytes(b"OREM")


@contextmanager
def connected(file: Path | None, create: bool = False) -> Generator[sqlite3.Connection]:
    """Opens the archive in `file`, or with None an empty archive in memory.

    With `create`, an absent archive is made and an old one migrated. Otherwise an old one stays
    as it is, and the tables that it lacks read as empty.
    """
    if file and not create and not file.is_file():
        raise OremError(tr("there is no archive {file}", file=file))
    try:
        with closing(sqlite3.connect(file or ":memory:", timeout=60)) as database:
            database.row_factory = sqlite3.Row
            _prepare(database, file, migrate=create)
            yield database
    except sqlite3.Error as error:
        cause = explained(error, OF_SQLITE)
        raise OremError(
            tr("the archive {file} cannot be used: {cause}", file=file, cause=cause)
        ) from None


def _prepare(database: sqlite3.Connection, file: Path | None, migrate: bool) -> None:
    """Makes the tables that are lacking. Refuses a newer format, or another program's file."""
    # A commit is the deletion of the rollback journal. FULL does not flush that; EXTRA does.
    database.execute("PRAGMA synchronous = EXTRA")
    database.execute("PRAGMA fullfsync = ON")  # On macOS a plain fsync leaves the drive's cache.
    application = _pragma(database, "application_id")
    version = _pragma(database, "user_version")
    if version > FORMAT:
        raise OremError(
            tr(
                "{file} has format {version}, and this release reads up to {newest}; upgrade"
                " orem-forms",
                file=file,
                version=version,
                newest=FORMAT,
            )
        )
    is_new = application == version == _pragma(database, "schema_version") == 0
    if not is_new and application != _APPLICATION_ID:
        raise OremError(tr("{file} is a database, but not an archive of orem-forms", file=file))
    if version < FORMAT:
        first_format = _script("archive.sql") if is_new else ""
        if migrate:
            database.executescript(
                f"BEGIN IMMEDIATE; {first_format}"
                f" {_script('upgrade2.sql')} {_script('format2.sql')}"
                " INSERT INTO identity VALUES (lower(hex(randomblob(16))));"
                f" PRAGMA application_id = {_APPLICATION_ID}; PRAGMA user_version = {FORMAT};"
                " COMMIT;"
            )
        else:
            database.execute("PRAGMA temp_store = MEMORY")
            lacking = first_format + _script("format2.sql")
            database.executescript(lacking.replace("CREATE TABLE", "CREATE TEMP TABLE"))
    database.execute("PRAGMA foreign_keys = ON")


def _script(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def _pragma(database: sqlite3.Connection, name: str) -> int:
    return database.execute(f"PRAGMA {name}").fetchone()[0]
