"""Files that another program has open.

Windows refuses to replace such a file, and to rename any folder above it. It says only "Access is
denied", and names the wrong file or none.
"""

import errno
import os
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from ..language import joined, tr
from .lock_files import is_office_lock
from .paths import user_path, with_prefix

# A virus scanner or the search index opens each new file for a moment. These are in seconds.
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.75, 1.5)
_MOST_NAMED = 10
_ACCESS_DENIED, _SHARING_VIOLATION = 5, 32


class InUseError(PermissionError):
    """Something cannot be replaced until another program lets go of it."""


def replace(source: Path, target: Path) -> None:
    """Put a file in another's place, in one step."""
    try:
        _patiently(lambda: source.replace(target))
    except PermissionError as error:
        if _is_open(target):
            raise _in_use([target]) from None
        raise PermissionError(error.errno, error.strerror, str(target)) from None


def rename_folder(source: Path, target: Path) -> None:
    try:
        _patiently(lambda: source.rename(target))
    except PermissionError as error:
        if not _may_pass(error):
            raise
        if held := [path for path in _everything_in(source) if _is_open(path)]:
            raise _in_use(held) from None
        cause = tr(
            "it cannot be replaced: a program has something in it open, or you lack the right."
            " Close its documents, and the windows that show it, and try again"
        )
        raise InUseError(errno.EACCES, cause, str(source)) from None


def require_closed(folder: Path) -> None:
    """Raise `InUseError` if anything in the folder is open, so that no work is done in vain."""
    if sys.platform != "win32":
        return
    held = [path for path in _everything_in(folder) if _is_open(path)]
    for pause in _PAUSES:
        if not held:
            return
        time.sleep(pause)
        held = [path for path in held if _is_open(path)]
    if held:
        raise _in_use(held)


def _patiently(move: Callable[[], object]) -> None:
    for pause in _PAUSES:
        try:
            move()
            return
        except PermissionError as error:
            if not _may_pass(error):
                raise
        time.sleep(pause)
    move()


def _may_pass(error: OSError) -> bool:
    return getattr(error, "winerror", None) in (_ACCESS_DENIED, _SHARING_VIOLATION)


def _everything_in(folder: Path) -> Iterator[Path]:
    for root, _, files in os.walk(with_prefix(folder)):
        parent = user_path(root)
        yield parent
        # Office holds its lock file too, but the user knows only the document.
        yield from (parent / name for name in sorted(files) if not is_office_lock(name))


def _in_use(held: list[Path]) -> InUseError:
    first, *others = held
    if first.is_dir():
        cause = tr("a program, such as a command prompt, is in this folder; leave it and try again")
    else:
        cause = tr("it is open in another program, such as Excel; close it and try again")
    if others:
        lines = [tr("{cause}. These are in use too:", cause=cause), *others[:_MOST_NAMED]]
        if len(others) > _MOST_NAMED:
            lines.append(tr("and {count:,} more", count=len(others) - _MOST_NAMED))
        cause = joined("\n  ", lines)
    return InUseError(errno.EACCES, cause, str(first))


if sys.platform == "win32":
    import ctypes
    from ctypes.wintypes import DWORD, HANDLE, LPCWSTR, LPVOID

    _DELETE = 0x10000
    _SHARE_ALL = 7
    _OPEN_EXISTING = 3
    _FOLDERS_AND_LINKS_TOO = 0x02000000 | 0x00200000  # BACKUP_SEMANTICS, OPEN_REPARSE_POINT
    _INVALID_HANDLE = HANDLE(-1).value

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateFileW.argtypes = (LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE)
    _kernel.CreateFileW.restype = HANDLE
    _kernel.CloseHandle.argtypes = (HANDLE,)

    def _is_open(path: Path) -> bool:
        """Whether a program holds it in a way that forbids renaming. Asking changes nothing."""
        name, flags = with_prefix(path), _FOLDERS_AND_LINKS_TOO
        handle = _kernel.CreateFileW(name, _DELETE, _SHARE_ALL, None, _OPEN_EXISTING, flags, None)
        if handle == _INVALID_HANDLE:
            return ctypes.get_last_error() == _SHARING_VIOLATION
        _kernel.CloseHandle(handle)
        return False

else:

    def _is_open(path: Path) -> bool:
        return False
