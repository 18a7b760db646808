r"""Paths of any length.

Windows refuses a path of 260 characters unless it is absolute and starts with `\\?\`. A path from
`user_path` takes that form only when it is handed to the system, so messages show it as it was
typed. Paths made from it, by `/`, `parent` or `iterdir`, do the same; `Path(path)` does not.
"""

import os
import sys
from collections.abc import Generator
from pathlib import Path, PurePath
from typing import Any, Self

_PREFIX = "\\\\?\\"
_NETWORK_PREFIX = "\\\\?\\UNC\\"
_DEVICE_PREFIX = "\\\\.\\"
# A folder's limit is 248, and SQLite adds "-journal" to the name that it is given.
_SAFE_LENGTH = 230
_MORE_DATA = 234  # Wine's answer when it is asked where a long path leads.


def user_path(name: str | os.PathLike[str]) -> Path:
    """The `Path` for a file or folder that a user named, or that lies in such a folder."""
    if sys.platform == "win32":
        return _AnyLengthPath(without_prefix(os.fspath(name)))
    return Path(name)


def with_prefix(path: str | PurePath) -> str:
    """The name by which the system reaches a path, and all below it, at any length."""
    if sys.platform != "win32":
        return str(path)
    whole = os.path.abspath(str(path))  # noqa: PTH100 - it also removes "..", as the prefix needs
    if whole.startswith((_PREFIX, _DEVICE_PREFIX)):
        return whole
    if whole.startswith("\\\\"):
        return _NETWORK_PREFIX + whole.removeprefix("\\\\")
    return _PREFIX + whole


def without_prefix(name: str) -> str:
    """A name from the system, as a user would write it."""
    if name.startswith(_NETWORK_PREFIX):
        return "\\\\" + name.removeprefix(_NETWORK_PREFIX)
    has_drive = name[len(_PREFIX) + 1 :].startswith(":")  # A volume with no letter needs it.
    return name.removeprefix(_PREFIX) if has_drive else name


if sys.platform == "win32":
    from pathlib import WindowsPath

    class _AnyLengthPath(WindowsPath):
        def __fspath__(self) -> str:
            whole = with_prefix(self)
            return whole if len(whole) > _SAFE_LENGTH else str(self)

        def __lt__(self, other: PurePath) -> bool:
            """Sorts as on Linux, capitals first, so that files are read in the same order."""
            return self.parts < other.parts

        def resolve(self, strict: bool = False) -> Self:
            try:
                return type(self)(without_prefix(os.path.realpath(self, strict=strict)))
            except OSError as error:
                if error.winerror != _MORE_DATA:
                    raise
            whole = type(self)(without_prefix(with_prefix(self)))
            return whole.parent.resolve(strict) / whole.name

        # From Python 3.13, pathlib lists a folder by `str(self)`, which has no prefix.

        def iterdir(self) -> Generator[Self]:
            names = os.listdir(with_prefix(self))  # noqa: PTH208
            return (self / name for name in names)

        def glob(self, pattern: str, **options: Any) -> Generator[Self]:
            root = WindowsPath(with_prefix(self))
            return (self / found.relative_to(root) for found in root.glob(pattern, **options))

        def rglob(self, pattern: str, **options: Any) -> Generator[Self]:
            return self.glob(f"**/{pattern}", **options)
