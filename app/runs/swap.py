"""Replacing a folder all at once, so that a failed or killed run leaves the old one whole."""

import ctypes
import os
import shutil
import stat
import sys
import uuid
from collections.abc import Generator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from ...calc.errors import OremError
from ...language import tr
from ...system.open_files import rename_folder, require_closed
from ...system.paths import with_prefix
from ..folder_lock import changing, work_folder

_AT_FDCWD = -100
_RENAME_EXCHANGE = 2
_UNREMOVED = "unremoved-"


class Replacement(NamedTuple):
    """A `fresh` folder that is to take the place of `folder`, which moves aside to `old`."""

    folder: Path
    fresh: Path
    old: Path

    def put_in_place(self) -> None:
        if self.folder.exists():
            shutil.copymode(self.folder, self.fresh)
            if _exchange(self.folder, self.fresh):
                return
            rename_folder(self.folder, self.old)
        rename_folder(self.fresh, self.folder)

    def tidy(self) -> None:
        """Bring the old folder back if a swap broke off, and remove what is left over."""
        if self.old.exists() and not self.folder.exists():
            rename_folder(self.old, self.folder)
        work = self.fresh.parent
        for leftover in (self.fresh, self.old, *work.glob(f"{_UNREMOVED}*")):
            _remove_tree(leftover)
        for leftover in (self.fresh, self.old):
            with suppress(OSError):  # What remains, such as another user's files, frees the name.
                leftover.rename(work / f"{_UNREMOVED}{uuid.uuid4().hex}")


@contextmanager
def replacing(folder: Path) -> Generator[Path]:
    """Yield an empty folder, which takes the place of `folder` if the block succeeds."""
    with preparing(folder) as replacement:
        yield replacement.fresh
        replacement.put_in_place()


@contextmanager
def preparing(folder: Path) -> Generator[Replacement]:
    """Lock `folder` and yield an empty replacement, which is dropped unless it is put in place."""
    folder = folder.resolve()
    if folder.exists() and not folder.is_dir():
        raise OremError(tr("{folder} is a file; name a folder for the output", folder=folder))
    if os.path.ismount(folder) or Path.cwd().is_relative_to(folder):
        raise OremError(
            tr(
                "{folder} is a mount point or holds the current folder, so it cannot be replaced in"
                " one step; name a folder inside it, such as {inner}",
                folder=folder,
                inner=folder / "out",
            )
        )
    work = work_folder(folder)
    replacement = Replacement(folder=folder, fresh=work / "new", old=work / "old")
    with changing(folder):
        try:
            replacement.tidy()
            require_closed(folder)
            replacement.fresh.mkdir(parents=True)
            yield replacement
        finally:
            replacement.tidy()


def carry_over(file: Path, target: Path) -> None:
    """Give the new folder a file of the old one, without reading it if possible."""
    target.parent.mkdir(parents=True, exist_ok=True)
    if os.path.lexists(target):
        raise OremError(
            tr(
                "{file} is in the way: a new file has the same name but for its capitals, which are"
                " one name here. Move it, or choose another output folder",
                file=file,
            )
        )
    # Windows removes a read-only file only once it is writable, and its links would be so too.
    if sys.platform != "win32" or os.access(file, os.W_OK):
        with suppress(OSError, NotImplementedError):
            os.link(file, target, follow_symlinks=False)
            return
    shutil.copy2(file, target, follow_symlinks=False)


def _remove_tree(folder: Path) -> None:
    """Remove as much of a folder as we may, read-only subfolders included."""
    shutil.rmtree(with_prefix(folder), ignore_errors=True)
    if not folder.exists():
        return
    for root, _, files in os.walk(with_prefix(folder)):
        # Elsewhere files keep their modes, which they share with their links in the new folder.
        names = [name for name in files if sys.platform == "win32"]
        for path in (Path(root), *(Path(root, name) for name in names)):
            with suppress(OSError):
                path.chmod(stat.S_IRWXU)
    shutil.rmtree(with_prefix(folder), ignore_errors=True)


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step, which only Linux can, and return whether that was done."""
    if sys.platform != "linux":
        return False
    rename = getattr(ctypes.CDLL(None), "renameat2", None)
    arguments = (_AT_FDCWD, os.fsencode(one), _AT_FDCWD, os.fsencode(other), _RENAME_EXCHANGE)
    return rename is not None and rename(*arguments) == 0
