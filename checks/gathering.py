"""The files under the paths that a user names. Archives are read in memory and never unpacked."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..calc.errors import OremError
from ..inputs.limits import MAX_UNPACKED_BYTES, MEGABYTE, UnreadableError, read_limited
from .formats import format_of, read_member

MAX_NESTING = 3
_UTF8_NAME = 0x800


class Received(NamedTuple):
    path: str
    content: bytes | UnreadableError
    named: bool = False
    """Whether the user named this very file."""


def gather(paths: Iterable[Path]) -> Iterator[Received]:
    paths = list(paths)
    if missing := [str(path) for path in paths if not path.exists()]:
        raise OremError(f"no such file or folder: {', '.join(missing)}")
    seen: set[Path] = set()
    for path in paths:
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            hidden = file != path and _is_litter(file.relative_to(path).as_posix())
            if file.is_dir() or hidden or file.absolute() in seen:
                continue
            seen.add(file.absolute())
            try:
                received = Received(file.as_posix(), read_limited(file), named=file == path)
            except UnreadableError as error:
                received = Received(file.as_posix(), error)
            yield from _unpacked(received, 0, [MAX_UNPACKED_BYTES])


def _is_litter(path: str) -> bool:
    return any(
        part.startswith((".", "~$", "__MACOSX")) and part.strip(".") for part in path.split("/")
    )


def _unpacked(received: Received, depth: int, allowance: list[int]) -> Iterator[Received]:
    path, content, _ = received
    try:
        if (
            not isinstance(content, bytes)
            or not content.startswith(b"PK")
            or format_of(content) != "zip"
        ):
            yield received
            return
        if depth == MAX_NESTING:
            raise UnreadableError(f"is in more archives than the limit of {MAX_NESTING}")
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [
                m for m in archive.infolist() if not m.is_dir() and not _is_litter(m.filename)
            ]
            allowance[0] -= sum(member.file_size for member in members)
            if allowance[0] < 0:
                raise UnreadableError(
                    f"unpacks past the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB"
                )
            if not members:
                raise UnreadableError("is an archive with no files")
            for member in members:
                yield from _unpacked(_read(archive, member, path), depth + 1, allowance)
    except UnreadableError as error:
        yield Received(path, error)


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: str) -> Received:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:  # Russian Windows names members in its OEM code page.
        name = name.encode("cp437", errors="replace").decode("cp866")
    try:
        return Received(f"{path}/{name}", read_member(archive, member))
    except UnreadableError as error:
        return Received(f"{path}/{name}", error)
