"""How an output folder knows its archive, so that a mistyped path cannot send a month twice."""

import uuid
from pathlib import Path

import msgspec

from ...calc.errors import OremError
from ...edo.archive.database import connected
from ...edo.archive.history import History
from ...edo.delivery import write_durably

NAME = ".orem-archive.json"
FORMAT = 1


class _Stored(msgspec.Struct):
    """What a folder keeps of its archive."""

    format: int
    folder: str
    """The folder's own id, by which the archive knows it."""
    archive: str
    path: str
    """Where the archive last was. Only messages use it, so the archive may move."""
    attempts: int


class ArchiveNote:
    """A folder's note of its archive, held to the archive that a dispatch was given."""

    def __init__(self, folder: Path, archive: Path, new_archive: bool) -> None:
        """Raises OremError if the folder has another archive, unless `new_archive` allows it."""
        self._folder, self._archive = folder, archive
        self._note = None if new_archive else self._read()
        self.folder_id = self._note.folder if self._note else uuid.uuid4().hex
        self.warning = ""
        if self._note and (cause := self._mismatch(self._note)):
            raise OremError(
                f"{folder} was dispatched with the archive {self._note.path}, and {archive}"
                f" {cause}. Name the right archive, wherever it now is. If you mean to change it,"
                " --new-archive sends again all that this one does not show as delivered"
            )

    def save(self, history: History) -> None:
        """Writes the folder's note of its archive, if that has changed."""
        note = _Stored(
            format=FORMAT,
            folder=self.folder_id,
            archive=history.identity() or "",
            path=str(self._archive.resolve()),
            attempts=history.attempts(),
        )
        if note == self._note:
            return
        try:
            write_durably(self._folder / NAME, msgspec.json.encode(note))
            self._note = note
        except OSError as error:
            self.warning = (
                f"{self._folder} cannot keep a note of its archive ({error.strerror}),"
                " so a wrong --archive may send it all again"
            )

    def _read(self) -> _Stored | None:
        file = self._folder / NAME
        if not file.exists():
            return None
        try:
            note = msgspec.json.decode(file.read_bytes(), type=_Stored)
        except (msgspec.DecodeError, UnicodeError):
            raise OremError(
                f"{file}, which names the folder's archive, is damaged; make sure of --archive,"
                " and add --new-archive"
            ) from None
        if note.format > FORMAT:
            raise OremError(f"{file} has format {note.format}; upgrade orem-forms")
        return note

    def _mismatch(self, note: _Stored) -> str:
        if not self._archive.is_file():
            return "does not exist"
        with connected(self._archive) as database:
            history = History(database)
            if history.identity() != note.archive:
                return "is another archive"
            if history.attempts() < note.attempts:
                return "is a copy of it that lacks later deliveries"
        return ""
