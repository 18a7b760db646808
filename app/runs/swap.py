"""Replacing a folder all at once, so that a failed or killed run leaves the old one whole."""

import ctypes
import os
import shutil
import sys
from collections.abc import Generator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ...calc.errors import OremError

_AT_FDCWD = -100
_RENAME_EXCHANGE = 2


@contextmanager
def replacing(folder: Path) -> Generator[Path]:
    """Yields an empty folder, which takes the place of `folder` if the block succeeds."""
    folder = folder.resolve()
    if folder.exists() and not folder.is_dir():
        raise OremError(f"{folder} is a file; name a folder for the output")
    if os.path.ismount(folder) or Path.cwd().is_relative_to(folder):
        raise OremError(
            f"{folder} is a mount point or holds the current folder, so it cannot be replaced in"
            f" one step; name a folder inside it, such as {folder / 'out'}"
        )
    work = folder.with_name(f".{folder.name}.orem-work")
    fresh, old = work / "new", work / "old"
    work.mkdir(parents=True, exist_ok=True)
    lock = FileLock(work / "lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise OremError(f"another run is writing to {folder}; wait for it to end") from None
    try:
        _tidy(folder, fresh, old)
        fresh.mkdir()
        yield fresh
        _swap(folder, fresh, old)
    finally:
        _tidy(folder, fresh, old)
        lock.release()
        with suppress(OSError):  # The next run may be here already.
            (work / "lock").unlink(missing_ok=True)
            work.rmdir()


def carry_over(file: Path, target: Path) -> None:
    """Give the new folder a file of the old one, without reading it if possible."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(file, target, follow_symlinks=False)
    except (OSError, NotImplementedError):
        shutil.copy2(file, target, follow_symlinks=False)


def _swap(folder: Path, fresh: Path, old: Path) -> None:
    if folder.exists():
        shutil.copymode(folder, fresh)
        if _exchange(folder, fresh):
            return
        folder.rename(old)
    fresh.rename(folder)


def _exchange(one: Path, other: Path) -> bool:
    """Linux swaps two folders in one step. Elsewhere it takes two, and `_tidy` mends a break."""
    if sys.platform != "linux":
        return False
    rename = getattr(ctypes.CDLL(None), "renameat2", None)
    arguments = (_AT_FDCWD, os.fsencode(one), _AT_FDCWD, os.fsencode(other), _RENAME_EXCHANGE)
    return rename is not None and rename(*arguments) == 0


def _tidy(folder: Path, fresh: Path, old: Path) -> None:
    if old.exists() and not folder.exists():
        old.rename(folder)
    for leftover in (fresh, old):
        shutil.rmtree(leftover, ignore_errors=True)
