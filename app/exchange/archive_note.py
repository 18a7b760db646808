"""How an output folder knows its archive, so that a mistyped path cannot send a month twice."""

import uuid
from pathlib import Path

import msgspec

from ...calc.errors import OremError
from ...edo.archive.database import connected
from ...edo.archive.history import History
from ...edo.delivery import write_durably
from ...language import tr
from ...language.system_errors import cause_of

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
        self.warning: str = ""
        if self._note and (cause := self._mismatch(self._note)):
            raise OremError(
                tr(
                    "{folder} was dispatched with the archive {path}, and {archive} {cause}. Name"
                    " the right archive, wherever it now is. If you mean to change it,"
                    " --new-archive sends again all that this one does not show as delivered",
                    folder=folder,
                    path=self._note.path,
                    archive=archive,
                    cause=cause,
                )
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
            self.warning = tr(
                "{folder} cannot keep a note of its archive ({cause}), so a wrong --archive"
                " may send it all again",
                folder=self._folder,
                cause=cause_of(error),
            )

    def _read(self) -> _Stored | None:
        file = self._folder / NAME
        if not file.exists():
            return None
        try:
            note = msgspec.json.decode(file.read_bytes(), type=_Stored)
        except (msgspec.DecodeError, UnicodeError):
            raise OremError(
                tr(
                    "{file}, which names the folder's archive, is damaged; make sure of"
                    " --archive, and add --new-archive",
                    file=file,
                )
            ) from None
        if note.format > FORMAT:
            raise OremError(
                tr("{file} has format {format}; upgrade orem-forms", file=file, format=note.format)
            )
        return note

    def _mismatch(self, note: _Stored) -> str:
        if not self._archive.is_file():
            return tr("does not exist", sense="archive")
        with connected(self._archive) as database:
            history = History(database)
            if history.identity() != note.archive:
                return tr("is another archive")
            if history.attempts() < note.attempts:
                return tr("is a copy of it that lacks later deliveries")
        return ""
