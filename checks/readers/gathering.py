"""The files under the paths that a user names. Archives are read in memory and never unpacked."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ...calc.errors import OremError
from ...inputs.files.archives import is_litter, unpack
from ...inputs.files.limits import UnreadableError, read_limited
from ...language import tr
from ...language.system_errors import cause_of
from .formats import format_of

# No document is so small, so an archive with a crowd of such files is not worth going through.
_TINY_BYTES, _MOST_TINY_FILES = 256, 5_000
# At the top of a drive. They may be closed to users, and hold no current documents.
# Not a message.
_SYSTEM_FOLDERS = ("system volume information", "$recycle.bin", "lost+found")


class Received(NamedTuple):
    """A file to check: its content, or the reason why it cannot be read."""

    path: str
    content: bytes | UnreadableError
    named: bool = False
    """Whether the user named this very file."""
    origin: str = ""
    """The file on disk: itself, or the outermost archive that holds it."""


def gather(paths: Iterable[Path]) -> Iterator[Received]:
    """Yields each file under the paths once, and an archive's members in place of it."""
    paths = list(paths)
    if missing := [str(path) for path in paths if not path.exists()]:
        raise OremError(tr("no such file or folder: {paths}", paths=", ".join(missing)))
    seen: set[Path] = set()
    for path in paths:
        here = path if path.is_absolute() else Path.cwd()  # The current folder may be gone.
        for file, error in _files_in(path) if path.is_dir() else [(path, None)]:
            if (absolute := here / file) in seen:
                continue
            seen.add(absolute)
            if error:
                yield Received(path=file.as_posix(), content=error, origin=file.as_posix())
            else:
                yield from _read(file, is_named=file is path)


def _files_in(folder: Path) -> Iterator[tuple[Path, UnreadableError | None]]:
    """Yields the files under a folder by name, and with its error each folder that will not open.

    Litter is left out, and a link to a further folder is not followed.
    """
    try:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except OSError as error:
        cause = tr(
            "is a folder that will not open, so nothing in it is checked: {cause}",
            cause=cause_of(error),
        )
        yield folder, UnreadableError(cause)
        return
    for entry in entries:
        if is_litter(entry.name) or entry.name.casefold() in _SYSTEM_FOLDERS:
            continue
        path = folder / entry.name
        if entry.is_dir(follow_symlinks=False):
            yield from _files_in(path)
        elif not (entry.is_symlink() and path.is_dir()):
            yield path, None


def _read(file: Path, is_named: bool) -> Iterator[Received]:
    origin = file.as_posix()
    try:
        content = read_limited(file)
    except UnreadableError as error:
        yield Received(path=origin, content=error, origin=origin)
        return
    tiny: list[Received] = []
    for path, member in unpack(origin, content, _is_archive):
        named = is_named and path == origin
        received = Received(path=path, content=member, named=named, origin=origin)
        if isinstance(member, bytes) and len(member) >= _TINY_BYTES:
            yield received
        elif len(tiny) < _MOST_TINY_FILES:
            tiny.append(received)
        else:
            error = UnreadableError(
                tr(
                    "holds more unreadable files, or files under {size} bytes, than the limit"
                    " of {limit:,}; pack the documents alone",
                    size=_TINY_BYTES,
                    limit=_MOST_TINY_FILES,
                )
            )
            yield Received(path=origin, content=error, origin=origin)
            return
    yield from tiny


def _is_archive(path: str, content: bytes) -> bool:
    return format_of(content) == "zip"
