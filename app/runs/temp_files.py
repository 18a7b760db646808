"""A file's content, in memory or where a worker has left it."""

import os
from itertools import count
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ...forms.manifest import sha256
from ...system.paths import with_prefix

_numbers = count()


class TempFile(NamedTuple):
    file: str
    sha256: str


Content: TypeAlias = bytes | TempFile


def write_temp_file(content: bytes, folder: Path) -> TempFile:
    file = f"{with_prefix(folder)}{os.sep}{os.getpid()}-{next(_numbers)}"
    with open(file, "xb") as stream:  # noqa: PTH123 - making a Path takes as long
        stream.write(content)
    return TempFile(file=file, sha256=sha256(content))


def digest_of(content: Content) -> str:
    return content.sha256 if isinstance(content, TempFile) else sha256(content)


def bytes_of(content: Content) -> bytes:
    return Path(content.file).read_bytes() if isinstance(content, TempFile) else content


def discard(content: Content) -> None:
    if isinstance(content, TempFile):
        Path(content.file).unlink()


def put(content: Content, file: str) -> None:
    """Write the content to `file`, or move it there if it is on disk already."""
    if isinstance(content, TempFile):
        os.replace(content.file, file)  # noqa: PTH105 - making two Paths takes as long
    else:
        Path(file).write_bytes(content)
