"""Reading zip and gzip archives in memory, one inside another, within the limits."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import PurePath
from typing import NamedTuple

from ...language import tr
from ...system.lock_files import is_office_lock
from .limits import (
    MAX_ARCHIVE_MEMBERS,
    MAX_FILE_BYTES,
    MAX_NESTING,
    UnreadableError,
    check_archive,
    most_unpacked,
    too_much_unpacked,
)
from .workbooks import PASSWORD

ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError)
_GZIP_MARK = b"\x1f\x8b"
_UTF8_NAME_FLAG = 0x800  # The flag of a zip member whose name is in UTF-8.


class EmptyArchiveError(UnreadableError):
    """An undamaged archive with no files. A caller may skip it, since nothing is lost."""


class Member(NamedTuple):
    """A file's content, or why it cannot be read. Its path is like "a.zip/b.zip/c.csv"."""

    path: str
    content: bytes | UnreadableError


def unpack(path: str, content: bytes, is_archive: Callable[[str, bytes], bool]) -> Iterator[Member]:
    """The files in an archive and in its inner archives, or the file itself if it is none.

    `is_archive` tells a zip from an Office file, which starts alike.
    """
    try:
        yield from _Unpacking(len(content), is_archive).members(Member(path, content), depth=0)
    except _PastLimitError as error:
        yield Member(path, UnreadableError(str(error)))


def is_litter(path: str) -> bool:
    """Whether it is a hidden file, a lock file of Office, or lies in a hidden folder."""
    return any(
        (part.startswith((".", "__MACOSX")) or is_office_lock(part)) and part.strip(".")
        for part in path.split("/")
    )


def read_member(package: zipfile.ZipFile, name: str | zipfile.ZipInfo) -> bytes:
    """The bytes of a file in a zip. Raises UnreadableError if it is damaged or encrypted."""
    try:
        return package.read(name)
    except RuntimeError as error:
        raise UnreadableError(
            str(PASSWORD) if "password" in str(error) else tr("is damaged: {error}", error=error)
        ) from None
    except ZIP_ERRORS as error:
        raise UnreadableError(tr("is damaged in its archive ({error})", error=error)) from None


class _PastLimitError(Exception):
    """Stops the outermost archive, not only the inner one that passed the limit."""


class _Unpacking:
    """Unpacks one file, counting all its inner archives against one set of limits."""

    def __init__(self, packed_size: int, is_archive: Callable[[str, bytes], bool]) -> None:
        self._is_archive = is_archive
        self._most_bytes = most_unpacked(packed_size)
        self._bytes = self._files = 0

    def members(self, file: Member, depth: int) -> Iterator[Member]:
        path, content = file
        if isinstance(content, UnreadableError):
            yield file
            return
        try:
            if content.startswith(_GZIP_MARK):
                inner = self._gzip_members(path, content)
            elif content.startswith(b"PK") and self._is_archive(path, content):
                inner = self._zip_members(path, content)
            else:
                yield file
                return
            if depth == MAX_NESTING:
                raise UnreadableError(
                    tr("is in more archives than the limit of {limit}", limit=MAX_NESTING)
                )
            for member in inner:
                yield from self.members(member, depth + 1)
        except UnreadableError as error:
            yield Member(path, error)

    def _zip_members(self, path: str, content: bytes) -> Iterator[Member]:
        try:
            archive = zipfile.ZipFile(io.BytesIO(content))
        except ZIP_ERRORS as error:
            raise UnreadableError(tr("is not a readable zip: {error}", error=error)) from None
        with archive:
            check_archive(archive)
            listed = archive.infolist()
            self._count(size=sum(entry.file_size for entry in listed), files=len(listed))
            entries = [
                entry for entry in listed if not (entry.is_dir() or is_litter(entry.filename))
            ]
            if not entries:
                raise EmptyArchiveError(tr("is an archive with no files"))
            for entry in entries:
                inner_path = f"{path}/{_name_of(entry)}"
                try:
                    yield Member(inner_path, read_member(archive, entry))
                except UnreadableError as error:
                    yield Member(inner_path, error)

    def _gzip_members(self, path: str, content: bytes) -> Iterator[Member]:
        room = min(MAX_FILE_BYTES, self._most_bytes - self._bytes)
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
                unpacked = stream.read(room + 1)  # A gzip declares no size that can be trusted.
        except (EOFError, OSError, zlib.error) as error:
            raise UnreadableError(
                tr("is a cut-off or damaged gzip ({error})", error=error)
            ) from None
        if len(unpacked) > room:
            raise _PastLimitError(too_much_unpacked(self._bytes + room, at_least=True))
        self._count(size=len(unpacked), files=1)
        yield Member(f"{path}/{PurePath(path).stem}", unpacked)

    def _count(self, size: int, files: int) -> None:
        """Adds to what has been unpacked, and stops all unpacking past a limit."""
        self._bytes += size
        self._files += files
        if self._bytes > self._most_bytes:
            raise _PastLimitError(too_much_unpacked(self._bytes, at_least=True))
        if self._files > MAX_ARCHIVE_MEMBERS:
            raise _PastLimitError(
                tr("holds more files than the limit of {limit:,}", limit=MAX_ARCHIVE_MEMBERS)
            )


def _name_of(entry: zipfile.ZipInfo) -> str:
    if entry.flag_bits & _UTF8_NAME_FLAG:
        return entry.filename
    # Russian Windows names members in its OEM code page.
    return entry.filename.encode("cp437", errors="replace").decode("cp866")
