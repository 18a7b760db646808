"""The lock by which commands that change an output folder exclude one another."""

import errno
import os
from collections.abc import Generator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ..calc.errors import OremError
from ..language import tr

_NOT_WRITABLE = (errno.EACCES, errno.EPERM, errno.EROFS)
_ATTEMPTS = 5


class FolderInUseError(OremError):
    """Another command is changing the folder."""


def work_folder(folder: Path) -> Path:
    """The hidden folder for the lock and a run's files. It is beside `folder`, which runs swap."""
    folder = folder.resolve()
    return folder.parent / f".{folder.name}.orem-work"


@contextmanager
def changing(folder: Path) -> Generator[None]:
    """Keep other commands from changing `folder`, or raise `FolderInUseError` if one is at it.

    It neither waits nor nests. `folder` need not exist. The lock ends with its process.
    """
    # Where nothing can be made beside the folder, no run can replace it, but it can be signed.
    # Where nothing can be made inside it either, it cannot change.
    places = (work_folder(folder), folder / ".orem-work")
    with ExitStack() as stack:
        for place in places:
            try:
                stack.enter_context(_locked(place / "lock"))
                break
            except Timeout:
                raise FolderInUseError(
                    tr(
                        "{folder} is in use by another run, another dispatch, or `orem sign` or"
                        " `orem enclose`; wait for it to end",
                        folder=folder,
                    )
                ) from None
            except OSError as error:
                if error.errno not in _NOT_WRITABLE or (place / "lock").exists():
                    raise
        yield


@contextmanager
def _locked(file: Path) -> Generator[None]:
    """Hold a lock on `file`, and then remove it and the empty folders that were made for it."""
    made = [file.parent, *(each for each in file.parent.parents if not each.exists())]
    lock = _acquired(file)
    try:
        yield
    finally:
        # Removed while it is held, so that it is never the next command's. Windows refuses that,
        # but it also refuses to remove a file that the next command has open.
        is_removed = _remove(file)
        lock.release()
        if not is_removed:
            _remove(file)
        with suppress(OSError):
            for each in made:
                each.rmdir()


def _acquired(file: Path) -> FileLock:
    """A held lock on `file`. Tries again if a command that was ending removed the file."""
    for _ in range(_ATTEMPTS):
        lock = FileLock(file)
        with suppress(FileNotFoundError):
            file.parent.mkdir(parents=True, exist_ok=True)
            with file.open("ab") as opened:
                lock.acquire(blocking=False)
                if os.path.samestat(os.fstat(opened.fileno()), file.stat()):
                    return lock
        lock.release()
    raise Timeout(str(file))


def _remove(file: Path) -> bool:
    try:
        file.unlink(missing_ok=True)
    except OSError:
        return False
    return True
