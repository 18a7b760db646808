"""A file's content, in memory or where a worker has left it."""

import os
from pathlib import Path
from typing import NamedTuple, TypeAlias
from uuid import uuid4

from ...forms.manifest import sha256


class Spooled(NamedTuple):
    file: str
    sha256: str


Content: TypeAlias = bytes | Spooled


def spooled(content: bytes, folder: Path) -> Spooled:
    file = folder / uuid4().hex
    file.write_bytes(content)
    return Spooled(str(file), sha256(content))


def digest_of(content: Content) -> str:
    return content.sha256 if isinstance(content, Spooled) else sha256(content)


def bytes_of(content: Content) -> bytes:
    return Path(content.file).read_bytes() if isinstance(content, Spooled) else content


def discard(content: Content) -> None:
    if isinstance(content, Spooled):
        Path(content.file).unlink()


def put(content: Content, file: str) -> None:
    if isinstance(content, Spooled):
        os.replace(content.file, file)  # noqa: PTH105 - making two Paths takes as long
    else:
        Path(file).write_bytes(content)
